// Steers a node's clock to the grandmaster's time, by a step at first and through the servo afterwards.
import { elapsedNs, type Instant, plus } from './instant.ts';
import type { ServoConfig } from './methods/method-config.ts';
import type { Methods } from './methods/methods.ts';
import type { Rate } from './methods/rate/carry.ts';
import { maxRateOf } from './methods/servo/servo.ts';
import { SteeredClock } from './methods/servo/steered-clock.ts';
import type { Platform } from './platform.ts';
import type { ClockView } from './views.ts';

/** What a Sync has told a node: the grandmaster's time and rate at a local time. */
export interface Measurement {
  readonly ingress: Instant;
  readonly estimate: Instant;
  readonly rate: Rate;
  readonly rateKnown: boolean;
  readonly intervalNs: number;
}

/**
 * A steered clock with the rule for when it is stepped. Its callers give local time and local rates, which it
 * translates if the clock counts the ticks of an oscillator of its own.
 */
export class DisciplinedClock implements ClockView {
  /** Whether it has been set to the present time base. If not, the next measurement steps it. */
  locked = false;
  steps = 0;
  lastStepNs = 0;
  readonly counter: SteeredClock;
  private readonly stepThresholdNs: number;
  private readonly pinnedRate: number;

  /** `separate` is given only for a clock with an oscillator of its own. */
  constructor(
    local: Instant,
    time: Instant,
    config: ServoConfig,
    methods: Methods,
    private readonly separate: Pick<Platform, 'now' | 'readServoOscillator'> | undefined,
  ) {
    this.counter = new SteeredClock(this.ticksAt(local), time, config, methods.servo(config));
    this.stepThresholdNs = config.stepThresholdNs;
    // A servo that adds one tick in N stops short of the limit, by up to one in N + 1.
    this.pinnedRate = 1 / (1 / maxRateOf(config) + 1);
  }

  get isAtLimit(): boolean {
    return Math.abs(this.counter.rateOffset) >= this.pinnedRate;
  }

  /** Against the local clock. */
  get rateOffset(): number {
    const { rateOffset } = this.counter;
    return this.separate ? (1 + rateOffset) * (1 + this.separate.readServoOscillator().rateOffset) - 1 : rateOffset;
  }

  /** The reading of the clock's oscillator at a local time, which must be near the present if the two differ. */
  ticksAt(local: Instant): Instant {
    if (!this.separate) return local;
    const { time, rateOffset } = this.separate.readServoOscillator();
    return plus(time, elapsedNs(this.separate.now(), local) * (1 + rateOffset));
  }

  read(local: Instant): Instant {
    return this.counter.read(this.ticksAt(local));
  }

  /** True if it was stepped. A step waits for a rate, since the clock would otherwise run off at once. */
  steer({ ingress, estimate, rate, rateKnown, intervalNs }: Measurement, offsetNs: number, now: Instant): boolean {
    if (this.locked && Math.abs(offsetNs) <= this.stepThresholdNs) {
      const rateOffset = this.againstTicks(rate.offset);
      const driftPerS = rate.driftPerS - (this.separate?.readServoOscillator().driftPerS ?? 0);
      this.counter.slew(this.ticksAt(now), { offsetNs, intervalNs, rateOffset, driftPerS, rateKnown });
      return false;
    }
    if (!rateKnown) return false;
    this.counter.step(this.ticksAt(ingress), estimate, this.againstTicks(rate.offset));
    this.steps++;
    this.lastStepNs = -offsetNs;
    this.locked = true;
    return true;
  }

  /** Steps the clock to a source that is read directly. */
  set(local: Instant, time: Instant, rateOffset: number): void {
    this.lastStepNs = elapsedNs(this.read(local), time);
    this.steps++;
    this.track(local, time, rateOffset);
  }

  /** Keeps up with a source that is read directly, which counts as no step. It needs no servo, so `maxFrequency` does not bind it. */
  track(local: Instant, time: Instant, rateOffset: number): void {
    const againstTicks = this.againstTicks(rateOffset);
    this.counter.step(this.ticksAt(local), time, againstTicks);
    if (this.isAtLimit) this.counter.rateOffset = againstTicks;
  }

  private againstTicks(rateOffset: number): number {
    return this.separate ? (1 + rateOffset) / (1 + this.separate.readServoOscillator().rateOffset) - 1 : rateOffset;
  }
}
