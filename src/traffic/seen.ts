// A message of a capture, with what the messages before it say about it.
import type { DecodedFrame } from '../formats/frames/dissect.ts';
import { FLAGS } from '../wire/flags.ts';
import { NO_INTERVAL } from '../wire/profiles.ts';
import type { Message, Timestamp } from '../wire/types.ts';
import type { Keys } from './keys.ts';

/** A message, with the number of its frame in the capture. */
export interface Captured<M extends Message = Message> extends DecodedFrame {
  readonly frame: number;
  readonly message: M;
}

export interface SeenMessage<M extends Message = Message> extends Captured<M> {
  /** The capture time, counted from the first message. NaN in a capture without times. */
  readonly timeNs: number;
  readonly keys: Keys;
  /**
   * How many copies of this message came before, as on the two sides of a switch. Counted only with `countsSightings`.
   */
  sighting: number;
  /** The correctionField of each copy of this message. The list grows as later copies come. */
  correctionsNs: number[];
  /**
   * The step from the stream's previous message. Absent for its first, for a mirror port's copy, and with
   * `countsSightings`.
   */
  step: SequenceStep | undefined;
  /** Its exchange already had such a message. This is known once it has been paired. */
  isRepeat: boolean;
}

/** From one message to the next of its stream. */
export interface SequenceStep {
  readonly from: Message;
  /** How far the sequenceId moved. */
  readonly ids: number;
  readonly gapNs: number | undefined;
}

/** Longer than a frame stays in a switch. */
export const SEEN_AGAIN_WITHIN_NS = 100e6;
/** No profile repeats a message this soon. */
const SOONER_THAN_NEXT_NS = 5e6;

/** Ten times the rate offset of a poor oscillator. Clocks that part faster than this, and the jitter, were stepped. */
export const MAX_RATE_OFFSET = 1e-3;
export const MAX_JITTER_NS = 1e6;

export const nsBetween = (from: Timestamp, to: Timestamp): number =>
  (to.seconds - from.seconds) * 1e9 + (to.nanoseconds - from.nanoseconds);

/** How far a sequenceId has moved on, from 0 to 65535. */
export const idsBetween = (from: number, to: number): number => (to - from + 65_536) % 65_536;

export const isTwoStep = ({ flags }: Message): boolean => (flags & FLAGS.twoStep) !== 0;

/** A mirror port shows a frame twice, as it enters and as it leaves. That takes less time than the next message would. */
export function isMirrored(first: Captured, second: Captured): boolean {
  if (!first.time || !second.time || first.message.sequenceId !== second.message.sequenceId) return false;
  const { logMessageInterval } = first.message;
  const halfNs = logMessageInterval === NO_INTERVAL ? 0 : 2 ** logMessageInterval * 0.5e9;
  return nsBetween(first.time, second.time) < Math.min(Math.max(halfNs, SOONER_THAN_NEXT_NS), SEEN_AGAIN_WITHIN_NS);
}
