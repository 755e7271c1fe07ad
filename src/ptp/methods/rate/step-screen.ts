// Keeps clock steps from being taken for frequency offsets by a rate estimator.
import type { RateEstimator } from './estimator.ts';

/** 10 ppm/s, which is more than any oscillator drifts. It matters where observations are seconds apart. */
const MAX_DRIFT_PER_NS = 10e-15;
/** The scatter is a mean over about this many spans. */
const SCATTER_WINDOW = 16;
/** Before this many spans, a step cannot be told from scatter, or from the swings of a chain that is starting up. */
const LEAST_SURPRISES = 4;

interface HeldSpan {
  readonly spanNs: number;
  readonly gainNs: number;
  /** How much of the gain the rate of the span before does not explain. */
  readonly surpriseNs: number;
}

/**
 * Keeps a step of either clock out of an estimator, even one small enough to pass for a rate: 200 µs in 125 ms looks
 * like 1600 ppm. A span that breaks with the rate before it waits for the next. If that one is back at the old rate,
 * the first held a step and is dropped. After a change of frequency or a late message it is not, and both count.
 */
export class StepScreen {
  private rateOffset = 0;
  private rateKnown = false;
  private held: HeldSpan | undefined = undefined;
  /**
   * The mean size of `surpriseNs`, the prediction error. It reflects the peer's timestamp errors, and queues on the
   * path.
   */
  private scatterNs = 0;
  private surprises = 0;

  constructor(
    private readonly estimator: RateEstimator,
    private readonly toleranceNs: number,
  ) {}

  update(spanNs: number, gainNs: number, intervalNs: number): void {
    const { held } = this;
    const surpriseNs = this.rateKnown ? Math.abs(gainNs - this.rateOffset * spanNs) : 0;
    const usualNs = this.toleranceNs + 8 * this.scatterNs + MAX_DRIFT_PER_NS * spanNs * spanNs;
    if (held) {
      this.held = undefined;
      if (surpriseNs > held.surpriseNs / 4) this.pass(held.spanNs, held.gainNs, held.surpriseNs, intervalNs);
    } else if (this.surprises >= LEAST_SURPRISES && surpriseNs > usualNs) {
      this.held = { spanNs, gainNs, surpriseNs };
      return;
    }
    this.pass(spanNs, gainNs, surpriseNs, intervalNs);
  }

  reset(): void {
    this.rateKnown = false;
    this.held = undefined;
    this.estimator.reset();
  }

  private pass(spanNs: number, gainNs: number, surpriseNs: number, intervalNs: number): void {
    if (this.rateKnown) {
      this.surprises = Math.min(this.surprises + 1, SCATTER_WINDOW);
      this.scatterNs += (surpriseNs - this.scatterNs) / this.surprises;
    }
    // Messages that come in a bunch tell nothing of the rate.
    if (spanNs >= intervalNs / 4) {
      this.rateOffset = gainNs / spanNs;
      this.rateKnown = true;
    }
    this.estimator.update(spanNs, gainNs);
  }
}
