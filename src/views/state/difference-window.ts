import type { Difference } from '../../results/clock-differences.ts';
import type { ShownDifference } from './api-types.ts';
import { MAX_PEAK_WINDOW_S } from './windows.ts';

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
    const others = this.held.filter(({ timeNs }) => timeNs !== difference.timeNs);
    this.held = [difference, ...others].sort((a, b) => b.timeNs - a.timeNs).slice(0, 2);
  }

  /** A difference from a clock that no longer runs lasts only as long as the window. */
  holdWhile(runs: (node: number) => boolean): void {
    this.held = this.held.filter(({ nodes }) => nodes.every(runs));
  }

  /** Covers the current second and `windowS` whole ones before it. */
  max(wallS: number, windowS: number): ShownDifference | undefined {
    const recent = this.seconds.filter(({ second }) => second >= Math.floor(wallS) - windowS);
    const [most] = [...recent.map(({ largest }) => largest), ...this.held].sort((a, b) => b.ns - a.ns);
    return most && { nodes: most.nodes, ns: Math.round(most.ns * 1000) / 1000 };
  }
}
