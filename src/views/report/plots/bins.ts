// Bins for a histogram that suit the values' own resolution.
import { extent, sum } from 'd3-array';
import { Histogram, type HistogramData } from '../../../stats/histogram.ts';

const MAX_BINS = 80;
/** With this many levels a bin holds over fifty, so that one more or less does not show. */
const MAX_LEVELS = 4096;

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/**
 * Values often lie on a grid, such as whole nanoseconds or a clock's ticks. Each bin is then a whole number of its steps,
 * as a narrower one would stand alone and too high, and any other would hold now more levels and now fewer.
 */
export class Bins {
  private readonly any = new Histogram(MAX_BINS);
  /** Counts by the value in picoseconds, until there are too many. */
  private readonly levels = new Map<number, number>();

  add(ns: number): void {
    this.any.add(ns);
    const ps = Math.round(ns * 1e3);
    if (Number.isFinite(ps) && this.levels.size < MAX_LEVELS) this.levels.set(ps, (this.levels.get(ps) ?? 0) + 1);
  }

  toJSON(): HistogramData {
    if (this.levels.size === 0 || this.levels.size === MAX_LEVELS) return this.any.toJSON();
    const [low = 0, high = 0] = extent(this.levels.keys());
    // A constant has no grid, and gets a bin of 1 ns.
    const step = [...this.levels.keys()].reduce((divisor, ps) => commonDivisor(ps - low, divisor), 0) || 1e3;
    // Few samples get few bins, or most of those would be empty.
    const bins = Math.min(MAX_BINS, Math.ceil(Math.sqrt(sum(this.levels.values()))));
    const width = step * Math.ceil((high - low + step) / step / bins);
    const counts = new Array<number>(Math.floor((high - low) / width) + 1).fill(0);
    for (const [ps, count] of this.levels) (counts[Math.floor((ps - low) / width)] as number) += count;
    return { start: (low - step / 2) / 1e3, width: width / 1e3, counts };
  }
}
