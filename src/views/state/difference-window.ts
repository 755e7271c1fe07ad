import type { Difference } from '../../results/clock-differences.ts';
import type { ShownDifference } from './api-types.ts';
import { MAX_PEAK_WINDOW_S } from './windows.ts';

/** The largest difference between two clocks in each of the latest seconds of wall time. */
export class DifferenceWindow {
  /** Oldest first. */
  private readonly seconds: { readonly second: number; largest: Difference }[] = [];

  add(wallS: number, difference: Difference): void {
    const second = Math.floor(wallS);
    const latest = this.seconds.at(-1);
    if (latest?.second !== second) this.seconds.push({ second, largest: difference });
    else if (difference.ns > latest.largest.ns) latest.largest = difference;
    if (this.seconds.length > MAX_PEAK_WINDOW_S + 1) this.seconds.shift();
  }

  /** Covers the current second and `windowS` whole ones before it. */
  max(wallS: number, windowS: number): ShownDifference | undefined {
    const recent = this.seconds.filter(({ second }) => second >= Math.floor(wallS) - windowS);
    const [most] = recent.map(({ largest }) => largest).sort((a, b) => b.ns - a.ns);
    return most && { nodes: most.nodes, ns: Math.round(most.ns * 1000) / 1000 };
  }
}
