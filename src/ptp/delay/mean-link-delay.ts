import type { LinkDelayFilter } from './filter.ts';

/** This many far-off measurements in a row mean that the link has changed. */
const OUTLIERS_TO_BELIEVE = 3;
/** Longer than any link. A peer's timestamps can claim millions of years, which no Instant could be moved by. */
const MAX_DELAY_NS = 3600e9;

/** The link delay of a port, in its local time base. It may be negative, as timestamp errors can exceed it. */
export class MeanLinkDelay {
  valueNs = 0;
  known = false;
  private rateWasKnown = false;
  private outliers = 0;

  /** Measurements pass through the `screen`, if there is one, before all else. */
  constructor(
    private readonly filter: LinkDelayFilter,
    private readonly jumpToleranceNs: number,
    private readonly screen?: LinkDelayFilter,
  ) {}

  add(measuredNs: number, rateKnown: boolean): void {
    if (!(Math.abs(measuredNs) <= MAX_DELAY_NS)) return;
    const delayNs = this.screen ? this.screen.update(measuredNs) : measuredNs;
    if (rateKnown && !this.rateWasKnown) {
      // Without a rate, the turnaround was scaled wrongly: 10 ms at 100 ppm is off by 1 µs.
      this.rateWasKnown = true;
      this.filter.reset();
    } else if (this.rateWasKnown && Math.abs(delayNs - this.valueNs) > this.jumpToleranceNs) {
      // One exchange across a clock step would otherwise spoil a long mean for hours.
      if (++this.outliers < OUTLIERS_TO_BELIEVE) return;
      this.filter.reset();
    }
    this.outliers = 0;
    this.valueNs = this.filter.update(delayNs);
    this.known = true;
  }

  reset(): void {
    this.known = false;
    this.rateWasKnown = false;
    this.filter.reset();
    this.screen?.reset();
  }
}
