export interface EvenSeries {
  /** NaN where a gap has no sample. */
  readonly values: Float64Array;
  readonly intervalNs: number;
  readonly gaps: number;
  /** The number of NaN values. */
  readonly missing: number;
}

/**
 * Lays samples that came at uneven times on an even grid, in their order, one to a place, at their mean spacing.
 * No value is made up or dropped. Interpolating would clip the peaks that MTIE looks for, and hide a third of the
 * variance of white noise. The price is that jitter in the times, multiplied by the signal's slope, shows as noise.
 *
 * A spacing above `maxGapNs` is a gap, and keeps its length as NaN values. By default that is 2.5 times the spacing
 * that nine in ten stay within. Samples that are not finite count as absent. Undefined without two samples to space.
 */
export function resample(
  timesNs: ArrayLike<number>,
  values: ArrayLike<number>,
  maxGapNs?: number,
): EvenSeries | undefined {
  if (timesNs.length !== values.length) {
    throw new RangeError(`Expected a value for each of ${timesNs.length} times, got ${values.length}`);
  }
  const known = Float64Array.from(values).filter(Number.isFinite);
  const knownNs = Float64Array.from(timesNs).filter((_, i) => Number.isFinite(values[i]));
  const spacingsNs = knownNs.subarray(1).map((timeNs, i) => {
    const beforeNs = knownNs[i] as number;
    if (!(timeNs >= beforeNs)) throw new RangeError(`Times must not decrease, got ${timeNs} ns after ${beforeNs} ns`);
    return timeNs - beforeNs;
  });
  const limitNs = maxGapNs ?? 2.5 * (spacingsNs.toSorted()[Math.floor(0.9 * (spacingsNs.length - 1))] ?? 0);
  const usualNs = spacingsNs.filter((spacingNs) => spacingNs <= limitNs);
  const intervalNs = usualNs.reduce((sum, spacingNs) => sum + spacingNs, 0) / usualNs.length;
  if (!(intervalNs > 0)) return undefined;

  const steps = spacingsNs.map((ns) => (ns > limitNs ? Math.max(2, Math.round(ns / intervalNs)) : 1));
  const even = new Float64Array(steps.reduce((sum, step) => sum + step, 1)).fill(Number.NaN);
  for (let i = 0, place = 0; i < known.length; place += steps[i++] ?? 0) even[place] = known[i] as number;
  return { values: even, intervalNs, gaps: spacingsNs.length - usualNs.length, missing: even.length - known.length };
}
