import { Moments } from '../../analysis/moments.ts';

/** Some Monte Carlo runs in their order, or the Syncs of one simulation with their times of arrival. */
interface Batch {
  readonly errorsNs: ArrayLike<number>;
  readonly timesNs?: readonly number[];
}

/** One node's errors. Two variants make the same random draws for the same run, or for the Sync of the same time. */
export type Series = readonly Batch[];

/**
 * For each error of a batch, that of the same Sync in another, or NaN. Syncs are matched by time, because a variant
 * that starts sooner numbers them otherwise. Taking away an asymmetry or a queue moves them a little.
 */
function partnersNs({ timesNs }: Batch, other: Batch): ArrayLike<number> {
  const otherTimesNs = other.timesNs;
  if (!timesNs || !otherTimesNs) return other.errorsNs;
  const toleranceNs = ((timesNs.at(-1) ?? 0) - (timesNs[0] ?? 0)) / timesNs.length / 4;
  let nearest = 0;
  return timesNs.map((timeNs) => {
    const distanceNs = (index: number) => Math.abs((otherTimesNs[index] ?? Infinity) - timeNs);
    while (nearest + 1 < otherTimesNs.length && distanceNs(nearest + 1) <= distanceNs(nearest)) nearest++;
    return distanceNs(nearest) <= toleranceNs ? (other.errorsNs[nearest] as number) : Number.NaN;
  });
}

/** Of a series, or of its difference from another, Sync by Sync. */
export function momentsOf(series: Series, less?: Series): Moments {
  const moments = new Moments();
  for (const [index, batch] of series.entries()) {
    const othersNs = less && partnersNs(batch, less[index] ?? { errorsNs: [] });
    for (let i = 0; i < batch.errorsNs.length; i++) {
      const ns = (batch.errorsNs[i] as number) - (othersNs ? (othersNs[i] ?? Number.NaN) : 0);
      if (!Number.isNaN(ns)) moments.add(ns);
    }
  }
  return moments;
}
