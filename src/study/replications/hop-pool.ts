// Pools one hop's statistics over a study's replications.

import { greatest } from 'd3-array';
import { type HopExtreme, worstOf } from '../../results/extremes.ts';
import { type HopSummary, knownNs } from '../../results/summary.ts';
import { Moments } from '../../stats/moments.ts';
import { quantileWithInterval } from '../../stats/quantile.ts';
import type { Quantile, StudyHop } from './summary.ts';

const QUANTILE = 0.95;
const CONFIDENCE = 0.99;

/** The fewest that give the quantile a confidence interval. */
export const ENOUGH_REPLICATIONS = quantileWithInterval([], QUANTILE, CONFIDENCE).needed;

/** The replications' maxima at one hop. Only the largest are kept, as the quantile and its interval lie among them. */
export class Maxima {
  count = 0;
  private sumNs = 0;
  /** Ascending. */
  private readonly largestNs: number[] = [];
  private readonly kept: number;

  constructor(replications: number) {
    // The interval's lower bound lies 2.6 deviations of the binomial, 0.56 sqrt(n), below the quantile's rank.
    this.kept = Math.ceil((1 - QUANTILE) * replications + Math.sqrt(replications)) + 4;
  }

  add(ns: number | null): void {
    if (ns === null) return;
    this.count++;
    this.sumNs += ns;
    const { largestNs } = this;
    if (largestNs.length === this.kept && ns <= (largestNs[0] ?? 0)) return;
    largestNs.splice(largestNs.findLastIndex((other) => other <= ns) + 1, 0, ns);
    if (largestNs.length > this.kept) largestNs.shift();
  }

  get meanNs(): number | null {
    return knownNs(this.sumNs / this.count);
  }

  quantile(): Quantile {
    // Zeros stand for the dropped values, which matter only by their number.
    const valuesNs = new Float64Array(this.count);
    valuesNs.set(this.largestNs, this.count - this.largestNs.length);
    const { value, interval } = quantileWithInterval(valuesNs, QUANTILE, CONFIDENCE);
    return value === undefined
      ? null
      : { valueNs: value, lowNs: interval?.low ?? null, highNs: interval?.high ?? null };
  }
}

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

/** As a limit judges it, so with start-up and holdover. */
export const clockErrorNs = (hop: HopExtreme): number | null => worstOf({ hops: [hop] }, 'clock').maxAbsNs;

export const worstClockHop = <Hop extends HopExtreme>(hops: readonly Hop[]): Hop | undefined =>
  greatest(hops, (hop) => clockErrorNs(hop) ?? Number.NaN);

const STACK_MEANS = ['clockErrorMeanNs', 'offsetMeanNs', 'pathDelayMeanNs'] as const;

/** The clock error in the place of TE, for a network whose stacks have none. */
class ClockPool {
  private readonly maxima: Maxima;
  private worst: { readonly ns: number; readonly seed: number } | undefined;
  private readonly moments = {
    clockErrorMeanNs: new Moments(),
    offsetMeanNs: new Moments(),
    pathDelayMeanNs: new Moments(),
  };

  constructor(replications: number) {
    this.maxima = new Maxima(replications);
  }

  add(hop: HopSummary, seed: number): void {
    const ns = clockErrorNs(hop);
    this.maxima.add(ns);
    if (ns !== null && ns > (this.worst?.ns ?? -1)) this.worst = { ns, seed };
    for (const key of STACK_MEANS) {
      const mean = hop[key] ?? null;
      const squares = key === 'clockErrorMeanNs' ? (hop.clockErrorSdNs ?? 0) ** 2 * (hop.samples - 1) : 0;
      if (mean !== null) this.moments[key].merge({ count: hop.samples, mean, squares, min: mean, max: mean });
    }
  }

  summary(isStack: boolean): Partial<StudyHop> {
    const { maxima, moments } = this;
    const means = STACK_MEANS.map((key) => [key, moments[key].count > 0 ? knownNs(moments[key].mean) : null]);
    return {
      ...(isStack && {
        ...Object.fromEntries(means),
        clockErrorSdNs: knownNs(moments.clockErrorMeanNs.sd),
        replications: maxima.count,
      }),
      clockErrorWorstSeed: this.worst?.seed ?? null,
      meanClockErrorMaxAbsNs: maxima.meanNs,
      clockErrorQuantile: maxima.quantile(),
    };
  }
}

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
  private readonly clock: ClockPool | undefined;

  constructor(first: HopSummary, replications: number, measure: 'te' | 'clock' = 'te') {
    if (first.stack || measure === 'clock') this.clock = new ClockPool(replications);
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
    this.clock?.add(hop, seed);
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
      ...this.clock?.summary(this.total.stack !== undefined),
    };
  }
}
