// Quantiles of a set of values, with distribution-free confidence intervals.

export interface QuantileEstimate {
  /** The smallest value that the given share of all values do not exceed. Undefined with no values. */
  readonly value: number | undefined;
  /** Undefined when there are fewer values than `needed`. */
  readonly interval: { readonly low: number; readonly high: number } | undefined;
  readonly count: number;
  /** The fewest values that give an interval: 104 for the 0.95 quantile at 99%. */
  readonly needed: number;
}

/**
 * A quantile of independent values, with a confidence interval that holds whatever their distribution.
 * The number of values below the true quantile is binomial, so two order statistics bound it. Each bound is wrong with
 * a probability of at most (1 - confidence) / 2.
 */
export function quantileWithInterval(values: ArrayLike<number>, share = 0.95, confidence = 0.99): QuantileEstimate {
  if (!(share > 0 && share < 1 && confidence > 0 && confidence < 1)) {
    throw new RangeError(`The share and the confidence must be between 0 and 1, got ${share} and ${confidence}`);
  }
  const sorted = Float64Array.from(values).sort();
  const count = sorted.length;
  if (Number.isNaN(sorted.at(-1))) throw new RangeError('A quantile needs numbers, got NaN');
  const risk = (1 - confidence) / 2;
  const low = sorted[rankBelow(count, share, risk) - 1];
  const high = sorted[count - rankBelow(count, 1 - share, risk)];
  return {
    // A product that should be whole can round to just above, as 0.07 × 100 does.
    value: sorted[Math.ceil(share * count * (1 - 1e-15)) - 1],
    interval: low === undefined || high === undefined ? undefined : { low, high },
    count,
    needed: Math.ceil(Math.log(risk) / Math.log(Math.max(share, 1 - share))),
  };
}

/** A quantile of sorted values, taking the lower of two neighbours. 0 if there are none. */
export const quantileOf = (sorted: ArrayLike<number>, share: number): number =>
  sorted[Math.floor(share * (sorted.length - 1))] ?? 0;

/** The largest r for which P(B < r) ≤ risk, where B is binomial. In logarithms, as the first terms underflow. */
function rankBelow(count: number, share: number, risk: number): number {
  let logTerm = count * Math.log1p(-share);
  let rank = 0;
  for (let total = Math.exp(logTerm); total <= risk; total += Math.exp(logTerm)) {
    logTerm += Math.log(((count - rank) * share) / ((rank + 1) * (1 - share)));
    rank++;
  }
  return rank;
}
