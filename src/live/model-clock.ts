export const wallMs = (): number => performance.now();

/** Maps this process's monotonic clock to model time. It only paces the work: no result is read from it. */
export class ModelClock {
  /** Model nanoseconds in a millisecond of wall time. */
  readonly nsPerMs: number;
  private offsetNs: number;

  constructor(speed: number, modelNs: number, atMs = wallMs()) {
    this.nsPerMs = speed * 1e6;
    this.offsetNs = modelNs - atMs * this.nsPerMs;
  }

  modelNs(atMs = wallMs()): number {
    return this.offsetNs + atMs * this.nsPerMs;
  }

  wallMsOf(modelNs: number): number {
    return (modelNs - this.offsetNs) / this.nsPerMs;
  }

  /**
   * Another process read `modelNs` at some time between these two. The clock moves just far enough to agree with
   * that, so a slow answer never makes it worse.
   */
  anchor(modelNs: number, askedMs: number, answeredMs: number): void {
    const lowest = modelNs - answeredMs * this.nsPerMs;
    const highest = modelNs - askedMs * this.nsPerMs;
    this.offsetNs = Math.min(Math.max(this.offsetNs, lowest), highest);
  }
}
