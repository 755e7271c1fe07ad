// Streams the data rows of a table as times and values, and counts the rows that it skips.
import { mismatch, refuse } from '../../../support/refusal.ts';
import { refuseChannel, sourceColumnOf } from '../plan.ts';
import type { TimeParser } from '../time-parser.ts';
import { type Column, cellIn, type DecimalMark, placeOf, type ReadOptions, type Row, type Table } from '../types.ts';
import { ALL_UNITS, type Field } from '../values/fields.ts';
import { aNumber, decimalMarkOf, NO_READING, numberIn, splitUnit } from '../values/numbers.ts';
import { unitIn } from '../values/units.ts';
import { RowOrder } from './row-order.ts';
import { type Unread, UnreadText } from './unread.ts';

export interface Tally {
  readonly rows: number;
  /** Rows whose reading is empty, NaN or a word. */
  readonly empty: number;
  /** Banners, events and other lines that are no row of the table. */
  readonly other: number;
  readonly unread: readonly Unread[];
  /** The columns of times, readings and sources. */
  readonly used: readonly Column[];
  readonly newestFirst: boolean;
  /** Lines at which local time jumps by an hour, as it does in spring. */
  readonly hourJumps: readonly number[];
  /** The earliest and the latest time of any row, with a reading or without. */
  readonly startNs: number;
  readonly endNs: number;
  /** For each source whose last rows have no reading: how many. */
  readonly silent: ReadonlyMap<string, number>;
}

/** Instruments that follow SCPI write 9.9e37 for an overload, and 9.91e37 for no reading. */
const OVERLOAD = 9e37;

function valueIn(table: Table, row: Row, field: Field, mark: DecimalMark, options: ReadOptions): number {
  const text = cellIn(row, field.column);
  let number = numberIn(text, mark);
  let unit = field.unitColumn === undefined ? '' : (row.cells[field.unitColumn] ?? '');
  if (Number.isNaN(number)) {
    if (NO_READING.test(text) || !/\d/.test(text) || /^\p{L}{2}/u.test(text)) return Number.NaN;
    const [digits, own] = splitUnit(text);
    [number, unit] = [numberIn(digits, mark), own];
  }
  if (Math.abs(number) > OVERLOAD) return Number.NaN;
  const value = field.toBase(number, unit === '' || options.unit ? field.unit : (unitIn(unit, ALL_UNITS) ?? ''));
  return Number.isNaN(value) ? refuse(placeOf(table, row), mismatch(`a value as ${aNumber(mark)}`, text)) : value;
}

/**
 * Streams the rows of a table. A row that looks like data and cannot be read is refused, and the rest are counted.
 * `visit` gets each row that has a reading. Its time counts from the first row, and falls if the newest row is first.
 * Its channel is empty unless the file mixes sources. `values` has one for each field, or NaN, and is filled again.
 */
export function readReadings(
  table: Table,
  times: TimeParser,
  fields: readonly Field[],
  options: ReadOptions,
  visit: (row: Row, timeNs: number, channel: string, values: readonly number[]) => void,
): Tally {
  const columns = fields.map(({ column }) => column);
  const mark = decimalMarkOf(table, [...columns, ...times.columns], options);
  const sources = sourceColumnOf(table, times.columns, columns, options);
  const unread = new UnreadText(table, times, fields, mark);
  const order = new RowOrder(table, times, options);
  const counts = { rows: 0, empty: 0, other: 0 };
  const silent = new Map<string, number>();
  const values = fields.map(() => 0);
  for (const row of table.rows()) {
    const channel = sources ? cellIn(row, sources) : '';
    const timeNs = times.timeNsOf(row, channel);
    if (Number.isNaN(timeNs) || unread.isCut(row)) {
      unread.checkLine(row, counts.rows > 0);
      counts.other++;
      continue;
    }
    let hasReading = false;
    for (let i = 0; i < fields.length; i++) {
      values[i] = valueIn(table, row, fields[i] as Field, mark, options);
      hasReading ||= !Number.isNaN(values[i]);
    }
    const isKept = options.channel === undefined || channel === options.channel;
    unread.checkRow(row, timeNs, values, hasReading, isKept);
    order.extend(timeNs, hasReading);
    if (!hasReading) {
      counts.empty++;
      if (isKept) silent.set(channel, (silent.get(channel) ?? 0) + 1);
    } else if (isKept) {
      if (silent.size > 0) silent.delete(channel);
      order.check(row, timeNs, channel);
      counts.rows++;
      visit(row, timeNs, channel, values);
    }
  }
  if (counts.rows === 0 && silent.size === 0 && options.channel !== undefined) refuseChannel(table, options);
  const used = [...times.columns, ...columns, ...(sources ? [sources] : [])];
  return { ...counts, ...order.finish(), unread: unread.all, used, silent };
}
