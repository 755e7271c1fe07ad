import { advance, elapsedNs, type Instant } from '../../instant.ts';
import type { ServoConfig } from '../method-config.ts';
import type { Servo, ServoInput } from './servo.ts';

/** A clock derived from the local one: it reads `time` at `local`, and runs on at 1 + `rateOffset`. */
export class SteeredClock {
  rateOffset = 0;
  /** How often it has been stepped. */
  steps = 0;
  /** The part of a tick that the rate has earned, and that has not yet been added or skipped. */
  private owedNs = 0;
  private readonly tickNs: number;

  constructor(
    public local: Instant,
    public time: Instant,
    config: ServoConfig,
    private readonly servo: Servo,
  ) {
    this.tickNs = config.type === 'ticks' ? config.tickNs : 0;
  }

  read(local: Instant): Instant {
    const earnedNs = this.owedNs + elapsedNs(this.local, local) * this.rateOffset;
    return advance(this.time, this.local, local, this.inWholeTicks(earnedNs));
  }

  /** Gives the servo an offset, and changes the rate from `now` on, with no jump. */
  slew(now: Instant, measured: Omit<ServoInput, 'elapsedNs'>): void {
    const { offsetNs, intervalNs, rateOffset, driftPerS, rateKnown } = measured;
    const spanNs = elapsedNs(this.local, now);
    const earnedNs = this.owedNs + spanNs * this.rateOffset;
    this.time = this.read(now);
    this.local = now;
    this.owedNs = earnedNs - this.inWholeTicks(earnedNs);
    this.rateOffset = this.servo.update({ offsetNs, intervalNs, elapsedNs: spanNs, rateOffset, driftPerS, rateKnown });
  }

  step(local: Instant, time: Instant, rateOffset: number): void {
    this.local = local;
    this.time = time;
    this.owedNs = 0;
    this.rateOffset = this.servo.restart(rateOffset);
    this.steps++;
  }

  /** Reads the same as another clock on the same oscillator, until that one is next steered. */
  follow(other: SteeredClock): void {
    this.local = other.local;
    this.time = other.time;
    this.owedNs = other.owedNs;
    this.rateOffset = other.rateOffset;
  }

  /** The nearest count. Truncating would leave a dead zone two ticks wide wherever the rate changes sign. */
  private inWholeTicks(ns: number): number {
    return this.tickNs === 0 ? ns : Math.round(ns / this.tickNs) * this.tickNs;
  }
}
