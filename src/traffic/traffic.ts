// The single pass over captured messages that `decode --check`, `analyze` and `interop` share.
import type { Timestamp } from '../wire/types.ts';
import { keysOf } from './keys.ts';
import { type CompleteExchange, Pairing, type PartialExchange } from './pairing.ts';
import { Records } from './records.ts';
import {
  type Captured,
  idsBetween,
  isMirrored,
  nsBetween,
  SEEN_AGAIN_WITHIN_NS,
  type SeenMessage,
  type SequenceStep,
} from './seen.ts';

/** For a port whose sequenceId has not yet moved, and may be stuck: less than the interval at 128 messages a second. */
const SHORTEST_INTERVAL_NS = 7e6;
const KEPT_MESSAGES = 16;
const KEPT_SIGHTINGS = 16;
const KEPT_STREAMS = 100_000;

interface TrafficListener {
  /**
   * Takes any repeat within a switch's residence time for another sighting (copy) of one message, and pairs each copy
   * separately. That suits a measurement of both sides of a switch. A check must not, as it would excuse a sender's
   * repeats.
   */
  readonly countsSightings?: boolean;
  message(seen: SeenMessage): void;
  /** Called after the message that completed the exchange. */
  whole(exchange: CompleteExchange): void;
  /** Gets each exchange of first copies, complete or not, once no more of it is expected. */
  closed?(exchange: PartialExchange): void;
}

/** Sorts messages into flows, follows their sequenceIds and intervals, and pairs them. */
export class Traffic {
  private start: Timestamp | undefined;
  private readonly streams = new Records<{ last?: SeenMessage }>(() => ({}));
  private readonly sightings = new Map<string, SeenMessage[]>();
  /** One for each sighting, as the second copy of a Sync belongs with the second copy of its Follow_Up. */
  private readonly pairings = [new Pairing((exchange) => this.listener.closed?.(exchange))];

  constructor(private readonly listener: TrafficListener) {}

  add(captured: Captured): void {
    const { frame, time, interfaceId, route, message } = captured;
    const keys = keysOf(captured);
    this.start ??= time;
    const seen: SeenMessage = {
      frame,
      time,
      interfaceId,
      route,
      message,
      keys,
      timeNs: this.timeNsOf(time),
      step: undefined,
      isRepeat: false,
      sighting: 0,
      correctionsNs: [message.correctionNs],
    };
    if (this.listener.countsSightings) this.countSighting(seen);
    else if (keys.stream) seen.step = this.stepTo(seen, this.streams.of(keys.stream));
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

  private stepTo(seen: SeenMessage, stream: { last?: SeenMessage }): SequenceStep | undefined {
    const { last } = stream;
    if (last && isMirrored(last, seen)) return undefined;
    stream.last = seen;
    const gapNs = last?.time && seen.time && nsBetween(last.time, seen.time);
    return last && { from: last.message, ids: idsBetween(last.message.sequenceId, seen.message.sequenceId), gapNs };
  }

  /** A mirror port shows a message as it enters a switch and as it leaves. Only their order tells the two apart. */
  private countSighting(seen: SeenMessage): void {
    const { sequenceId, correctionNs } = seen.message;
    const key = seen.keys.sightings;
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
