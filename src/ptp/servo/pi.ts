import { NS_PER_S } from '../instant.ts';
import type { ServoConfig } from '../method-config.ts';
import { limitRate, type Servo, type ServoInput } from './servo.ts';

/** A 1 Hz loop with 2.2 dB of peaking, which is stable for Sync intervals up to about twice this one. */
const DEFAULT_GAINS = { kpKo: 4.23, kiKo: 9.62, intervalNs: 125e6 };

/** With offset x and Sync interval T: integral -= Ki T x, and rate = integral - Kp x. */
export class PiServo implements Servo {
  private integral = 0;

  constructor(private readonly gains: ServoConfig['gains']) {}

  update({ offsetNs, intervalNs }: ServoInput): number {
    const { kpKo, kiKo } = this.gains ?? DEFAULT_GAINS;
    // Scaling time in the loop keeps its damping, and its response counted in Syncs.
    const scale = this.gains ? 1 : Math.min(1, DEFAULT_GAINS.intervalNs / intervalNs);
    const offsetS = offsetNs / NS_PER_S;
    this.integral = limitRate(this.integral - kiKo * scale * scale * (intervalNs / NS_PER_S) * offsetS);
    return limitRate(this.integral - kpKo * scale * offsetS);
  }

  restart(rateOffset: number): number {
    this.integral = limitRate(rateOffset);
    return this.integral;
  }
}
