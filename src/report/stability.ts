import { allanDeviation } from '../analysis/allan.ts';
import type { CurvePoint } from '../analysis/curve.ts';
import { mtie } from '../analysis/mtie.ts';
import { resample } from '../analysis/resample.ts';
import { tdev } from '../analysis/tdev.ts';

export type Measure = 'MTIE' | 'TDEV' | 'Allan deviation';

export interface Stability {
  readonly curves: Readonly<Record<Measure, readonly CurvePoint[]>>;
  readonly gaps: number;
  /** The record was longer than the part used. */
  readonly shortened: boolean;
}

export function stabilityOf(timesNs: number[], valuesNs: number[], shortened: boolean): Stability | undefined {
  const even = resample(timesNs, valuesNs);
  if (!even) return undefined;
  const { values, intervalNs, gaps } = even;
  const curves = {
    MTIE: mtie(values, intervalNs),
    TDEV: tdev(values, intervalNs),
    'Allan deviation': allanDeviation(values, intervalNs),
  };
  return { curves, gaps, shortened };
}
