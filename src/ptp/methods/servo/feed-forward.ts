import { NS_PER_S } from '../../instant.ts';
import type { PiServo } from './pi.ts';
import { limitRate, type Servo, type ServoInput } from './servo.ts';

/**
 * The end station of McCall (2023), section 8.4. The clock runs at the measured rate ratio, as its drift will have it
 * in the middle of the next Sync interval. A feedback loop trims what is left.
 */
export class FeedForwardServo implements Servo {
  constructor(
    private readonly trim: PiServo,
    private readonly maxRate?: number,
  ) {}

  update(input: ServoInput): number {
    const expected = input.rateOffset + (input.driftPerS * input.intervalNs) / NS_PER_S / 2;
    return limitRate(expected + this.trim.update(input, expected), this.maxRate);
  }

  restart(rateOffset: number): number {
    return limitRate(rateOffset + this.trim.restart(0), this.maxRate);
  }
}
