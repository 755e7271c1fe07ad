import { counted } from '../../counted.ts';
import type { Clock } from './clock.ts';
import { labelOf } from './columns.ts';
import type { Field } from './fields.ts';
import type { Tally } from './readings.ts';
import type { ReadOptions, Table } from './types.ts';

const SPAN_UNITS = [
  [2 * 86_400, 86_400, 'd'],
  [7200, 3600, 'h'],
] as const;

export function spanText(spanS: number): string {
  const [, unitS, unit] = SPAN_UNITS.find(([leastS]) => spanS >= leastS) ?? [0, 1, 's'];
  return `${Number((spanS / unitS).toPrecision(6))} ${unit}`;
}

/** Such as `3 rows over 1200 s, with times from "Date" and "Time", and values from "Temp (C)" in C`. */
export function describeReading(
  table: Table,
  clock: Clock,
  fields: readonly Field[],
  rows: number,
  spanS: number,
): string {
  const labels = [...new Set(clock.columns.map((column) => labelOf(table, column)))].join(' and ');
  const times = clock.countsRows ? 'evenly spaced' : `times from ${labels} ${clock.manner}`.trim();
  const values = fields.map(({ column, unit }) => `${labelOf(table, column)} in ${unit}`).join(' and ');
  return `${counted(rows, 'row')} over ${spanText(spanS)}; ${times}; values from ${values}`;
}

export function skippedNotes({ empty, other }: Pick<Tally, 'empty' | 'other'>): string[] {
  const skipped = [
    ...(empty > 0 ? [`${counted(empty, 'row')} with no reading`] : []),
    ...(other > 0 ? [`${counted(other, 'line')} of other text`] : []),
  ];
  return skipped.length > 0 ? [`Skipped ${skipped.join(' and ')}.`] : [];
}

/** What was left out or may mislead, in whole sentences. */
export function tallyNotes({ newestFirst, hourJumps, ...tally }: Tally, { nameOf }: ReadOptions): string[] {
  return [
    ...skippedNotes(tally),
    ...(newestFirst ? ['The newest row is first, so the rows were taken in reverse.'] : []),
    ...hourJumps
      .slice(0, 1)
      .map((line) => `An hour is missing at line ${line}. If summer time began there, set ${nameOf('interval')}.`),
  ];
}
