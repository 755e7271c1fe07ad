// Computes link and path delays from the Pdelay and Delay_Req exchanges in a capture.
import type { Series } from '../../stats/series.ts';
import { SeriesBuilder } from '../../stats/series-builder.ts';
import type { CompleteDelay, CompletePdelay } from '../../traffic/pairing.ts';
import { MAX_RATE_OFFSET, nsBetween, SEEN_AGAIN_WITHIN_NS, type SeenMessage } from '../../traffic/seen.ts';
import { correctionRulesOf } from '../../wire/profiles.ts';
import type { PdelayReq, PdelayResp, PdelayRespFollowUp, Timestamp } from '../../wire/types.ts';
import { isSteady, type SyncPoint } from './sync-flow.ts';

/**
 * `--pcap` writes the address 02, the node in three bytes and the portNumber in two, and a node's clock identity ends
 * in the same three bytes. An identity that is made from an address ends in the address's last three.
 */
function isFromOwnNode({ route, message }: SeenMessage): boolean {
  const { clockIdentity, portNumber } = message.sourcePortIdentity;
  return (
    route.source?.replaceAll(':', '') === `02${clockIdentity.slice(-6)}${portNumber.toString(16).padStart(4, '0')}`
  );
}

/** What the answers' correctionFields add to the turnaround. */
function turnaroundCorrectionNs(request: PdelayReq, response: PdelayResp, followUp?: PdelayRespFollowUp): number {
  // Under IEEE 1588, and in the common link delay service, the answers also hand back the request's correctionField.
  // That arose before the point of capture.
  if (!followUp || correctionRulesOf(response) !== 'gptp')
    return response.correctionNs + (followUp?.correctionNs ?? 0) - request.correctionNs;
  // Under 802.1AS they hold only the fractions of t2 and t3, though linuxptp hands the request's back there too.
  const isHandedBack = Math.abs(followUp.correctionNs - request.correctionNs) < Math.abs(followUp.correctionNs);
  return followUp.correctionNs - response.correctionNs - (isHandedBack ? request.correctionNs : 0);
}

/** A Pdelay_Req that was answered. */
interface PeerRoundTrip {
  readonly timeNs: number;
  readonly roundNs: number;
  readonly turnaroundNs: number;
  readonly crossings: number;
}

/** A Delay_Req that was answered. */
interface PathRoundTrip {
  readonly timeNs: number;
  /** From the point of capture to the responder, with the residences on the way still in it. */
  readonly backNs: number;
  /** The Delay_Resp's correctionField, each time that the capture shows that message. */
  readonly correctionsNs: readonly number[];
  readonly before: SyncPoint;
  readonly crossings: number;
  forthNs?: number;
}

/** The delay from one port to one that answers it. The capture's stamps stand in for the requester's. */
export class DelayFlow {
  latestNs = Number.NaN;
  /** The answers hold no timestamps, so the turnaround could not be put on the capturing clock's scale. */
  lacksRate = false;
  /** `--pcap` stamps each frame as it leaves, so a request and its answer cross the link once between them, not twice. */
  isStampedAtSenders = false;
  /** It is from `--pcap`, but without the responder's link, so only the request crosses the links that were kept. */
  lacksLastLink = false;
  private readonly delays = new SeriesBuilder();
  private rate = Number.NaN;
  private lastAnswer: { captured: Timestamp; sent: Timestamp } | undefined;
  private held: PeerRoundTrip | undefined;
  private trips: PathRoundTrip[] = [];

  addPdelay({ request, response, followUp }: CompletePdelay): void {
    if (!request.time || !response.time) return;
    const received = response.message.requestReceiptTimestamp;
    const sent = followUp?.message.responseOriginTimestamp ?? received;
    const turnaroundNs =
      nsBetween(received, sent) + turnaroundCorrectionNs(request.message, response.message, followUp?.message);
    // A turnaround of 10 ms on a clock that is 10 ppm off is wrong by 100 ns, so the responder's rate is needed.
    const { lastAnswer } = this;
    const rate = lastAnswer
      ? nsBetween(lastAnswer.sent, sent) / nsBetween(lastAnswer.captured, response.time)
      : Number.NaN;
    if (Math.abs(rate - 1) < MAX_RATE_OFFSET) this.rate = rate;
    this.lastAnswer = { captured: response.time, sent };
    const crossings = this.crossingsOf(request, response);
    const trip = { timeNs: request.timeNs, roundNs: nsBetween(request.time, response.time), turnaroundNs, crossings };
    if (this.held) this.addPeerRoundTrip(this.held);
    this.held = lastAnswer ? undefined : trip;
    if (lastAnswer) this.addPeerRoundTrip(trip);
  }

