// Exports the visible points of a plot as CSV.
import { csvText } from '../../results/text/csv.ts';
import type { PlotFrame } from './frame.ts';
import type { Axis } from './spec.ts';

const heading = ({ label, unit }: Axis) => (unit ? `${label} (${unit})` : label);
const cell = ({ names }: Axis, value: number | null | undefined) =>
  value === null || value === undefined ? '' : (names?.[Math.round(value)] ?? value);

/** A row for each point in view. A row with no value is a gap. */
export function plotCsv({ spec: { x, y, caption }, view, shown }: PlotFrame): string {
  const [low, high] = view.zoom?.x ?? x.range ?? [-Infinity, Infinity];
  const hasBand = shown.some(({ style }) => style === 'band');
  const header = ['series', heading(x), heading(y) || 'name', ...(hasBand ? ['upper edge'] : [])];
  const rows = shown.flatMap(({ label = y.label, points }) =>
    points
      .filter(([at]) => at >= low && at <= high)
      .map(([at, value, upper]) => [label, cell(x, at), cell(y, value), ...(hasBand ? [cell(y, upper)] : [])]),
  );
  return csvText([caption ? [...header, caption] : header, ...rows.map((row) => (caption ? [...row, ''] : row))]);
}
