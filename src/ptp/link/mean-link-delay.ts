// Filters delay measurements into the meanLinkDelay that a port uses, and rejects outliers.
import type { LinkSettings, ProtocolSettings } from '../config.ts';
import { type LinkDelayFilter, SlidingPercentile } from '../methods/filter/filter.ts';
import type { Methods } from '../methods/methods.ts';

/** This many outliers in a row mean that the link has changed. */
const OUTLIERS_TO_BELIEVE = 3;
/** Longer than any link. A peer's timestamps can claim millions of years, which no Instant could be moved by. */
export const MAX_DELAY_NS = 3600e9;
/** Above what an error in the rate adds to a measurement. */
const OUTLIER_MARGIN_NS = 1000;
/** The scatter is a mean over about this many measurements. */
const SCATTER_WINDOW = 16;
/** With software timestamps, the median of this many delays keeps the late ones out of the mean. */
const SOFTWARE_DELAY_WINDOW = 15;

/** The delay of a link or path, in the local time base. It may be negative, as timestamp errors can exceed it. */
export class MeanLinkDelay {
  valueNs = 0;
  known = false;
  private readonly filter: LinkDelayFilter;
  private readonly screen: LinkDelayFilter | undefined;
  private readonly leastOutlierNs: number;
  private readonly adapts: boolean;
  /** The mean difference between successive measurements. It tells of a peer's timestamps, and of queues on the path. */
  private scatterNs = 0;
  private previousNs = 0;
  private outliers = 0;

  constructor(link: LinkSettings, { linkDelayFilter, linkDelayOutlierNs }: ProtocolSettings, methods: Methods) {
    this.filter = methods.linkDelayFilter(linkDelayFilter);
    this.screen = link.softwareTimestamps ? new SlidingPercentile(SOFTWARE_DELAY_WINDOW, 50) : undefined;
    this.adapts = linkDelayOutlierNs === 'auto';
    if (linkDelayOutlierNs === 'auto') this.leastOutlierNs = OUTLIER_MARGIN_NS + 8 * link.timestampSpreadNs;
    else this.leastOutlierNs = linkDelayOutlierNs === 'off' ? Infinity : linkDelayOutlierNs;
  }

  /** A measurement further than this from the mean is an outlier. */
  get outlierNs(): number {
    return this.leastOutlierNs + 4 * this.scatterNs;
  }

  /**
   * The first measurement needs a rate: a turnaround of 10 ms that is scaled wrongly by 100 ppm is off by 1 µs.
   * `atLatestRateNs` is the same exchange, scaled by the rate of the latest interval alone.
   */
  add(measuredNs: number, rateKnown: boolean, atLatestRateNs = measuredNs): void {
    if (!(Math.abs(measuredNs) <= MAX_DELAY_NS) || !(rateKnown || this.known)) return;
    const delayNs = this.screen ? this.screen.update(measuredNs) : measuredNs;
    const { outlierNs, previousNs } = this;
    this.previousNs = delayNs;
    if (this.known) {
      // A single jump must not pass for scatter, so its weight is limited.
      const changeNs = Math.min(Math.abs(delayNs - previousNs), outlierNs);
      if (this.adapts) this.scatterNs += (changeNs - this.scatterNs) / SCATTER_WINDOW;
      if (Math.abs(delayNs - this.valueNs) > outlierNs) {
        // The rate estimate lags a change of frequency for many exchanges, and that is no change of the link.
        if (Math.abs(delayNs + (atLatestRateNs - measuredNs) - this.valueNs) <= outlierNs) return;
        // One exchange across a clock step would otherwise spoil a long mean for hours.
        if (++this.outliers < OUTLIERS_TO_BELIEVE) return;
        this.filter.reset();
      }
    }
    this.outliers = 0;
    this.valueNs = this.filter.update(delayNs);
    this.known = true;
  }

  /** A first measurement was turned away. On a path that always scatters more than was allowed for, none would pass. */
  widen(): void {
    if (this.adapts) this.scatterNs += this.outlierNs / 4;
  }

  reset(): void {
    this.known = false;
    this.filter.reset();
    this.screen?.reset();
  }
}
