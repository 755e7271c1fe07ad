// The proportional-integral clock servo.
import { NS_PER_S } from '../../instant.ts';
import type { PiGains, ServoConfig } from '../method-config.ts';
import { sampledGains } from './sampled-gains.ts';
import { limitRate, type Servo, type ServoInput } from './servo.ts';

/** Those of a continuous loop of 1 Hz and 2.2 dB. Sampled at this interval, they give 1.63 Hz and 2.6 dB. */
const DEFAULT_GAINS = { kpKo: 4.23, kiKo: 9.62, intervalNs: 125e6 };

/**
 * With offset x and Sync interval T: integral -= Ki T x, and rate = integral - Kp x. The integral stops at the limit of
 * the rate, so the overshoot does not grow with the time spent there.
 */
export class PiServo implements Servo {
  private integral = 0;
  private designed: (PiGains & { readonly intervalNs: number }) | undefined = undefined;

  constructor(
    private readonly gains: ServoConfig['gains'],
    private readonly maxRate?: number,
  ) {}

  /** `base` is a rate that the caller adds to the result, which leaves that much less of the range. */
  update({ offsetNs, intervalNs }: ServoInput, base = 0): number {
    const { kpKo, kiKo } = this.gainsAt(intervalNs);
    // Scaling time in the loop keeps its damping, and its response counted in Syncs.
    const scale = this.gains ? 1 : Math.min(1, DEFAULT_GAINS.intervalNs / intervalNs);
    const offsetS = offsetNs / NS_PER_S;
    this.integral = limitRate(
      this.integral - kiKo * scale * scale * (intervalNs / NS_PER_S) * offsetS,
      this.maxRate,
      base,
    );
    return limitRate(this.integral - kpKo * scale * offsetS, this.maxRate, base);
  }

  restart(rateOffset: number): number {
    this.integral = limitRate(rateOffset, this.maxRate);
    return this.integral;
  }

  private gainsAt(intervalNs: number): PiGains {
    const { gains = DEFAULT_GAINS } = this;
    if ('kpKo' in gains) return gains;
    if (this.designed?.intervalNs !== intervalNs) {
      this.designed = { ...sampledGains(gains, intervalNs / NS_PER_S), intervalNs };
    }
    return this.designed;
  }
}
