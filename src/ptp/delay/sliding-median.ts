import { Ring } from '../ring.ts';
import type { LinkDelayFilter } from './filter.ts';

/** Of two middle values it takes the shorter delay, as a host's errors only ever lengthen one. */
export class SlidingMedian implements LinkDelayFilter {
  private readonly negatedNs: Ring;

  constructor(window: number) {
    this.negatedNs = new Ring(window);
  }

  update(delayNs: number): number {
    this.negatedNs.push(-delayNs);
    return -this.negatedNs.median();
  }

  reset(): void {
    this.negatedNs.clear();
  }
}
