// A clock servo that steers by adding or skipping single ticks.
import type { Servo, ServoInput } from './servo.ts';

/** The nearest rate that adding or skipping one tick in every N can give. */
const oneTickInN = (rateOffset: number): number => (rateOffset === 0 ? 0 : 1 / Math.round(1 / rateOffset));

/** The controller of Coelho et al., whose output is a whole number of ticks between corrections. */
export class TickServo implements Servo {
  constructor(private readonly controller: Servo) {}

  update(input: ServoInput): number {
    return oneTickInN(this.controller.update(input));
  }

  restart(rateOffset: number): number {
    return oneTickInN(this.controller.restart(rateOffset));
  }
}
