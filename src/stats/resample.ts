// Puts unevenly timed samples on the even grid that MTIE, TDEV and Allan deviation need.
import { Room } from './room.ts';
import { type Spacing, spacingOf } from './spacing.ts';

export interface EvenSeries {
  /** NaN where a gap has no sample. */
  readonly values: Float64Array;
  readonly intervalNs: number;
  readonly gaps: number;
  /** The number of NaN values. */
  readonly missing: number;
  /** Samples with no place: those that crowd another, and those beyond a gap too long to hold in memory. */
  readonly leftOut: number;
  /** The most by which one of those differs from the last sample before it that has a place. */
  readonly leftOutBy: number;
}

const MAX_MISSING = 2 ** 23;

/** Gives each sample its place on the grid. Returns what is known of those that have none. */
function place(
  timesNs: ArrayLike<number>,
  values: ArrayLike<number>,
  { intervalNs, gapAboveNs, crowdedBelowNs }: Spacing,
  visit: (at: number, index: number) => void,
): Pick<EvenSeries, 'leftOut' | 'leftOutBy'> {
  let [at, placed, leftOut, leftOutBy, before, beforeNs, lateNs] = [-1, 0, 0, 0, 0, Number.NaN, 0];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    const spacingNs = (timesNs[i] as number) - beforeNs;
    const steps = spacingNs > gapAboveNs ? Math.max(2, Math.round(spacingNs / intervalNs)) : 1;
    // Of samples that come faster than the rest for a while, one is kept for each interval.
    const inBurst = (timesNs[i] as number) - (timesNs[i - 1] as number) < crowdedBelowNs;
    if ((inBurst && spacingNs + lateNs < crowdedBelowNs) || at + steps - placed > MAX_MISSING) {
      leftOut++;
      leftOutBy = Math.max(leftOutBy, Math.abs((values[i] as number) - before));
      continue;
    }
    lateNs = inBurst && placed > 0 ? lateNs + spacingNs - steps * intervalNs : 0;
    at += steps;
    placed++;
    beforeNs = timesNs[i] as number;
    before = values[i] as number;
    visit(at, i);
  }
  return { leftOut, leftOutBy };
}

/**
 * Lays samples on an even grid, each in the place of its time, so that even one lost sample leaves a gap of NaN.
 * No value is made up. Interpolating would clip the peaks that MTIE looks for, and hide a third of the variance of
 * white noise. The price is that jitter in the times, multiplied by the signal's slope, shows as noise.
 *
 * Samples that are not finite count as absent. Undefined without two samples to space.
 */
export function resample(
  timesNs: ArrayLike<number>,
  values: ArrayLike<number>,
  spacing = spacingOf(timesNs, values),
  room = new Room(),
): EvenSeries | undefined {
  if (!spacing) return undefined;
  let [length, gaps, missing, first, last] = [0, 0, 0, 0, 0];
  const unplaced = place(timesNs, values, spacing, (at, index) => {
    if (at === 0) first = index;
    if (at > length) gaps++;
    missing += at - length;
    length = at + 1;
    last = index;
  });
  if (length < 2) return undefined;
  const intervalNs = ((timesNs[last] as number) - (timesNs[first] as number)) / (length - 1);
  const even = room.take(length).fill(Number.NaN);
  place(timesNs, values, spacing, (at, index) => {
    even[at] = values[index] as number;
  });
  return { values: even, intervalNs, gaps, missing, ...unplaced };
}
