import { refuse } from '../../refusal.ts';
import type { Clock } from './clock.ts';
import { CHANNEL_HEADING, choicesOf, columnNamed, isIndex, numbersOf, stepsOf } from './columns.ts';
import { findClock } from './find-clock.ts';
import { isTimeHeading } from './heading.ts';
import { numberClock } from './number-clock.ts';
import { NO_READING } from './numbers.ts';
import { cellsOf, columnsOf, placeOf, type ReadOptions, type Row, type Table } from './types.ts';

/** Which columns of a table hold what. */
export interface Plan {
  /** Undefined if the file has no times. */
  readonly clock: Clock | undefined;
  /** Each column of numbers that is not a time, a row number or a channel. */
  readonly candidates: readonly number[];
  /** Those of them that may be the readings. */
  readonly values: readonly number[];
}

/** With a comma between cells, a row such as 0,25,5 has one too many. */
export function checkWidth(table: Table, row: Row): void {
  const { headings, delimiter } = table;
  if (delimiter === ' ' || headings.length === 0 || row.cells.length <= headings.length) return;
  if (!row.cells.slice(headings.length).some((cell) => /^[-+]?\d/.test(cell))) return;
  const hint = delimiter === ',' ? '. Decimal commas need quotes, or semicolons between the cells' : '';
  refuse(
    placeOf(table, row),
    `expected ${headings.length} cells, as in the heading, but got ${row.cells.length}${hint}`,
  );
}

/** Lines such as 20,5 may be one column with a decimal comma. A first column that always rises is taken for times. */
function checkNotOneColumn(table: Table, options: ReadOptions): void {
  const { delimiter, headings, sample } = table;
  const isSplitNumber = ({ cells }: Row) => /^[-+]?\d+,\d+(e[-+]?\d+)?$/i.test(cells.join());
  if (delimiter !== ',' || headings.length > 0 || options.decimal || !sample.every(isSplitNumber)) return;
  const steps = stepsOf(numbersOf(table, 0));
  if (options.intervalNs === undefined && steps.filter((step) => step > 0).length >= steps.length / 2) return;
  const reason = 'the comma could part two columns, or be a decimal mark';
  refuse(placeOf(table, sample[0] as Row), `${reason}. Set ${options.nameOf('decimal')} to point or comma`);
}

/** Finds the times, and the readings: the chosen column, the only one, or those whose headings are `apt`. */
export function planOf(table: Table, apt: RegExp, options: ReadOptions): Plan {
  const { headings, path } = table;
  checkNotOneColumn(table, options);
  for (const row of table.sample) checkWidth(table, row);
  const chosen =
    options.column === undefined ? undefined : columnNamed(table, options.column, options.nameOf('column'));
  const isApt = (i: number) => apt.test(headings[i] ?? '');
  const reserved = chosen === undefined ? columnsOf(table).filter(isApt) : [chosen];
  // Each row has its time, so a column that begins late cannot hold the times.
  let clock = findClock(table, [...reserved, ...(table.lateCells?.keys() ?? [])], options);
  const last = columnsOf(table).findLast((i) => cellsOf(table, i).length > 0) ?? 0;
  const first = Math.min(...(clock?.columns ?? []));
  const candidates = columnsOf(table).filter((i) => {
    const numbers = numbersOf(table, i);
    // Before the times, a row number or a channel.
    const isLabel =
      i < first && !isApt(i) && (isIndex(table, i) || numbers.every((n) => Number.isInteger(n) && n === numbers[0]));
    const isOtherTime = isTimeHeading(headings[i]) && !isApt(i);
    // With no heading, a column that most rows lack is a word of some event.
    const isColumn =
      headings.length > 0
        ? numbers.length > 0
        : numbers.length > table.sample.length / 2 ||
          table.lateCells?.has(i) ||
          i === (clock?.columns.at(-1) ?? -1) + 1;
    const isChannel = CHANNEL_HEADING.test(headings[i] ?? '') && numbers.every(Number.isInteger) && i < last;
    return (
      isColumn &&
      numbers.length > 0 &&
      !isChannel &&
      !clock?.columns.includes(i) &&
      !(clock && (isLabel || isOtherTime))
    );
  });
  if (clock?.columns.length === 1 && isIndex(table, first) && options.timeColumn === undefined) {
    // Under a heading such as "n", numbers that never go up by one are no count of the rows.
    const isCounted = headings[first] && options.timeUnit === undefined && stepsOf(numbersOf(table, first)).includes(1);
    if (options.intervalNs !== undefined)
      clock = { ...numberClock(table, first, 'point', options, options.intervalNs), countsRows: true };
    else if (isCounted) clock = undefined;
  }
  const named = candidates.filter(isApt);
  const values = chosen !== undefined ? [chosen] : candidates.length > 1 && named.length > 0 ? named : candidates;
  if (values.length === 0)
    refuse(path, `expected a column of readings beside the times. Set ${options.nameOf('column')} if it has no times`);
  return { clock, candidates, values };
}

/** The one column of readings. */
export function onlyValueOf(table: Table, { values }: Plan, options: ReadOptions): number {
  if (values.length === 1) return values[0] as number;
  return refuse(
    table.path,
    `expected ${options.nameOf('column')} to name the values: set it to ${choicesOf(table, values)}`,
  );
}

/** Rows that have no times are spaced evenly. One that has no reading still takes its turn. */
function evenClock(intervalNs: number, own: Clock | undefined, column: number): Clock {
  const turns = new Map<string, number>();
  return {
    columns: own?.columns ?? [],
    manner: '',
    expected: own?.expected ?? 'a number',
    countsRows: true,
    timeNsOf(row, channel = '') {
      const cell = row.cells[column] ?? '';
      const isRow = own
        ? !Number.isNaN(own.timeNsOf(row))
        : /^[-+.,\d]/.test(cell) || NO_READING.test(cell) || /^(OVL?D|OL|OVER\w*)$/i.test(cell);
      if (!isRow) return Number.NaN;
      const turn = turns.get(channel) ?? 0;
      turns.set(channel, turn + 1);
      return Math.round(turn * intervalNs);
    },
  };
}

/** The clock to read by. An interval that the user gives wins over the file's own times. */
export function clockOf({ clock }: Plan, column: number, { intervalNs }: ReadOptions): Clock {
  return clock && (intervalNs === undefined || clock.countsRows) ? clock : evenClock(intervalNs ?? 0, clock, column);
}
