import { Ring } from '../ring.ts';

/** Turns single measurements of a link's delay into the one that the port uses. */
export interface LinkDelayFilter {
  /** Takes a measurement, and returns the delay to use from now on. */
  update(delayNs: number): number;
  /** Forgets all measurements, as when the link has changed. */
  reset(): void;
}

/** Weighs the nth value by 1/n, with n capped. */
export class RunningMean implements LinkDelayFilter {
  private count = 0;
  private meanNs = 0;

  constructor(private readonly cap: number) {}

  update(delayNs: number): number {
    if (this.count < this.cap) this.count++;
    this.meanNs += (delayNs - this.meanNs) / this.count;
    return this.meanNs;
  }

  reset(): void {
    this.count = 0;
    this.meanNs = 0;
  }
}

/** The mean of the last delays. */
export class SlidingMean implements LinkDelayFilter {
  private readonly delaysNs: Ring;

  constructor(window: number) {
    this.delaysNs = new Ring(window);
  }

  update(delayNs: number): number {
    this.delaysNs.push(delayNs);
    return this.delaysNs.mean();
  }

  reset(): void {
    this.delaysNs.clear();
  }
}

/** The value that `percentile` per cent of the others lie below, taking the lower of two. 0 gives the least. It sorts `values`. */
export const atPercentile = (values: Float64Array, percentile: number): number =>
  values.sort()[Math.floor(((values.length - 1) * percentile) / 100)] as number;

/** Picks one of the last delays by its rank. A low rank leaves out the exchanges that waited in a queue. */
export class SlidingPercentile implements LinkDelayFilter {
  private readonly delaysNs: Ring;

  constructor(
    window: number,
    private readonly percentile: number,
  ) {
    this.delaysNs = new Ring(window);
  }

  update(delayNs: number): number {
    const { delaysNs } = this;
    delaysNs.push(delayNs);
    const copy = Float64Array.from({ length: delaysNs.length }, (_, back) => delaysNs.ago(back));
    return atPercentile(copy, this.percentile);
  }

  reset(): void {
    this.delaysNs.clear();
  }
}
