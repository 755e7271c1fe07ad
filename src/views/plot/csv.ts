// Exports the visible points of a plot as CSV.
import { csvText } from '../../results/text/csv.ts';
import type { PlotFrame } from './frame.ts';
import type { Axis, AxisRange } from './spec.ts';

const heading = ({ label, unit }: Axis) => (unit ? `${label} (${unit})` : label);
const cell = ({ names }: Axis, value: number | null | undefined) =>
  value === null || value === undefined ? '' : (names?.[Math.round(value)] ?? value);

/** Whether any of the stretch from `a` to `b` lies in the range. */
const reaches = ([low, high]: AxisRange = [-Infinity, Infinity], a: number, b = a): boolean =>
  Math.max(a, b) >= low && Math.min(a, b) <= high;

/** A row for each point in view, and each bar or band with a part in view. A row with no value is a gap. */
export function plotCsv({ spec: { x, y, caption, source }, view: { zoom }, shown }: PlotFrame): string {
  const hasBand = shown.some(({ style }) => style === 'band');
  const header = ['series', heading(x), heading(y) || 'name', ...(hasBand ? ['upper edge'] : [])];
  const rows = shown.flatMap(({ label = y.label, style, points }) =>
    points
      .filter(([at]) => reaches(zoom?.x ?? x.range, at, style === 'bars' ? 0 : at))
      .filter(([, value, upper]) => value === null || reaches(zoom?.y, value, upper ?? value))
      .map(([at, value, upper]) => [label, cell(x, at), cell(y, value), ...(hasBand ? [cell(y, upper)] : [])]),
  );
  const more = [...(source ? [['input', source]] : []), ...(caption ? [[caption, '']] : [])];
  return csvText([header, ...rows].map((row, i) => [...row, ...more.map((column) => column[i && 1] ?? '')]));
}
