// Parses time columns that hold plain numbers, such as Unix time, elapsed seconds or spreadsheet days.
import { DateTime } from 'luxon';
import { oneOf, refuse } from '../../support/refusal.ts';
import { stepsOf } from './columns.ts';
import { isTimeHeading } from './heading.ts';
import { DAY_S } from './stamp.ts';
import { sinceFirst, type TimeParser } from './time-parser.ts';
import { type Column, cellIn, type DecimalMark, type ReadOptions, type Table } from './types.ts';
import { aNumber, numberIn, splitUnit } from './values/numbers.ts';
import { lackOfUnit, mayHaveOtherUnit, TIME_UNITS, unitIn, unitInTitles, unitNs, unitOfOneIn } from './values/units.ts';

const PACKED_FORMATS = ['HHmm', 'HHmmss', 'yyyyMMddHH', 'yyyyMMddHHmm', 'yyMMddHHmmss'];

/** Spreadsheets count days from 1900, and laboratories from 1858. */
export const mayBeDay = (number = 0): boolean => number > 30_000 && number < 80_000;

/** The unit in which a number is a time since 1900 or 1970 in our own era, if any. */
export const epochUnitOf = (number = 0): string | undefined =>
  ['s', 'ms', 'us', 'ns'].find((unit) => number * unitNs(unit) > 6e17 && number * unitNs(unit) < 4.3e18);

/** Steps such as 0.000694 are a round minute in days, and nothing round in seconds. */
function stepsAsDays({ cells, steps }: Column): boolean {
  const decimals = Math.max(...cells.map((cell) => /[.,](\d+)$/.exec(cell)?.[1]?.length ?? 0));
  const slackS = Math.max(1e-3, 1.5 * DAY_S * 10 ** -decimals);
  const isWhole = (number: number, slack: number) => Math.abs(number - Math.round(number)) <= slack;
  const areWholeSeconds = steps.every((step) => step * DAY_S > 0.5 && isWhole(step * DAY_S, slackS));
  return slackS < 0.2 && areWholeSeconds && !steps.every((step) => isWhole(step * 1e4, 1e-4));
}

/** The numbers keep a steady pace if they are read in this format, and jump where a digit carries if they are not. */
function pacesAs(format: string, { cells, steps }: Column): boolean {
  const isSteady = (each: readonly number[]) => Math.min(...each) > 0 && Math.max(...each) < 1.5 * Math.min(...each);
  const timeOf = (cell: string) =>
    DateTime.fromFormat(cell.padStart(format.length, '0'), format, { zone: 'utc' }).toSeconds();
  const fits = (cell: string) => /^\d{3,}$/.test(cell) && [0, 1].includes(format.length - cell.length);
  if (cells.length < 3 || !cells.every(fits) || isSteady(steps)) return false;
  return isSteady(stepsOf(cells.map(timeOf)).map((stepS) => (stepS < 0 ? stepS + DAY_S : stepS)));
}

/** The format of times that have no colons. 081600 is more likely 08:16:00 than a count of seconds. */
export function packedFormatOf(column: Column): string | undefined {
  const { heading, cells } = column;
  const isMarked = /hhmm/i.test(heading) || /^0[1-9]/.test(cells[0] ?? '');
  if (isMarked && cells.every((cell) => /^[0-2]\d[0-5]\d[0-5]\d(\.\d+)?$/.test(cell))) return 'hhmmss';
  return PACKED_FORMATS.find((format) => pacesAs(format, column))?.toLowerCase();
}

/** Undefined if the file gives no unit, and nothing speaks against seconds. */
function unitOf({ titles, place }: Table, column: Column, options: ReadOptions): string | undefined {
  // With an interval, the times only mark the rows, in whatever unit.
  if (options.intervalNs !== undefined) return 's';
  const { heading, cells, numbers } = column;
  const [first = 0] = numbers;
  const headed = unitIn(heading, TIME_UNITS) ?? unitOfOneIn(heading, TIME_UNITS);
  const stated = options.timeUnit ?? (splitUnit(cells[0] ?? '')[1] || headed);
  if (stated) return stated;
  const packed = packedFormatOf(column);
  const keys = `Write them with colons, or set ${options.nameOf('interval')} or ${options.nameOf('timeUnit')}`;
  if (packed) refuse(place, `the times look like ${packed}. ${keys}`);
  if (epochUnitOf(first) && (first > 1e11 || /^$|epoch|unix|utc|stamp/i.test(heading))) return epochUnitOf(first);
  if ((mayBeDay(first) || Math.abs(first - 2_460_000) < 20_000) && stepsAsDays(column)) return 'd';
  // Over columns with no heading, "t_h" may name the times, and "run_d" does not.
  const hints = titles.map((title) =>
    heading === ''
      ? title.replace(/\b\w+_[a-z]\b/gi, (word) => (isTimeHeading(word) ? word : ''))
      : (/\btimes? (is |are )?in \w+/i.exec(title)?.[0] ?? ''),
  );
  const titled = unitInTitles(hints, TIME_UNITS);
  // A spreadsheet keeps a time of day as a fraction of one.
  const mayBeDays = mayBeDay(first) || (first > 0 && numbers.every((n) => n < 1) && stepsAsDays(column));
  if (!mayBeDays && !mayHaveOtherUnit(heading, TIME_UNITS, 's') && (titled ?? 's') === 's')
    return titled ?? (epochUnitOf(first) && 's');
  const units = oneOf(Object.keys(TIME_UNITS).slice(1));
  return refuse(place, `${lackOfUnit(heading)}. Set ${options.nameOf('timeUnit')} to ${units}`);
}

/** Reads one column of numbers. `scaleNs` is the size of its unit, where the caller knows it. */
export function numberParser(
  table: Table,
  column: Column,
  mark: DecimalMark,
  options: ReadOptions,
  scaleNs?: number,
): TimeParser {
  const given = scaleNs === undefined ? unitOf(table, column, options) : '';
  const unit = given ?? 's';
  const sizeNs = scaleNs ?? unitNs(unit);
  // A long number is split among its digits: 1736496000|.125, or 1736496000|125000000.
  const wholeDigits = (column.numbers[0] ?? 0) > 1e15 ? 9 : 0;
  const long = new RegExp(`^(\\d+)(\\d{${wholeDigits}}(?:\\${mark === 'point' ? '.' : ','}\\d*)?)$`);
  const coarseUnit = 10 ** wholeDigits;
  const exact = sinceFirst(sizeNs * coarseUnit);
  // A fraction of a day cannot hold a round second exactly.
  const since: typeof exact = unit === 'd' ? (coarse, fineNs) => 1e5 * Math.round(exact(coarse, fineNs) / 1e5) : exact;
  return {
    columns: [column],
    isUnitAssumed: given === undefined,
    manner: unit && `in ${unit}`,
    expected: `a time as ${aNumber(mark)}`,
    timeNsOf(row) {
      const text = cellIn(row, column);
      const parts = text.length > 11 ? long.exec(text) : null;
      if (parts) return since(Number(parts[1]), Number(`0${parts[2]?.replace(',', '.')}`) * sizeNs);
      const number = numberIn(text, mark);
      if (!Number.isNaN(number)) return since(Math.trunc(number / coarseUnit), (number % coarseUnit) * sizeNs);
      const [digits, ownUnit] = splitUnit(text);
      return since(0, numberIn(digits, mark) * unitNs(ownUnit));
    },
  };
}
