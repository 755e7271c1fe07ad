import type { LinkDelayFilter } from './filter.ts';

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
