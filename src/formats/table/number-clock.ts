import { DateTime } from 'luxon';
import { oneOf, refuse, shown } from '../../refusal.ts';
import { type Clock, DAY_S, sinceFirst } from './clock.ts';
import { numbersOf, stepsOf } from './columns.ts';
import { aNumber, numberIn, splitUnit } from './numbers.ts';
import { cellsOf, type DecimalMark, placeOf, type ReadOptions, type Row, type Table } from './types.ts';
import { hasStrangeUnit, hintsAtOtherUnit, TIME_UNITS, unitIn, unitInTitles } from './units.ts';

export const unitNs = (unit: string): number => TIME_UNITS[unit]?.[1](1) ?? Number.NaN;

/** Spreadsheets count days from 1900, and laboratories from 1858. */
export const mayBeDay = (number: number): boolean => number > 30_000 && number < 80_000;

/** The unit in which a number is a time since 1900 or 1970 in our own era, if any. */
export const epochUnitOf = (number: number): string | undefined =>
  ['s', 'ms', 'us', 'ns'].find((unit) => number * unitNs(unit) > 6e17 && number * unitNs(unit) < 4.3e18);

/** Steps such as 0.000694 are a round minute in days, and nothing round in seconds. */
function stepsAsDays(table: Table, column: number): boolean {
  const decimals = Math.max(...cellsOf(table, column).map((cell) => /[.,](\d+)$/.exec(cell)?.[1]?.length ?? 0));
  const steps = stepsOf(numbersOf(table, column));
  const slackS = Math.max(1e-3, 1.5 * DAY_S * 10 ** -decimals);
  const isWhole = (number: number, slack: number) => Math.abs(number - Math.round(number)) <= slack;
  const areWholeSeconds = steps.every((step) => step * DAY_S > 0.5 && isWhole(step * DAY_S, slackS));
  return slackS < 0.2 && areWholeSeconds && !steps.every((step) => isWhole(step * 1e4, 1e-4));
}

const PACKED_FORMATS = ['HHmm', 'HHmmss', 'yyyyMMddHH', 'yyyyMMddHHmm', 'yyMMddHHmmss'];

/** The numbers keep a steady pace if they are read in this format, and jump where a digit carries if they are not. */
function pacesAs(format: string, cells: readonly string[]): boolean {
  const isSteady = (steps: readonly number[]) =>
    Math.min(...steps) > 0 && Math.max(...steps) < 1.5 * Math.min(...steps);
  const timeOf = (cell: string) =>
    DateTime.fromFormat(cell.padStart(format.length, '0'), format, { zone: 'utc' }).toSeconds();
  const fits = (cell: string) => /^\d{3,}$/.test(cell) && [0, 1].includes(format.length - cell.length);
  if (cells.length < 3 || !cells.every(fits) || isSteady(stepsOf(cells.map(Number)))) return false;
  return isSteady(stepsOf(cells.map(timeOf)).map((stepS) => (stepS < 0 ? stepS + DAY_S : stepS)));
}

/** The format of times that have no colons. 081600 is more likely 08:16:00 than a count of seconds. */
export function packedFormatOf(table: Table, column: number): string | undefined {
  const cells = cellsOf(table, column);
  const isMarked = /hhmm/i.test(table.headings[column] ?? '') || /^0[1-9]/.test(cells[0] ?? '');
  if (isMarked && cells.every((cell) => /^[0-2]\d[0-5]\d[0-5]\d(\.\d+)?$/.test(cell))) return 'hhmmss';
  return PACKED_FORMATS.find((format) => pacesAs(format, cells))?.toLowerCase();
}

