import type { ServoConfig } from '../config.ts';
import { advance, elapsedNs, type Instant } from '../instant.ts';
import { PiServo } from './pi.ts';
import type { Servo } from './servo.ts';
import { TickServo } from './ticks.ts';

/** A clock derived from the local one: it reads `time` at `local`, and runs on at 1 + `rateOffset`. */
export class SteeredClock {
  rateOffset = 0;
  /** How often it has been stepped. */
  steps = 0;
  /** The part of a tick that the rate has earned, and that has not yet been added or skipped. */
  private owedNs = 0;
  private readonly tickNs: number;
  private readonly servo: Servo;

  constructor(
    public local: Instant,
    public time: Instant,
    config: ServoConfig,
  ) {
    const controller = new PiServo(config.gains);
    this.servo = config.type === 'ticks' ? new TickServo(controller) : controller;
    this.tickNs = config.type === 'ticks' ? config.tickNs : 0;
  }

  read(local: Instant): Instant {
    const earnedNs = this.owedNs + elapsedNs(this.local, local) * this.rateOffset;
    return advance(this.time, this.local, local, this.inWholeTicks(earnedNs));
  }

  /** Gives the servo an offset, and changes the rate from `now` on, with no jump. */
  slew(now: Instant, offsetNs: number, intervalNs: number): void {
    const earnedNs = this.owedNs + elapsedNs(this.local, now) * this.rateOffset;
    this.time = this.read(now);
    this.local = now;
    this.owedNs = earnedNs - this.inWholeTicks(earnedNs);
    this.rateOffset = this.servo.update(offsetNs, intervalNs);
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
