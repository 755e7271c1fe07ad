import { quantileWithInterval } from '../analysis/quantile.ts';
import { knownNs } from '../results/summary.ts';
import type { Quantile } from './summary.ts';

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
