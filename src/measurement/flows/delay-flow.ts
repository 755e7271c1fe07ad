import type { Series } from '../../analysis/series.ts';
import { SeriesBuilder } from '../../analysis/series-builder.ts';
import { type Captured, type Exchange, nsBetween } from '../../capture/pairing.ts';
import type { Timestamp } from '../../wire/types.ts';
import { Cadence } from './cadence.ts';
import { isSteady, MAX_RATE_OFFSET, type SyncPoint } from './sync-flow.ts';

/**
 * `--pcap` stamps each frame as it leaves its sender, from the address 02, the node and the port. No one point sees
 * that: a request and its answer so stamped cross the link once between them, and not twice.
 */
const isStampedAtSender = ({ route, message }: Captured): boolean =>
  route.source?.startsWith('02:00:') === true &&
  Number.parseInt(route.source.slice(-5).replace(':', ''), 16) === message.sourcePortIdentity.portNumber;

interface Turn {
  readonly timeNs: number;
  readonly roundNs: number;
  readonly turnaroundNs: number;
  readonly crossings: number;
}

/** The requests of one port, and the delay that their answers give. The capture's stamps stand in for the requester's. */
export class DelayFlow {
  readonly cadence: Cadence;
  /** The port that answers. */
  peer = '';
  latestNs = Number.NaN;
  /** The answers hold no timestamps, so the turnaround could not be put on the capturing clock's scale. */
  lacksRate = false;
  private readonly delays = new SeriesBuilder();
  private rate = Number.NaN;
  private lastAnswer: { captured: Timestamp; sent: Timestamp } | undefined;
  private held: Turn | undefined;
  private awaiting: { timeNs: number; backNs: number; before: SyncPoint; crossings: number }[] = [];

  constructor(
    readonly name: string,
    private readonly type: 'Delay_Req' | 'Pdelay_Req',
  ) {
    this.cadence = new Cadence(type);
  }

  addPdelay({ request, response, followUp }: Extract<Exchange, { kind: 'pdelay' }>, timeNs: number): void {
    if (!request?.time || !response?.time) return;
    const received = response.message.requestReceiptTimestamp;
    const sent = followUp?.message.responseOriginTimestamp ?? received;
    const turnaroundNs =
      nsBetween(received, sent) + response.message.correctionNs + (followUp?.message.correctionNs ?? 0);
    // A turnaround of 10 ms on a clock that is 10 ppm off is wrong by 100 ns, so the responder's rate is needed.
    const { lastAnswer } = this;
    const rate = lastAnswer
      ? nsBetween(lastAnswer.sent, sent) / nsBetween(lastAnswer.captured, response.time)
      : Number.NaN;
    if (Math.abs(rate - 1) < MAX_RATE_OFFSET) this.rate = rate;
    this.lastAnswer = { captured: response.time, sent };
    const crossings = isStampedAtSender(request) && isStampedAtSender(response) ? 1 : 2;
    const turn = { timeNs, roundNs: nsBetween(request.time, response.time), turnaroundNs, crossings };
    if (this.held) this.addTurn(this.held);
    this.held = lastAnswer ? undefined : turn;
    if (lastAnswer) this.addTurn(turn);
  }

  /** `before` is the responder's latest Sync. */
  addDelay({ request, response }: Extract<Exchange, { kind: 'delay' }>, timeNs: number, before: SyncPoint): void {
    if (!request?.time || !response || this.awaiting.length > 1000) return;
    const backNs =
      -before.flow.aheadNs(request.time, response.message.receiveTimestamp) - response.message.correctionNs;
    const crossings =
      request.route.source?.startsWith('02:00:') && isStampedAtSender(response) && Math.abs(before.correctionNs) < 1
        ? 1
        : 2;
    this.awaiting.push({ timeNs, backNs, before, crossings });
  }

  /** The offset drifts between a Sync and a Delay_Req, so it is taken between the Syncs on either side. */
  addSync(after: SyncPoint): void {
    if (this.awaiting.length === 0) return;
    const { flow } = after;
    for (const { timeNs, backNs, before, crossings } of this.awaiting.filter(({ before }) => before.flow === flow)) {
      const drift = (flow.offsetNs(after) - flow.offsetNs(before)) / (after.timeNs - before.timeNs);
      const forthNs = flow.offsetNs(before) + drift * (timeNs - before.timeNs);
      if (isSteady(before, after)) this.delays.add(timeNs, (forthNs + backNs) / crossings);
    }
    this.awaiting = this.awaiting.filter(({ before }) => before.flow !== flow);
  }

  series(): Series[] {
    if (this.held) this.addTurn(this.held);
    this.held = undefined;
    const name = `${this.name} ${this.type === 'Delay_Req' ? 'path' : 'link'} delay to ${this.peer}`;
    return this.delays.length === 0 ? [] : [{ name, quantity: 'delay', ...this.delays.finish() }];
  }

  private addTurn({ timeNs, roundNs, turnaroundNs, crossings }: Turn): void {
    this.lacksRate ||= Number.isNaN(this.rate);
    this.latestNs = (roundNs - turnaroundNs / (this.rate || 1)) / crossings;
    this.delays.add(timeNs, this.latestNs);
  }
}
