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
  // A late Follow_Up puts its Sync's row after later ones.
  const order = Uint32Array.from(timesNs.keys()).sort((a, b) => (timesNs[a] ?? 0) - (timesNs[b] ?? 0));
  const sorted = (values: number[]) => Float64Array.from(order, (i) => values[i] ?? Number.NaN);
  const even = resample(sorted(timesNs), sorted(valuesNs));
  if (!even) return undefined;
  const { values, intervalNs, gaps } = even;
  const curves = {
    MTIE: mtie(values, intervalNs),
    TDEV: tdev(values, intervalNs),
    'Allan deviation': allanDeviation(values, intervalNs),
  };
  return { curves, gaps, shortened };
}
