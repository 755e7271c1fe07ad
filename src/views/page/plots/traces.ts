// Turns a node's samples into the lines of the live page's plots.
import type { SampleRow } from '../../../hosts/live/state/api-types.ts';
import { spacingOf } from '../../../stats/spacing.ts';
import type { PlotPoint } from '../../plot/spec.ts';

/** Each quantity's column in a `SampleRow`, and the measure whose limit holds it. */
export const QUANTITIES = {
  dTE: { column: 2, measure: undefined },
  TE: { column: 1, measure: 'te' },
  'Filtered TE': { column: 3, measure: 'filtered' },
  'Clock error': { column: 4, measure: 'clock' },
  Offset: { column: 5, measure: undefined },
} as const;
export type PlottedQuantity = keyof typeof QUANTITIES;

type TimedRow = readonly [timeS: number, ...values: unknown[]];

/** A line through the rows, which breaks where `value` is unknown and where rows are more than `gapS` apart. */
export function lineOf<Row extends TimedRow>(
  rows: readonly Row[],
  gapS: number,
  value: (row: Row) => number | null | undefined,
): PlotPoint[] {
  const points: PlotPoint[] = [];
  for (const [i, row] of rows.entries()) {
    const [timeS, beforeS, y] = [row[0], rows[i - 1]?.[0] ?? Infinity, value(row) ?? null];
    const isOpen = () => typeof points.at(-1)?.[1] === 'number';
    if (timeS - beforeS > gapS && isOpen()) points.push([(timeS + beforeS) / 2, null]);
    if (y !== null || isOpen()) points.push([timeS, y]);
  }
  return points;
}

const isHoldover = ([, , , , , offsetNs, , holdover]: SampleRow) =>
  holdover === undefined ? offsetNs === null : holdover === 1;

/** One node's lines: the quantity while it has Syncs, and its clock error while it has none. One lost Sync is a gap. */
export function traceOf(rows: readonly SampleRow[], quantity: PlottedQuantity) {
  const timesNs = rows.map(([timeS]) => timeS * 1e9);
  const gapS = (spacingOf(timesNs, timesNs)?.gapAboveNs ?? Infinity) / 1e9;
  return {
    synced: lineOf(rows, gapS, (row) => (isHoldover(row) ? null : row[QUANTITIES[quantity].column])),
    holdover: lineOf(rows, gapS, (row) => (isHoldover(row) ? row[QUANTITIES['Clock error'].column] : null)),
  };
}
