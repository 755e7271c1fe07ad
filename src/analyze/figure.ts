import type { Moments } from '../stats/moments.ts';
import type { Figure } from './types.ts';

/** None if nothing was measured. */
export function figuresOf(name: string, unit: Figure['unit'], { count, mean, sd, min, max }: Moments): Figure[] {
  return count === 0 ? [] : [{ name, unit, count, mean, ...(count > 1 && { sd }), min, max }];
}
