// Sliding windows over a live run, in memory that does not grow with time.

import { greatest } from 'd3-array';
import type { Difference } from '../../../results/statistics/clock-differences.ts';
import { Moments } from '../../../stats/moments.ts';

/** cTE is the mean of TE over this much model time. */
export const CTE_WINDOW_S = 60;
/** Extremes cover this much wall time, unless the scrape asks for more with `?window=SECONDS`. */
export const PEAK_WINDOW_S = 5;
export const MAX_PEAK_WINDOW_S = 60;

/** Whether a whole second, with this largest absolute TE, belongs to a fault that is over. */
export type IsSpoiled = (second: number, maxAbsNs: number) => boolean;

/**
 * Statistics of one node's TE over a window of model time that slides in steps of a second. It leaves out the seconds
 * of past faults: one Sync that was 20 ms off would move cTE, and so dTE, by 40 µs for a minute.
 */
export class TeWindow {
  /** Oldest first. */
  private seconds: { readonly second: number; readonly group: Moments }[] = [];
  private secondsLeftOut = 0;
  /** Of every sample that counts. Those of the second in progress always do. */
  all = new Moments();

  add(timeNs: number, teNs: number, isSpoiled?: IsSpoiled): void {
    const second = Math.floor(timeNs / 1e9);
    if (second > (this.seconds.at(-1)?.second ?? -Infinity)) this.slideTo(second, isSpoiled);
    this.seconds.at(-1)?.group.add(teNs);
    this.all.add(teNs);
  }

  /** How many seconds of model time the window holds so far. */
  get spanS(): number {
    return (this.seconds.at(-1)?.second ?? NaN) - (this.seconds[0]?.second ?? NaN) + 1 - this.secondsLeftOut;
  }

  get meanNs(): number {
    return this.all.count > 0 ? this.all.mean : NaN;
  }

  /** The total is merged anew, because subtracting an outlier that leaves the window would leave its rounding behind. */
  private slideTo(second: number, isSpoiled: IsSpoiled | undefined): void {
    while ((this.seconds[0]?.second ?? second) <= second - CTE_WINDOW_S) this.seconds.shift();
    const usual = this.seconds.filter((each) => !isSpoiled?.(each.second, each.group.maxAbs));
    // After a fault that filled the window, only the latest seconds can tell of the present.
    const counted = usual.length > 0 ? usual : this.seconds.slice(1 - PEAK_WINDOW_S);
    this.secondsLeftOut = this.seconds.length - counted.length;
    this.all = new Moments();
    for (const { group } of counted) this.all.merge(group);
    this.seconds.push({ second, group: new Moments() });
  }
}

const SLOTS = MAX_PEAK_WINDOW_S + 1;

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

/** The largest difference between two clocks in each of the latest seconds of wall time. */
export class DifferenceWindow {
  /** Oldest first. */
  private readonly seconds: { readonly second: number; largest: Difference }[] = [];
  /**
   * The latest instant counts at any age, as clocks may be read more rarely than the window. So does the one before it,
   * since some nodes may have yet to report the latest. Newest first.
   */
  private held: Difference[] = [];

  add(wallS: number, difference: Difference): void {
    const second = Math.floor(wallS);
    const latest = this.seconds.at(-1);
    if (latest?.second !== second) this.seconds.push({ second, largest: difference });
    else if (difference.ns > latest.largest.ns) latest.largest = difference;
    if (this.seconds.length > MAX_PEAK_WINDOW_S + 1) this.seconds.shift();
    if (this.held.some(({ timeNs, ns }) => timeNs === difference.timeNs && ns > difference.ns)) return;
    const others = this.held.filter(({ timeNs }) => timeNs !== difference.timeNs);
    this.held = [difference, ...others].sort((a, b) => b.timeNs - a.timeNs).slice(0, 2);
  }

  /** A difference from a clock that no longer runs lasts only as long as the window. */
  holdWhile(runs: (node: number) => boolean): void {
    this.held = this.held.filter(({ nodes }) => nodes.every(runs));
  }

  /** Covers the current second and `windowS` whole ones before it. */
  max(wallS: number, windowS: number): Pick<Difference, 'nodes' | 'ns'> | undefined {
    const recent = this.seconds.filter(({ second }) => second >= Math.floor(wallS) - windowS);
    const most = greatest([...recent.map(({ largest }) => largest), ...this.held], ({ ns }) => ns);
    return most && { nodes: most.nodes, ns: Math.round(most.ns * 1000) / 1000 };
  }
}

/** The speed that a run has held over the peak window, to two digits. It is 1 until there is a span to measure. */
export class SpeedMeter {
  private readonly readings: { readonly modelNs: number; readonly wallS: number }[] = [];

  add(modelNs: number, wallS: number): void {
    this.readings.push({ modelNs, wallS });
    while ((this.readings[1]?.wallS ?? wallS) <= wallS - PEAK_WINDOW_S) this.readings.shift();
  }

  get speed(): number {
    const [first, last] = [this.readings[0], this.readings.at(-1)];
    if (!first || !last || last.wallS === first.wallS) return 1;
    const speed = (last.modelNs - first.modelNs) / 1e9 / (last.wallS - first.wallS);
    return Math.min(1, Number(speed.toPrecision(2)));
  }
}
