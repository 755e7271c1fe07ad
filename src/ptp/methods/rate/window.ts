import type { RateWindowConfig } from '../method-config.ts';
import { Ring } from '../ring.ts';
import type { RateEstimator } from './estimator.ts';

/** A rate over a sliding or jumping window, then a range check, a median and a mean. */
export class WindowEstimator implements RateEstimator {
  offset = 0;
  readonly driftPerS = 0;
  known = false;
  private readonly spansNs: Ring;
  private readonly gainsNs: Ring;
  private readonly results: Ring;
  private readonly medians: Ring;
  private readonly minSpanNs: number;

  constructor(
    private readonly config: RateWindowConfig,
    shortestSpanNs: number,
  ) {
    this.minSpanNs = Math.max(config.minSpanNs, shortestSpanNs);
    // Room to reach back past a bunch of observations.
    const capacity = config.window + 8 + 2 * Math.ceil(this.minSpanNs / shortestSpanNs);
    this.spansNs = new Ring(capacity);
    this.gainsNs = new Ring(capacity);
    this.results = new Ring(config.median);
    this.medians = new Ring(config.average);
  }

  update(localSpanNs: number, gainNs: number): void {
    const { config, spansNs, gainsNs } = this;
    spansNs.push(localSpanNs);
    gainsNs.push(gainNs);
    // At start-up a sliding window uses what there is.
    if (config.jumping && spansNs.length < config.window) return;
    let count = Math.min(config.window, spansNs.length);
    let spanNs = spansNs.sum(count);
    while (spanNs < this.minSpanNs && count < spansNs.length) spanNs += spansNs.ago(count++);
    if (spanNs < this.minSpanNs) return;

    const result = gainsNs.sum(count) / spanNs;
    if (config.jumping) this.clearWindow();
    if (Math.abs(result) * 1e6 > config.maxOffsetPpm) return;
    this.results.push(result);
    this.medians.push(this.results.median());
    this.offset = this.medians.mean();
    this.known = true;
  }

  reset(): void {
    this.known = false;
    this.clearWindow();
    this.results.clear();
    this.medians.clear();
  }

  private clearWindow(): void {
    this.spansNs.clear();
    this.gainsNs.clear();
  }
}
