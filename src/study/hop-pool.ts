import { Moments } from '../analysis/moments.ts';
import { type HopSummary, knownNs } from '../results/summary.ts';
import { Maxima } from './maxima.ts';
import type { StudyHop } from './summary.ts';

export const larger = (a: number | null, b: number | null): number | null => (a === null || (b ?? a) > a ? b : a);

const MAXIMA = [
  'maxAbsNs',
  'filteredMaxAbsNs',
  'dteMaxAbsNs',
  'clockErrorMaxAbsNs',
  'offsetMaxAbsNs',
  'targetErrorMaxAbsNs',
  'maxOutstandingSyncs',
] as const;

/** Replications of earlier versions lack these, and so does their pool. */
const LATER_MAXIMA = [
  'holdoverErrorMaxAbsNs',
  'holdoverFilteredMaxAbsNs',
  'startUpClockErrorMaxAbsNs',
  'stepMaxAbsNs',
] as const;

/** Pools one node at one hop over replications. */
export class HopPool {
  private readonly total: { -readonly [Key in keyof HopSummary]: HopSummary[Key] };
  private readonly maxima: Maxima;
  private readonly filteredMaxima: Maxima;
  private worstSeed: number | null = null;
  private cteMaxAbsNs: number | null = null;
  private readonly te = new Moments();
  /** The sum of squares about each replication's own mean. */
  private dteSquaresNs2 = 0;

  constructor(first: HopSummary, replications: number) {
    this.total = { ...first, samples: 0, holdoverSamples: 0, maxAbsNs: null };
    this.maxima = new Maxima(replications);
    this.filteredMaxima = new Maxima(replications);
  }

  add(hop: HopSummary, seed: number): void {
    const { total } = this;
    if (larger(total.maxAbsNs, hop.maxAbsNs) !== total.maxAbsNs) this.worstSeed = seed;
    for (const key of MAXIMA) total[key] = larger(total[key], hop[key]);
    for (const key of LATER_MAXIMA) if (key in hop) total[key] = larger(total[key] ?? null, hop[key] ?? null);
    total.samples += hop.samples;
    total.holdoverSamples += hop.holdoverSamples;
    this.maxima.add(hop.maxAbsNs);
    this.filteredMaxima.add(hop.filteredMaxAbsNs);
    if (hop.meanNs === null) return;

    this.cteMaxAbsNs = larger(this.cteMaxAbsNs, Math.abs(hop.meanNs));
    const squares = (hop.sdNs ?? 0) ** 2 * (hop.samples - 1);
    this.dteSquaresNs2 += squares;
    this.te.merge({ count: hop.samples, mean: hop.meanNs, squares, min: hop.minNs ?? 0, max: hop.maxNs ?? 0 });
  }

  summary(): StudyHop {
    const { te, maxima, filteredMaxima } = this;
    return {
      ...this.total,
      meanNs: te.count > 0 ? knownNs(te.mean) : null,
      sdNs: knownNs(te.sd),
      minNs: knownNs(te.min),
      maxNs: knownNs(te.max),
      replications: maxima.count,
      worstSeed: this.worstSeed,
      cteMaxAbsNs: this.cteMaxAbsNs,
      dteSdNs: knownNs(Math.sqrt(this.dteSquaresNs2 / (te.count - maxima.count))),
      meanMaxAbsNs: maxima.meanNs,
      meanFilteredMaxAbsNs: filteredMaxima.meanNs,
      quantile: maxima.quantile(),
      filteredQuantile: filteredMaxima.quantile(),
    };
  }
}
