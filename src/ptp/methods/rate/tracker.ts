// Measures another clock's rate from pairs of timestamps, and restarts after a jump or a silence.
import type { ProtocolSettings } from '../../config.ts';
import { elapsedNs, type Instant } from '../../instant.ts';
import type { RateEstimator } from './estimator.ts';
import { StepScreen } from './step-screen.ts';

/** Twice what the rate field of a Follow_Up can carry. Two clocks that part faster than this have not drifted. */
export const MAX_RATE_OFFSET = 2e-3;

/** After this many intervals of silence, a window would average over history that no longer holds. */
const STALE_INTERVALS = 32;

/** Feeds an estimator with pairs of readings, and starts it afresh when either clock jumps or after a long silence. */
export class RateTracker {
  /** The rate between the last two readings alone. It is noisy, but does not lag as the estimator does. */
  latestOffset: number | undefined = undefined;
  /** The latest pair. They are copied, since an object that is kept from one message to the next is costly to collect. */
  private readonly remote = { s: 0, ns: 0 };
  private readonly local = { s: 0, ns: 0 };
  private observed = false;
  /** Whether the next pair may be compared with the latest. */
  private continues = false;
  private readonly jumpToleranceNs: number;
  private readonly screen: StepScreen;

  constructor(
    readonly estimator: RateEstimator,
    { rateJumpThresholdNs }: ProtocolSettings,
    timestampSpreadNs: number,
  ) {
    this.jumpToleranceNs = rateJumpThresholdNs + 8 * timestampSpreadNs;
    this.screen = new StepScreen(estimator, this.jumpToleranceNs);
  }

  observe(remote: Instant, local: Instant, intervalNs: number): void {
    if (this.continues) {
      const spanNs = elapsedNs(this.local, local);
      const gainNs = elapsedNs(this.remote, remote) - spanNs;
      const jumped = Math.abs(gainNs) > MAX_RATE_OFFSET * spanNs + this.jumpToleranceNs;
      this.latestOffset = gainNs / spanNs;
      if (jumped || spanNs > STALE_INTERVALS * intervalNs) this.screen.reset();
      else this.screen.update(spanNs, gainNs, intervalNs);
    }
    this.remote.s = remote.s;
    this.remote.ns = remote.ns;
    this.local.s = local.s;
    this.local.ns = local.ns;
    this.observed = true;
    this.continues = true;
  }

  /** The time since the latest observation. */
  ageNs(now: Instant): number {
    return this.observed ? elapsedNs(this.local, now) : Infinity;
  }

  reset(): void {
    this.continues = false;
    this.screen.reset();
  }
}
