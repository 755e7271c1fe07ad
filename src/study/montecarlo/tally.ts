// Accumulates the moments and the histogram of one hop's TE over Monte Carlo runs.
import { knownNs } from '../../results/summary.ts';
import { Histogram, type HistogramData } from '../../stats/histogram.ts';
import { Moments, type MomentsData } from '../../stats/moments.ts';
import type { MonteCarloHop } from './schema.ts';

/** Plain data, for a worker's message. */
export interface TeTallyData {
  readonly moments: MomentsData;
  readonly histogram: HistogramData;
}

/** Quantiles come from the fine bins, and the summary gives the coarse ones. */
const FINE_BINS = 1024;
const COARSE_BINS = 64;
const LEAST_BEYOND = 10;

/** The size that `beyond` of the values exceed, taking each bin as evenly filled. */
function sizeExceededBy(beyond: number, { start, width, counts }: HistogramData): number {
  // Edges are multiples of the width, so each bin below zero has a twin above it.
  const folded = new Map<number, number>();
  for (const [i, count] of counts.entries()) {
    const lowNs = Math.abs(start + (i + 0.5) * width) - width / 2;
    folded.set(lowNs, (folded.get(lowNs) ?? 0) + count);
  }
  let left = beyond;
  for (const [lowNs, count] of [...folded].sort(([a], [b]) => b - a)) {
    if (count >= left) return lowNs + width * (1 - left / count);
    left -= count;
  }
  return 0;
}

/** Gathers a hop's TE in constant memory. */
export class TeTally {
  private readonly moments = new Moments();
  private readonly histogram = new Histogram(FINE_BINS);

  add(teNs: number): void {
    this.moments.add(teNs);
    this.histogram.add(teNs);
  }

  merge({ moments, histogram }: TeTallyData): void {
    this.moments.merge(moments);
    this.histogram.merge(histogram);
  }

  data(): TeTallyData {
    return { moments: this.moments, histogram: this.histogram.toJSON() };
  }

  summary(hop: number): MonteCarloHop {
    const { count, mean, sd, min, max, maxAbs } = this.moments;
    const fine = this.histogram.toJSON();
    const coarse = new Histogram(COARSE_BINS);
    coarse.merge(fine);
    const { start, width, counts } = coarse.toJSON();
    const oneIn = (runs: number) =>
      count < LEAST_BEYOND * runs ? null : knownNs(Math.min(maxAbs, sizeExceededBy(count / runs, fine)));
    return {
      hop,
      node: hop,
      samples: count,
      meanNs: count > 0 ? knownNs(mean) : null,
      sdNs: knownNs(sd),
      minNs: knownNs(min),
      maxNs: knownNs(max),
      maxAbsNs: knownNs(maxAbs),
      abs95Ns: oneIn(20),
      abs99Ns: oneIn(100),
      abs999Ns: oneIn(1000),
      histogram: { startNs: start, widthNs: width, counts },
    };
  }
}
