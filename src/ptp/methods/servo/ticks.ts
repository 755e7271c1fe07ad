// A clock servo that steers by adding or skipping single ticks.
import type { Servo, ServoInput } from './servo.ts';

/** The nearest rate within the limit that adding or skipping one tick in every N can give. */
function oneTickInN(rateOffset: number, maxRate: number): number {
  if (rateOffset === 0) return 0;
  const ticks = Math.round(1 / rateOffset);
  return 1 / (Math.abs(1 / ticks) > maxRate ? ticks + Math.sign(ticks) : ticks);
}

/** The controller of Coelho et al., whose output is a whole number of ticks between corrections. */
export class TickServo implements Servo {
  constructor(
    private readonly controller: Servo,
    private readonly maxRate: number,
  ) {}

  update(input: ServoInput): number {
    return oneTickInN(this.controller.update(input), this.maxRate);
  }

  restart(rateOffset: number): number {
    return oneTickInN(this.controller.restart(rateOffset), this.maxRate);
  }
}
