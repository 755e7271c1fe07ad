// Makes a series of phase from readings of frequency, in a table or a log.
import { integrated } from '../../stats/integrate.ts';
import type { Series } from '../../stats/series.ts';
import type { SeriesBuilder } from '../../stats/series-builder.ts';

/** Phase is frequency times time, so a doubt about the times is one about every value too. */
export const phaseFromFrequency = (
  name: string,
  readings: SeriesBuilder,
  originNs: number,
  { times, values = times }: NonNullable<Series['assumed']>,
): Series => ({
  name: `phase from ${name}`,
  quantity: 'phase',
  ...integrated(readings, originNs),
  assumed: { times, values },
});
