import { type Captured, initiatorOf, portText, SEEN_AGAIN_WITHIN_NS } from '../../capture/pairing.ts';

/** For a port whose sequenceId has not yet moved, and may be stuck: less than the interval at 128 messages a second. */
const SOONER_THAN_NEXT_NS = 7e6;
const KEPT_MESSAGES = 16;
const KEPT_SIGHTINGS = 16;
const KEPT_STREAMS = 100_000;

interface Seen {
  readonly sequenceId: number;
  readonly timeNs: number;
  readonly correctionsNs: number[];
}

const streamOf = (captured: Captured): string =>
  `${captured.message.messageType} ${portText(captured.message.sourcePortIdentity)} ${initiatorOf(captured)}`;

/** A mirror port shows a message as it enters a switch and as it leaves. Only their order tells the two apart. */
export class Sightings {
  private readonly streams = new Map<string, Seen[]>();

  /** How often this message was seen before, up to a bound. */
  add(captured: Captured, timeNs: number): number {
    const { sequenceId, correctionNs } = captured.message;
    const key = streamOf(captured);
    const recent = this.streams.get(key) ?? [];
    const seen = recent.findLast((each) => each.sequenceId === sequenceId);
    const withinNs = recent.some((each) => each.sequenceId !== sequenceId) ? SEEN_AGAIN_WITHIN_NS : SOONER_THAN_NEXT_NS;
    if (seen && Math.abs(timeNs - seen.timeNs) < withinNs)
      return seen.correctionsNs.length < KEPT_SIGHTINGS ? seen.correctionsNs.push(correctionNs) - 1 : KEPT_SIGHTINGS;
    if (recent.push({ sequenceId, timeNs, correctionsNs: [correctionNs] }) > KEPT_MESSAGES) recent.shift();
    if (this.streams.size === KEPT_STREAMS) this.streams.clear();
    this.streams.set(key, recent);
    return 0;
  }

  /** The correctionField at each sighting of a message. The list grows with later ones. */
  correctionsNsOf(captured: Captured): readonly number[] {
    const { sequenceId, correctionNs } = captured.message;
    const seen = this.streams.get(streamOf(captured))?.findLast((each) => each.sequenceId === sequenceId);
    return seen?.correctionsNs ?? [correctionNs];
  }
}
