// Estimates a series' sampling interval, and how long a spacing must be to count as a gap.
import { quantileOf } from './quantile.ts';

/** How the samples of a record are spaced. */
export interface Spacing {
  /** The mean time from a sample to the next, where none is missing. */
  readonly intervalNs: number;
  /** A longer spacing has lost at least one sample. */
  readonly gapAboveNs: number;
  /** A shorter spacing belongs to a burst, or a repeated sample. Zero where jitter alone bunches the samples. */
  readonly crowdedBelowNs: number;
}

/** Enough spacings to judge the rest by. */
const SURVEYED = 50_000;

function forEachSpacing(timesNs: ArrayLike<number>, values: ArrayLike<number>, visit: (ns: number) => void): void {
  for (let i = 0, beforeNs = Number.NaN; i < timesNs.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    const timeNs = timesNs[i] as number;
    if (timeNs < beforeNs) throw new RangeError(`Times must not decrease, got ${timeNs} ns after ${beforeNs} ns`);
    if (timeNs >= beforeNs) visit(timeNs - beforeNs);
    beforeNs = timeNs;
  }
}

function boundsOf(sortedNs: Float64Array): Omit<Spacing, 'intervalNs'> {
  const [shortNs, medianNs] = [quantileOf(sortedNs, 0.05), quantileOf(sortedNs, 0.5)];
  const within = (low: number, high: number) => sortedNs.filter((ns) => ns >= low * shortNs && ns < high * shortNs);
  const single = within(0.5, 1.5);
  // Steady samples lie one interval apart, or two or more, and hardly ever one and a half. That holds at any loss.
  if (medianNs < 20 * shortNs && within(1.35, 1.65).length < single.length / 10) {
    const usualNs = single[single.length >> 1] as number;
    return { gapAboveNs: 1.5 * usualNs, crowdedBelowNs: 0.6 * usualNs };
  }
  // Otherwise a gap must stand out from the jitter, by four deviations. Those come from the short side, where losses
  // play no part. A loss that hides in so much jitter moves a sample little further than the jitter does.
  const deviationNs = medianNs - quantileOf(sortedNs, 0.16);
  return { gapAboveNs: Math.max(1.5 * medianNs, medianNs + 4 * deviationNs), crowdedBelowNs: 0 };
}

/** Samples that are not finite count as absent. Undefined unless most samples have a time of their own. */
export function spacingOf(timesNs: ArrayLike<number>, values: ArrayLike<number>): Spacing | undefined {
  if (timesNs.length !== values.length) {
    throw new RangeError(`Expected a value for each of ${timesNs.length} times, got ${values.length}`);
  }
  const surveyedNs: number[] = [];
  // Steps of the golden ratio sample the record evenly, and cannot alias with a periodic pattern of losses.
  let pick = 0;
  forEachSpacing(timesNs, values, (ns) => {
    pick += pick < 0.3819660113 ? 0.6180339887 : -0.3819660113;
    if (pick * timesNs.length < SURVEYED) surveyedNs.push(ns);
  });
  const bounds = boundsOf(Float64Array.from(surveyedNs).sort());
  let [sumNs, count] = [0, 0];
  forEachSpacing(timesNs, values, (ns) => {
    if (ns < bounds.crowdedBelowNs || ns > bounds.gapAboveNs) return;
    sumNs += ns;
    count++;
  });
  return sumNs > 0 ? { intervalNs: sumNs / count, ...bounds } : undefined;
}

/**
 * The local interval around the spacing that ends at sample `i`. It takes two long spacings to show a longer interval,
 * or two neighbouring gaps would hide each other.
 */
export function nearbySpacingNs(timesNs: Float64Array, i: number): number {
  const spacingNs = (at: number) => (timesNs[at] as number) - (timesNs[at - 1] as number) || 0;
  return [i - 2, i - 1, i + 1, i + 2].map(spacingNs).sort((a, b) => b - a)[1] as number;
}
