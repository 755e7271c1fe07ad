import { MAX_PEAK_WINDOW_S } from './windows.ts';

const SLOTS = MAX_PEAK_WINDOW_S + 1;

/** NaN only if all the values are. */
export const largestKnown = (values: readonly number[]): number =>
  values.reduce((largest, value) => (value > largest || Number.isNaN(largest) ? value : largest), NaN);

/** The largest value in each of the latest seconds of wall time. NaN values are ignored. */
export class PeakWindow {
  private readonly peaks = new Float64Array(SLOTS);
  private second = -Infinity;

  add(wallS: number, value: number): void {
    const second = Math.floor(wallS);
    if (second > this.second) {
      for (let back = Math.min(second - this.second, SLOTS) - 1; back >= 0; back--) {
        this.peaks[(second - back + SLOTS) % SLOTS] = -Infinity;
      }
      this.second = second;
    }
    const slot = this.second % SLOTS;
    if (value > (this.peaks[slot] as number)) this.peaks[slot] = value;
  }

  /** Covers the current second and `windowS` whole ones before it. NaN if they hold no value. */
  max(wallS: number, windowS: number): number {
    let peak = -Infinity;
    for (let second = Math.max(0, Math.floor(wallS) - windowS); second <= this.second; second++) {
      peak = Math.max(peak, this.peaks[second % SLOTS] as number);
    }
    return peak === -Infinity ? NaN : peak;
  }
}
