// The notes that tell the user how a table was read, and which rows and columns were left out.
import { counted } from '../../support/text.ts';
import { isBlank, isIndex, labelsOf } from './columns.ts';
import type { Tally } from './readings/readings.ts';
import type { TimeParser } from './time-parser.ts';
import type { Column, ReadOptions, Table } from './types.ts';
import type { Field } from './values/fields.ts';

const SPAN_UNITS = [
  [2 * 86_400, 86_400, 'd'],
  [7200, 3600, 'h'],
] as const;

export function spanText(spanS: number): string {
  const [, unitS, unit] = SPAN_UNITS.find(([leastS]) => spanS >= leastS) ?? [0, 1, 's'];
  return `${Number((spanS / unitS).toPrecision(6))} ${unit}`;
}

/** Such as `3 rows over 1200 s; times from "Date" and "Time"; values from "Temp (C)" in C`. */
export function describeReading(parser: TimeParser, fields: readonly Field[], rows: number, spanS: number): string {
  const labels = [...new Set(parser.columns.map(({ label }) => label))].join(' and ');
  const times = parser.countsRows ? 'evenly spaced' : `times from ${labels} ${parser.manner}`.trim();
  const values = fields.map(({ column, unit }) => `${column.label} in ${unit}`).join(' and ');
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

const REMARK_HEADING = /^$|comment|note|remark|event|message/i;

/** Names each column that holds numbers, or was meant to, and was not `used`, so that none is passed over in silence. */
export function unusedNotes(table: Table, used: readonly Column[], apt: RegExp, options: ReadOptions): string[] {
  const unused = table.columns.filter((column) => {
    const { heading, cells, numbers } = column;
    const awaitsReadings = isBlank(column) && (cells.length > 0 || !REMARK_HEADING.test(heading));
    return !used.includes(column) && !isIndex(column) && (numbers.length > 0 || awaitsReadings || apt.test(heading));
  });
  if (unused.length === 0 || options.column !== undefined) return [];
  const advice = `To read ${unused.length === 1 ? 'it' : 'one'}, set ${options.nameOf('column')} to its heading or number.`;
  return [`Did not read ${labelsOf(unused)}. ${advice}`];
}