  /** `before` is the responder's latest Sync. */
  addDelay({ request, response }: CompleteDelay, before: SyncPoint): void {
    if (!request.time || this.trips.length > 1000) return;
    const [{ timeNs }, { correctionsNs }] = [request, response];
    // The Delay_Resp hands back the request's correctionField, which arose before the point of capture.
    const backNs = request.message.correctionNs - before.flow.aheadNs(request.time, response.message.receiveTimestamp);
    this.trips.push({ timeNs, backNs, correctionsNs, before, crossings: this.crossingsOf(request, response) });
  }

  /** The offset drifts between a Sync and a Delay_Req, so it is taken between the Syncs on either side. */
  addSync(after: SyncPoint): void {
    if (this.trips.length === 0) return;
    const { flow } = after;
    for (const trip of this.trips.filter(({ before, forthNs }) => before.flow === flow && forthNs === undefined)) {
      const { before, timeNs } = trip;
      const drift = (flow.offsetNs(after) - flow.offsetNs(before)) / (after.timeNs - before.timeNs);
      trip.forthNs = isSteady(before, after) ? flow.offsetNs(before) + drift * (timeNs - before.timeNs) : Number.NaN;
    }
    this.addPathRoundTrips(after.timeNs - SEEN_AGAIN_WITHIN_NS);
  }

  series(name: string): Series[] {
    if (this.held) this.addPeerRoundTrip(this.held);
    this.held = undefined;
    this.addPathRoundTrips(Infinity);
    return this.delays.length === 0 ? [] : [{ name, quantity: 'delay', ...this.delays.finish() }];
  }

  /** A transparent clock passes on a request from its own address. An outside stack's begins with 06. */
  private crossingsOf(request: SeenMessage, response: SeenMessage): number {
    const isOwn = ({ route }: SeenMessage) => route.source?.startsWith('02:') === true;
    const isOnce = isOwn(request) && isFromOwnNode(response);
    this.isStampedAtSenders ||= isOnce;
    this.lacksLastLink ||= !isOnce && isFromOwnNode(request) && isOwn(response);
    return isOnce ? 1 : 2;
  }

  /**
   * A two-step transparent clock adds a request's residence to the answer, so this waits for the answer's last copy.
   */
  private addPathRoundTrips(untilNs: number): void {
    const waiting: PathRoundTrip[] = [];
    for (const trip of this.trips) {
      const { timeNs, forthNs, backNs, correctionsNs, crossings } = trip;
      if (forthNs === undefined || timeNs > untilNs) waiting.push(trip);
      else this.delays.add(timeNs, (forthNs + backNs - Math.max(...correctionsNs)) / crossings);
    }
    this.trips = waiting;
  }

  private addPeerRoundTrip({ timeNs, roundNs, turnaroundNs, crossings }: PeerRoundTrip): void {
    this.lacksRate ||= Number.isNaN(this.rate);
    this.latestNs = (roundNs - turnaroundNs / (this.rate || 1)) / crossings;
    this.delays.add(timeNs, this.latestNs);
  }
}

/** Notes for the user on what these delays include, and what may bias them. */
export function delayNotes(delays: readonly DelayFlow[]): (string | false)[] {
  return [
    delays.some(({ isStampedAtSenders, lacksLastLink }) => !isStampedAtSenders && !lacksLastLink) &&
      "A delay is from the point of capture to the port that answers. It is the requester's own only in a capture at the requester.",
    delays.some(({ isStampedAtSenders }) => isStampedAtSenders) &&
      "Its addresses and clock identities are those of ptpemu's --pcap, which stamps each frame as it leaves. The delays between its nodes allow for that.",
    delays.some(({ lacksLastLink }) => lacksLastLink) &&
      "It is from ptpemu's --pcap, without the link of a port that answers. A path delay to that port counts only half of the links that were captured.",
    delays.some(({ lacksRate }) => lacksRate) &&
      "Some Pdelay answers do not show the responder's rate, so their delay is off by half the turnaround times its frequency offset.",
  ];
}