/** Undefined if the file gives no unit, and nothing speaks against seconds. */
function unitOf(table: Table, column: number, options: ReadOptions): string | undefined {
  // With an interval, the times only mark the rows, in whatever unit.
  if (options.intervalNs !== undefined) return 's';
  const heading = table.headings[column] ?? '';
  const first = numbersOf(table, column)[0] ?? 0;
  // Ticks of "1ms" are milliseconds.
  const headed = unitIn(heading, TIME_UNITS) ?? unitIn(heading.replace(/(?<=[ _])1(?=[a-z]+$)/i, ''), TIME_UNITS);
  const stated = options.timeUnit ?? (splitUnit(cellsOf(table, column)[0] ?? '')[1] || headed);
  const packed = stated === undefined ? packedFormatOf(table, column) : undefined;
  if (packed) {
    const keys = `Write them with colons, or set ${options.nameOf('interval')} or ${options.nameOf('timeUnit')}`;
    refuse(placeOf(table, table.sample[0] as Row), `the times look like ${packed}. ${keys}`);
  }
  const epochUnit = first > 1e11 || /^$|epoch|unix|utc|stamp/i.test(heading) ? epochUnitOf(first) : undefined;
  if (stated ?? epochUnit) return (stated ?? epochUnit) as string;
  const isDay = mayBeDay(first) || Math.abs(first - 2_460_000) < 20_000;
  if (isDay && stepsAsDays(table, column)) return 'd';
  const titles =
    heading === ''
      ? table.titles
      : table.titles.flatMap((title) => /\btimes? (is |are )?in \w+/i.exec(title)?.[0] ?? []);
  const titled = unitInTitles(titles, TIME_UNITS);
  // A spreadsheet keeps a time of day as a fraction of one.
  const mayBeTimeOfDay = first > 0 && numbersOf(table, column).every((n) => n < 1) && stepsAsDays(table, column);
  const isStrange = hasStrangeUnit(heading) || hintsAtOtherUnit(heading, TIME_UNITS, 's');
  if (!mayBeDay(first) && !mayBeTimeOfDay && !isStrange && (titled ?? 's') === 's')
    return titled ?? (epochUnitOf(first) && 's');
  const found =
    heading === '' ? 'there is no heading to give a unit' : `the heading ${shown(heading)} gives no known unit`;
  const place = placeOf(table, table.sample[0] as Row);
  return refuse(place, `${found}. Set ${options.nameOf('timeUnit')} to ${oneOf(Object.keys(TIME_UNITS).slice(1))}`);
}

/** Reads one column of numbers. `scaleNs` is the size of its unit, where that is no unit of time. */
export function numberClock(
  table: Table,
  column: number,
  mark: DecimalMark,
  options: ReadOptions,
  scaleNs?: number,
): Clock {
  const given = scaleNs === undefined ? unitOf(table, column, options) : '';
  const unit = given ?? 's';
  const sizeNs = scaleNs ?? unitNs(unit);
  // A long number is split among its digits: 1736496000|.125, or 1736496000|125000000.
  const wholeDigits = (numbersOf(table, column)[0] ?? 0) > 1e15 ? 9 : 0;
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
    timeNsOf({ cells }) {
      const text = cells[column] ?? '';
      const parts = text.length > 11 ? long.exec(text) : null;
      if (parts) return since(Number(parts[1]), Number(`0${parts[2]?.replace(',', '.')}`) * sizeNs);
      const number = numberIn(text, mark);
      if (!Number.isNaN(number)) return since(Math.trunc(number / coarseUnit), (number % coarseUnit) * sizeNs);
      const [digits, ownUnit] = splitUnit(text);
      return since(0, numberIn(digits, mark) * unitNs(ownUnit));
    },
  };
}

/** Adds a coarse time, such as a day, and columns that count within it. */
export function sumClock(
  coarse: Clock,
  parts: readonly (readonly [column: number, unit: string])[],
  mark: DecimalMark,
): Clock {
  const since = sinceFirst(1);
  return {
    columns: [...coarse.columns, ...parts.map(([column]) => column)],
    manner: coarse.manner,
    expected: `${coarse.expected}, and then ${aNumber(mark)}`,
    timeNsOf(row) {
      let fineNs = 0;
      for (const [column, unit] of parts) fineNs += numberIn(row.cells[column] ?? '', mark) * unitNs(unit);
      return Number.isNaN(fineNs) ? fineNs : since(coarse.timeNsOf(row), fineNs);
    },
  };
}
