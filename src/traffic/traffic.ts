import type { MessageType, Timestamp } from '../wire/types.ts';
import { type Exchange, Pairing, type Whole } from './pairing.ts';
import { Records } from './records.ts';
import {
  type Captured,
  idsBetween,
  isMirrored,
  nsBetween,
  portText,
  SEEN_AGAIN_WITHIN_NS,
  type Seen,
  vlanText,
} from './seen.ts';

/** What a port sends unasked, and the Delay_Resps that state how often it may ask. */
const STREAM_TYPES: readonly MessageType[] = ['Sync', 'Announce', 'Pdelay_Req', 'Delay_Req', 'Delay_Resp'];

/** For a port whose sequenceId has not yet moved, and may be stuck: less than the interval at 128 messages a second. */
const SHORTEST_INTERVAL_NS = 7e6;
const KEPT_MESSAGES = 16;
const KEPT_SIGHTINGS = 16;
const KEPT_STREAMS = 100_000;

export interface TrafficListener {
  /**
   * Takes any repeat within a switch's residence time for another sighting of one message, and pairs each sighting
   * apart. That suits a measurement of both sides of a switch. A check must not, as it would excuse a sender's repeats.
   */
  readonly countsSightings?: boolean;
  message(seen: Seen): void;
  /** Follows the message that made the exchange whole. */
  whole(exchange: Whole): void;
  /** Gets each exchange of first sightings, whole or not, once no more of it is expected. */
  closed?(exchange: Exchange): void;
}

/** The one pass over messages. It sorts them into flows, follows their sequenceIds and intervals, and pairs them. */
export class Traffic {
  private start: Timestamp | undefined;
  private readonly streams = new Records<{ last?: Seen }>(() => ({}));
  private readonly sightings = new Map<string, Seen[]>();
  /** One for each sighting, as the second of a Sync belongs with the second of its Follow_Up. */
  private readonly pairings = [new Pairing((exchange) => this.listener.closed?.(exchange))];

  constructor(private readonly listener: TrafficListener) {}

  add(captured: Captured): void {
    this.start ??= captured.time;
    const seen = sorted(captured, this.timeNsOf(captured.time));
    if (this.listener.countsSightings) this.countSighting(seen);
    if (STREAM_TYPES.includes(seen.message.messageType)) this.follow(seen);
    this.listener.message(seen);
    const pairing = this.pairings[seen.sighting] ?? new Pairing();
    this.pairings[seen.sighting] = pairing;
    const exchange = pairing.add(seen);
    if (exchange) this.listener.whole(exchange);
  }

  /** Closes the exchanges that are left, at the end of a capture. */
  end(): void {
    this.pairings[0]?.end();
  }

  /** From the first message. NaN before it. */
  timeNsOf(time: Timestamp | undefined): number {
    return time && this.start ? nsBetween(this.start, time) : Number.NaN;
  }

  private follow(seen: Seen): void {
    const { message, route, time } = seen;
    seen.stream = `${message.messageType} ${seen.flow} ${route.source} ${route.destination}`;
    const stream = this.streams.of(seen.stream);
    const { last } = stream;
    if (last && isMirrored(last, seen)) return;
    stream.last = seen;
    if (!last) return;
    const ids = idsBetween(last.message.sequenceId, message.sequenceId);
    seen.step = { from: last.message, ids, gapNs: last.time && time && nsBetween(last.time, time) };
  }

  /** A mirror port shows a message as it enters a switch and as it leaves. Only their order tells the two apart. */
  private countSighting(seen: Seen): void {
    const { messageType, sequenceId, correctionNs } = seen.message;
    const key = `${messageType} ${seen.port} ${seen.flow}`;
    const recent = this.sightings.get(key) ?? [];
    const first = recent.findLast(({ message }) => message.sequenceId === sequenceId);
    const hasMoved = recent.some(({ message }) => message.sequenceId !== sequenceId);
    if (first && Math.abs(seen.timeNs - first.timeNs) < (hasMoved ? SEEN_AGAIN_WITHIN_NS : SHORTEST_INTERVAL_NS)) {
      seen.correctionsNs = first.correctionsNs;
      seen.sighting = seen.correctionsNs.length;
      if (seen.sighting < KEPT_SIGHTINGS) seen.correctionsNs.push(correctionNs);
      return;
    }
    if (recent.push(seen) > KEPT_MESSAGES) recent.shift();
    if (this.sightings.size === KEPT_STREAMS) this.sightings.clear();
    this.sightings.set(key, recent);
  }
}

function sorted(captured: Captured, timeNs: number): Seen {
  const { frame, time, interfaceId, route, message } = captured;
  const port = portText(message.sourcePortIdentity);
  const requester = 'requestingPortIdentity' in message ? portText(message.requestingPortIdentity) : port;
  const isSync = message.messageType === 'Sync' || message.messageType === 'Follow_Up';
  const addresses = isSync ? ` ${route.source} ${route.destination}` : '';
  const initiator = `${requester} ${message.majorSdoId} ${message.domainNumber}${addresses}`;
  const link = `${interfaceId ?? ''}/${vlanText(captured)}`;
  const [flow, correctionsNs] = [`${initiator} ${link}`, [message.correctionNs]];
  return { frame, time, interfaceId, route, message, timeNs, port, initiator, link, flow, correctionsNs, sighting: 0 };
}
