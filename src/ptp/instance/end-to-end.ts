// The requester's side of the end-to-end mechanism: a Sync one way, and a Delay_Req the other.
import type { DelayResp, PortIdentity } from '../../wire/types.ts';
import type { ProtocolSettings } from '../config.ts';
import { elapsedNs, fromTimestamp, type Instant } from '../instant.ts';
import type { MeanLinkDelay } from '../link/mean-link-delay.ts';
import type { KnownRate } from '../link/peer-delay.ts';
import { samePort } from '../messages.ts';
import { PacketSelector } from '../methods/filter/packet-selector.ts';

/** When a Sync left, in grandmaster time, and when it arrived. */
interface Crossing {
  readonly t1: Instant;
  readonly t2: Instant;
}

/** A Delay_Req, and the Sync before it. Its timestamp and its answer may come in either order. */
export interface DelayRequest extends Crossing {
  readonly sequenceId: number;
  t3: Instant | undefined;
  t4: Instant | undefined;
}

const MAX_OPEN_REQUESTS = 16;

export class EndToEndDelay {
  private sender: PortIdentity | undefined = undefined;
  private latest: Crossing | undefined = undefined;
  private requests: DelayRequest[] = [];
  /** A path's first measurement. It has no mean to be checked against, so it waits for the next Sync. */
  private first: (Crossing & { readonly delayNs: number; readonly rateOffset: number }) | undefined = undefined;
  /** False for a node that takes its rate ratio as 1, and so cannot foresee a Sync. */
  private readonly syntonized: boolean;
  private readonly selector: PacketSelector | undefined;

  constructor(
    readonly delay: MeanLinkDelay,
    { rateRatio, packetSelection, rateJumpThresholdNs }: ProtocolSettings,
  ) {
    this.syntonized = rateRatio.method !== 'none';
    this.selector = packetSelection && new PacketSelector(packetSelection, 'outward', rateJumpThresholdNs);
  }

  /** A request needs a Sync since the last one: an older Sync would add rate error. */
  get mayRequest(): boolean {
    return this.latest !== undefined;
  }

  noteSync(sender: PortIdentity, t1: Instant, t2: Instant): void {
    const { first } = this;
    if (this.sender && !samePort(this.sender, sender)) {
      this.delay.reset();
      this.forgetRequests();
    } else if (first) {
      // If either clock was stepped since the Sync that was measured with, half of that step may be in the delay.
      const surpriseNs = elapsedNs(first.t1, t1) - elapsedNs(first.t2, t2) * (1 + first.rateOffset);
      if (!this.syntonized || Math.abs(surpriseNs) <= this.delay.outlierNs) this.delay.add(first.delayNs, true);
      else this.delay.widen();
    }
    this.first = undefined;
    this.sender = sender;
    this.latest = { t1, t2 };
  }

  /** For a new path or time base, which the requests so far cannot be compared with. */
  forgetRequests(): void {
    this.requests = [];
    this.selector?.reset();
  }

  open(sequenceId: number): DelayRequest {
    const { t1, t2 } = this.latest as Crossing;
    const request = { sequenceId, t1, t2, t3: undefined, t4: undefined };
    this.latest = undefined;
    if (this.requests.push(request) > MAX_OPEN_REQUESTS) this.requests.shift();
    return request;
  }

  transmitted(request: DelayRequest, t3: Instant, grandmasterRate: KnownRate): void {
    request.t3 = t3;
    this.measure(request, grandmasterRate);
  }

  /** False if the message answers no open request. */
  receive(message: DelayResp, grandmasterRate: KnownRate): boolean {
    const index = this.requests.findIndex(({ sequenceId }) => sequenceId === message.sequenceId);
    const request = this.requests[index];
    if (!request) return false;
    this.requests = this.requests.slice(index + 1);
    request.t4 = fromTimestamp(message.receiveTimestamp, -message.correctionNs);
    this.measure(request, grandmasterRate);
    return true;
  }

  private measure({ t1, t2, t3, t4 }: DelayRequest, { offset, known, latestOffset = offset }: KnownRate): void {
    if (!t3 || !t4) return;
    if (!known) this.selector?.reset();
    const excessNs = this.selector?.excessNs(t4, t3, offset) ?? 0;
    const delayNsAt = (rateOffset: number) =>
      ((elapsedNs(t1, t4) - excessNs) / (1 + rateOffset) - elapsedNs(t2, t3)) / 2;
    if (this.delay.known) this.delay.add(delayNsAt(offset), known, delayNsAt(latestOffset));
    else if (known) this.first = { t1, t2, delayNs: delayNsAt(offset), rateOffset: offset };
  }
}
