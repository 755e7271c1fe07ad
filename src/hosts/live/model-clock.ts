// Paces a live run, by mapping wall time to model time (true time in the emulated network).

export const wallMs = (): number => performance.now();

/** From this model time on, the run goes at this speed. */
export interface Pace {
  readonly modelNs: number;
  readonly speed: number;
}

/** A stretch of the run at one speed. */
interface Stretch {
  readonly fromNs: number;
  fromMs: number;
  readonly nsPerMs: number;
}

/** Earlier speeds tell when late work was due. These cover far more than any lag that `--speed auto` allows. */
const MAX_STRETCHES = 128;

/** Maps this process's monotonic clock to model time. It only paces the work: no result is read from it. */
export class ModelClock {
  /** The latest first. The earliest also stands for all time before it. */
  private readonly stretches: [Stretch, ...Stretch[]];

  constructor(speed: number, modelNs: number, atMs = wallMs()) {
    this.stretches = [{ fromNs: modelNs, fromMs: atMs, nsPerMs: speed * 1e6 }];
  }

  /** Model nanoseconds in a millisecond of wall time, at the present speed. */
  get nsPerMs(): number {
    return this.stretches[0].nsPerMs;
  }

  pace(atMs = wallMs()): Pace {
    return { modelNs: this.modelNs(atMs), speed: this.nsPerMs / 1e6 };
  }

  setPace({ modelNs, speed }: Pace): void {
    this.stretches.unshift({ fromNs: modelNs, fromMs: this.wallMsOf(modelNs), nsPerMs: speed * 1e6 });
    this.stretches.splice(MAX_STRETCHES);
  }

  modelNs(atMs = wallMs()): number {
    const { stretches } = this;
    let stretch = stretches[0];
    for (let index = 1; stretch.fromMs > atMs && index < stretches.length; index++)
      stretch = stretches[index] as Stretch;
    return stretch.fromNs + (atMs - stretch.fromMs) * stretch.nsPerMs;
  }

  wallMsOf(modelNs: number): number {
    const { stretches } = this;
    let stretch = stretches[0];
    for (let index = 1; stretch.fromNs > modelNs && index < stretches.length; index++)
      stretch = stretches[index] as Stretch;
    return stretch.fromMs + (modelNs - stretch.fromNs) / stretch.nsPerMs;
  }

  /**
   * Another process read `modelNs` at some time between these two. The clock moves just far enough to agree with
   * that, so a slow answer never makes it worse.
   */
  anchor(modelNs: number, askedMs: number, answeredMs: number): void {
    const readMs = this.wallMsOf(modelNs);
    const shiftMs = Math.min(Math.max(readMs, askedMs), answeredMs) - readMs;
    for (const stretch of this.stretches) stretch.fromMs += shiftMs;
  }
}
