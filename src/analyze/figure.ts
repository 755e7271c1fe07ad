// Builds a row of summary statistics for a quantity that is not a time series, such as a rate ratio.
import type { Moments } from '../stats/moments.ts';
import type { Figure } from './types.ts';

/** One row, or an empty list if nothing was measured. */
export function figuresOf(name: string, unit: Figure['unit'], { count, mean, sd, min, max }: Moments): Figure[] {
  return count === 0 ? [] : [{ name, unit, count, mean, ...(count > 1 && { sd }), min, max }];
}
