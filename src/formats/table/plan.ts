// Decides which columns of a table hold the times, the readings and the names of their sources.
import { mismatch, refuse } from '../../support/refusal.ts';
import { columnNamed, hasNumbers, isIndex, namesSources } from './columns.ts';
import { findTimes } from './find-times.ts';
import { isTimeHeading } from './heading.ts';
import { numberParser } from './number-times.ts';
import { checkWidth } from './readings/unread.ts';
import { looksLikeSources } from './released/guesses.ts';
import type { TimeParser } from './time-parser.ts';
import { type Column, cellIn, type ReadOptions, type Row, type Table } from './types.ts';
import { NO_READING } from './values/numbers.ts';

/** Which columns of a table hold what. */
export interface Plan {
  /** Undefined if the file has no times. */
  readonly times: TimeParser | undefined;
  /** Each column of numbers that is not a time, a row number or a channel. */
  readonly candidates: readonly Column[];
  /** Those of them that may be the readings. */
  readonly values: readonly Column[];
}

/** Lines such as 20,5 may be one column with a decimal comma. A first column that mostly rises is taken for times. */
function checkNotOneColumn({ delimiter, headings, sample, columns, place }: Table, options: ReadOptions): void {
  const isSplitNumber = ({ cells }: Row) => /^[-+]?\d+,\d+(e[-+]?\d+)?$/i.test(cells.join());
  if (delimiter !== ',' || headings.length > 0 || options.decimal || !sample.every(isSplitNumber)) return;
  const steps = columns[0]?.steps ?? [];
  if (options.intervalNs === undefined && steps.filter((step) => step > 0).length >= steps.length / 2) return;
  const reason = 'the comma could part two columns, or be a decimal mark';
  refuse(place, `${reason}. Set ${options.nameOf('decimal')} to point or comma`);
}

function candidatesOf({ columns, headings, sample }: Table, times: readonly Column[], apt: RegExp): Column[] {
  const indexes = times.map(({ index }) => index);
  const last = columns.findLast(({ cells }) => cells.length > 0);
  return columns.filter((column) => {
    const { index, heading, numbers, steps, isWhole, isLate } = column;
    if (!hasNumbers(column) || times.includes(column) || (namesSources(column) && column !== last)) return false;
    // Before the times, a row number or a channel.
    const isLabel = index < Math.min(...indexes) && (isIndex(column) || (isWhole && !steps.some(Boolean)));
    if (times.length > 0 && !apt.test(heading) && (isLabel || isTimeHeading(heading))) return false;
    // With no heading, a column that most rows lack is a word of some event.
    return headings.length > 0 || numbers.length > sample.length / 2 || isLate || index === (indexes.at(-1) ?? -1) + 1;
  });
}

/**
 * Treats a time column that is only a row number as times only if an interval is given. Numbers that never go up by one
 * are no row numbers, even under the heading "n".
 */
function unlessRowNumbers(table: Table, times: TimeParser, options: ReadOptions): TimeParser | undefined {
  const [{ intervalNs, timeColumn, timeUnit }, [column, ...rest]] = [options, times.columns];
  if (!column || rest.length > 0 || !isIndex(column) || timeColumn !== undefined) return times;
  if (intervalNs !== undefined)
    return { ...numberParser(table, column, 'point', options, intervalNs), countsRows: true };
  return column.heading && timeUnit === undefined && column.steps.includes(1) ? undefined : times;
}

/** Finds the times, and the readings: the chosen column, the only one, or those whose headings are `apt`. */
export function planOf(table: Table, apt: RegExp, options: ReadOptions): Plan {
  checkNotOneColumn(table, options);
  for (const row of table.sample) checkWidth(table, row);
  const key = options.nameOf('column');
  const chosen = options.column === undefined ? undefined : [columnNamed(table, options.column, key)];
  const isApt = ({ heading }: Column) => apt.test(heading);
  // Each row has its time, so a column that begins late cannot hold the times.
  const reserved = table.columns.filter((column) => column.isLate || (chosen?.includes(column) ?? isApt(column)));
  const times = findTimes(table, reserved, options);
  const candidates = candidatesOf(table, times?.columns ?? [], apt);
  const values = chosen ?? (candidates.some(isApt) ? candidates.filter(isApt) : candidates);
  if (values.length === 0)
    refuse(table.path, `expected a column of readings beside the times. Set ${key} if it has no times`);
  return { times: times && unlessRowNumbers(table, times, options), candidates, values };
}

/**
 * The parser of each row's time. With an interval the rows are evenly spaced, and a row with no reading keeps its slot.
 */
export function timesOf({ times }: Plan, column: Column, { intervalNs }: ReadOptions): TimeParser {
  if (times && (intervalNs === undefined || times.countsRows)) return times;
  const turns = new Map<string, number>();
  const isReading = (cell: string) => /^[-+.,\d]|^(OVL?D|OL|OVER\w*)$/i.test(cell) || NO_READING.test(cell);
  return {
    columns: times?.columns ?? [],
    manner: '',
    expected: times?.expected ?? 'a number',
    countsRows: true,
    timeNsOf(row, channel = '') {
      if (times ? Number.isNaN(times.timeNsOf(row)) : row.cells.length === 0 || !isReading(cellIn(row, column)))
        return Number.NaN;
      const turn = turns.get(channel) ?? 0;
      turns.set(channel, turn + 1);
      return Math.round(turn * (intervalNs ?? 0));
    },
  };
}

export const refuseChannel = ({ path }: Table, options: ReadOptions): never =>
  refuse(path, mismatch(`${options.nameOf('channel')} to be a name that some rows hold`, options.channel));

/** The column that tells the rows of several sensors or sources apart, where a file mixes them. */
export function sourceColumnOf(
  table: Table,
  times: readonly Column[],
  values: readonly Column[],
  options: ReadOptions,
) {
  const { channel } = options;
  const others = table.columns.filter((column) => !times.includes(column) && !values.includes(column));
  if (channel !== undefined)
    return (
      others.find(({ cells }) => cells.includes(channel)) ?? others.find(namesSources) ?? refuseChannel(table, options)
    );
  const firstValue = Math.min(...values.map(({ index }) => index));
  return others.find((column) => namesSources(column) || looksLikeSources(table, column, times, firstValue));
}
