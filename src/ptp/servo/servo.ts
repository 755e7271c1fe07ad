/** Turns offsets into a rate for the steered clock. It never touches a clock. */
export interface Servo {
  /** Takes the clock's offset from the grandmaster, positive when ahead. Returns its new rate, minus 1. */
  update(offsetNs: number, intervalNs: number): number;
  /** Starts again from a known rate, after the clock was stepped. */
  restart(rateOffset: number): number;
}
