// Keeps every frame of an interop test in memory, for the checks and the saved capture.
import type { Route } from '../formats/frames/framing.ts';
import { nsBetween } from '../transport/host-time.ts';
import type { HostTime } from '../transport/types.ts';
import type { Message, Timestamp } from '../wire/types.ts';

/** Two minutes of a working stack at the highest rates are a third of this. */
const MAX_FRAMES = 200_000;
const MAX_BYTES = 32 * 2 ** 20;

/** A frame that the tester sent or received. */
export interface RecordedFrame<M extends Message | undefined = Message | undefined> {
  /** Its number in the saved capture. */
  readonly frame: number;
  readonly sentByUs: boolean;
  readonly route: Route;
  readonly bytes: Uint8Array;
  readonly message: M;
  /** Why it has no message. */
  readonly malformed?: string;
  /** By the host's clock. That of a frame which we send is replaced when the kernel gives its timestamp. */
  time: Timestamp;
  /** The same in seconds since the start. */
  atS: number;
}

/** Every frame of a run, in the order of the capture. */
export class Recording {
  readonly frames: RecordedFrame[] = [];
  private sizeBytes = 0;

  constructor(private readonly start: HostTime) {}

  get isFull(): boolean {
    return this.frames.length >= MAX_FRAMES || this.sizeBytes >= MAX_BYTES;
  }

  secondsAt(at: HostTime): number {
    return nsBetween(this.start, at) / 1e9;
  }

  stampOf(at: HostTime): Pick<RecordedFrame, 'time' | 'atS'> {
    return { time: { seconds: at.s, nanoseconds: at.ns }, atS: this.secondsAt(at) };
  }

  add<M extends Message | undefined>(
    at: HostTime,
    fields: Omit<RecordedFrame<M>, 'frame' | 'time' | 'atS'>,
  ): RecordedFrame<M> {
    const recorded = { frame: this.frames.length + 1, ...this.stampOf(at), ...fields };
    this.frames.push(recorded);
    this.sizeBytes += fields.bytes.length;
    return recorded;
  }
}

export function shifted({ seconds, nanoseconds }: Timestamp, wholeNs: number): Timestamp {
  const carry = Math.floor((nanoseconds + wholeNs) / 1e9);
  return { seconds: seconds + carry, nanoseconds: nanoseconds + wholeNs - carry * 1e9 };
}
