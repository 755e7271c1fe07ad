import { advance, elapsedNs, type Instant } from '../../ptp/instant.ts';

/** A clock that a daemon can steer: a counter on the oscillator, with the rate and the step that a driver offers. */
export class SteeredCounter {
  rateOffset = 0;
  rateChanges = 0;
  /** Told of each step. */
  onStep: ((ns: number) => void) | undefined;

  /** It read `time` when the oscillator read `local`. */
  constructor(
    public local: Instant,
    public time: Instant,
  ) {}

  at(local: Instant): Instant {
    return advance(this.time, this.local, local, elapsedNs(this.local, local) * this.rateOffset);
  }

  setRate(local: Instant, rateOffset: number): void {
    if (rateOffset !== this.rateOffset) this.rateChanges++;
    this.time = this.at(local);
    this.local = local;
    this.rateOffset = rateOffset;
  }

  setTime(local: Instant, time: Instant): void {
    this.onStep?.(elapsedNs(this.at(local), time));
    this.local = local;
    this.time = time;
  }
}
