import { Ring } from '../ring.ts';
import type { LinkDelayFilter } from './filter.ts';
import { atPercentile } from './percentile.ts';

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
