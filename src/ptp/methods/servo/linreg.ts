import { Ring } from '../ring.ts';
import { limitRate, type Servo, type ServoInput } from './servo.ts';

/**
 * Fits a line to the offsets that the clock would have had with no steering. It then sets the rate that brings the
 * line's offset to zero by the next Sync.
 */
export class LinearRegressionServo implements Servo {
  /** From each point to the next: the time, and the change of the unsteered offset. Sums would lose digits in a long run. */
  private readonly spansNs: Ring;
  private readonly changesNs: Ring;
  private lastOffsetNs = 0;
  private rateOffset = 0;

  /** `window` is the number of offsets in the fit, 2 or more. */
  constructor(
    window: number,
    private readonly maxRate?: number,
  ) {
    this.spansNs = new Ring(window - 1);
    this.changesNs = new Ring(window - 1);
  }

  update({ offsetNs, intervalNs, elapsedNs }: ServoInput): number {
    const { spansNs, changesNs } = this;
    spansNs.push(elapsedNs);
    changesNs.push(offsetNs - this.lastOffsetNs - this.rateOffset * elapsedNs);
    this.lastOffsetNs = offsetNs;

    // The newest point is the origin.
    let [x, y, sumX, sumY, sumXX, sumXY] = [0, 0, 0, 0, 0, 0];
    for (let back = 0; back < spansNs.length; back++) {
      x -= spansNs.ago(back);
      y -= changesNs.ago(back);
      sumX += x;
      sumY += y;
      sumXX += x * x;
      sumXY += x * y;
    }
    // Points that come in a bunch say nothing of the slope.
    if (-x < intervalNs / 4) return this.rateOffset;
    const count = spansNs.length + 1;
    const slope = (count * sumXY - sumX * sumY) / (count * sumXX - sumX * sumX);
    const fittedNs = offsetNs + (sumY - slope * sumX) / count;
    this.rateOffset = limitRate(-slope - fittedNs / intervalNs, this.maxRate);
    return this.rateOffset;
  }

  /** The step left an offset of zero, which is the first point. */
  restart(rateOffset: number): number {
    this.spansNs.clear();
    this.changesNs.clear();
    this.lastOffsetNs = 0;
    this.rateOffset = limitRate(rateOffset, this.maxRate);
    return this.rateOffset;
  }
}
