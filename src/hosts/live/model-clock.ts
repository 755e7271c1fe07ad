export const wallMs = (): number => performance.now();

/** From this model time on, the run goes at this speed. */
export interface Pace {
  readonly modelNs: number;
  readonly speed: number;
}

/** A stretch of the run at one speed. */
interface Span {
  readonly fromNs: number;
  fromMs: number;
  readonly nsPerMs: number;
}

/** Earlier speeds tell when late work was due. These cover far more than any lag that `--speed auto` allows. */
const MAX_SPANS = 128;

/** Maps this process's monotonic clock to model time. It only paces the work: no result is read from it. */
export class ModelClock {
  /** The latest first. The earliest also stands for all time before it. */
  private readonly spans: [Span, ...Span[]];

  constructor(speed: number, modelNs: number, atMs = wallMs()) {
    this.spans = [{ fromNs: modelNs, fromMs: atMs, nsPerMs: speed * 1e6 }];
  }

  /** Model nanoseconds in a millisecond of wall time, at the present speed. */
  get nsPerMs(): number {
    return this.spans[0].nsPerMs;
  }

  pace(atMs = wallMs()): Pace {
    return { modelNs: this.modelNs(atMs), speed: this.nsPerMs / 1e6 };
  }

  setPace({ modelNs, speed }: Pace): void {
    this.spans.unshift({ fromNs: modelNs, fromMs: this.wallMsOf(modelNs), nsPerMs: speed * 1e6 });
    this.spans.splice(MAX_SPANS);
  }

  modelNs(atMs = wallMs()): number {
    const { spans } = this;
    let span = spans[0];
    for (let index = 1; span.fromMs > atMs && index < spans.length; index++) span = spans[index] as Span;
    return span.fromNs + (atMs - span.fromMs) * span.nsPerMs;
  }

  wallMsOf(modelNs: number): number {
    const { spans } = this;
    let span = spans[0];
    for (let index = 1; span.fromNs > modelNs && index < spans.length; index++) span = spans[index] as Span;
    return span.fromMs + (modelNs - span.fromNs) / span.nsPerMs;
  }

  /**
   * Another process read `modelNs` at some time between these two. The clock moves just far enough to agree with
   * that, so a slow answer never makes it worse.
   */
  anchor(modelNs: number, askedMs: number, answeredMs: number): void {
    const readMs = this.wallMsOf(modelNs);
    const shiftMs = Math.min(Math.max(readMs, askedMs), answeredMs) - readMs;
    for (const span of this.spans) span.fromMs += shiftMs;
  }
}
