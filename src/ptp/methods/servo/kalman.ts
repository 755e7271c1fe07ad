// A clock servo that estimates offset and rate error with a Kalman filter.
import { NS_PER_S } from '../../instant.ts';
import { limitRate, type Servo, type ServoInput } from './servo.ts';

/** How far the rate that a step starts from may be off: 1 ppm. */
const FIRST_RATE_SD_NS_PER_S = 1000;

/**
 * A Kalman filter of the clock's offset and of the oscillator's rate error, whose drift is taken as constant within an
 * interval and random from one to the next. It sets the rate that brings the estimated offset to zero by the next Sync.
 */
export class KalmanServo implements Servo {
  private offsetNs = 0;
  /** How fast the offset would grow with no steering. */
  private gainNsPerS = 0;
  private offsetVariance = 0;
  private covariance = 0;
  private gainVariance = 0;
  private rateOffset = 0;

  /** Both are standard deviations: of a measured offset, and of the drift against the grandmaster. */
  constructor(
    private readonly noiseNs: number,
    private readonly driftNsPerS2: number,
    private readonly maxRate?: number,
  ) {}

  update({ offsetNs, intervalNs, elapsedNs }: ServoInput): number {
    this.predict(elapsedNs / NS_PER_S);
    this.correct(offsetNs);
    this.rateOffset = limitRate(-this.gainNsPerS / NS_PER_S - this.offsetNs / intervalNs, this.maxRate);
    return this.rateOffset;
  }

  restart(rateOffset: number): number {
    this.rateOffset = limitRate(rateOffset, this.maxRate);
    this.offsetNs = 0;
    this.gainNsPerS = -rateOffset * NS_PER_S;
    this.offsetVariance = this.noiseNs ** 2;
    this.covariance = 0;
    this.gainVariance = FIRST_RATE_SD_NS_PER_S ** 2;
    return this.rateOffset;
  }

  private predict(spanS: number): void {
    const driftVariance = this.driftNsPerS2 ** 2;
    this.offsetNs += (this.gainNsPerS + this.rateOffset * NS_PER_S) * spanS;
    this.offsetVariance += spanS * (2 * this.covariance + spanS * this.gainVariance) + (driftVariance * spanS ** 4) / 4;
    this.covariance += spanS * this.gainVariance + (driftVariance * spanS ** 3) / 2;
    this.gainVariance += driftVariance * spanS ** 2;
  }

  private correct(measuredNs: number): void {
    const surpriseNs = measuredNs - this.offsetNs;
    const surpriseVariance = this.offsetVariance + this.noiseNs ** 2;
    const offsetWeight = this.offsetVariance / surpriseVariance;
    const gainWeight = this.covariance / surpriseVariance;
    this.offsetNs += offsetWeight * surpriseNs;
    this.gainNsPerS += gainWeight * surpriseNs;
    this.gainVariance -= gainWeight * this.covariance;
    this.covariance *= 1 - offsetWeight;
    this.offsetVariance *= 1 - offsetWeight;
  }
}
