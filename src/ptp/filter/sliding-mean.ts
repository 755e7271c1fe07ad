import { Ring } from '../ring.ts';
import type { LinkDelayFilter } from './filter.ts';

export class SlidingMean implements LinkDelayFilter {
  private readonly valuesNs: Ring;

  constructor(window: number) {
    this.valuesNs = new Ring(window);
  }

  update(delayNs: number): number {
    this.valuesNs.push(delayNs);
    return this.valuesNs.mean();
  }

  reset(): void {
    this.valuesNs.clear();
  }
}
