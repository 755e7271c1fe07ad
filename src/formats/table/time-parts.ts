import { refuse } from '../../refusal.ts';
import { type Clock, DAY_S, textIn } from './clock.ts';
import { labelOf, numbersOf, stepsOf } from './columns.ts';
import { isTimeHeading } from './heading.ts';
import { packedFormatOf, unitNs } from './number-clock.ts';
import { roughNumberIn } from './numbers.ts';
import { stampIn } from './stamp.ts';
import { columnsOf, placeOf, type ReadOptions, type Row, type Table } from './types.ts';
import { TIME_UNITS, unitIn, wordsOf } from './units.ts';

/** Whether a column starts again when the coarse time moves on, unlike a count that runs beside it. */
function countsWithin(table: Table, coarse: readonly number[], column: number, limit: number): boolean {
  const numbers = numbersOf(table, column);
  if (numbers.length === 0 || numbers.some((number) => number < 0 || number > limit + 1)) return false;
  let last: { coarse: string; number: number; step: number } | undefined;
  for (const row of table.rows()) {
    const number = roughNumberIn(row.cells[column] ?? '');
    if (Number.isNaN(number)) continue;
    const now = { coarse: textIn(row, coarse), number, step: number - (last?.number ?? Number.NaN) };
    // With no heading, nothing else is kept beside a day.
    const runsOn = now.step > 0 && now.step <= 2 * (last?.step ?? 0) && table.headings.length > 0;
    if (last && now.coarse !== last.coarse) return !runsOn && number < limit + 1;
    last = now;
  }
  return true;
}

/** With no heading, seconds show by rising through each day. */
function isSecondOfDay(table: Table, day: readonly number[], column: number): boolean {
  const days = table.sample.map((row) => textIn(row, day));
  const numbers = numbersOf(table, column);
  const steps = stepsOf(numbers).filter((_, row) => days[row] === days[row + 1]);
  if (packedFormatOf(table, column)) return false;
  // With a row a day, only their size tells seconds from a temperature.
  if (steps.length === 0) return Math.max(...numbers) > 500;
  return steps.some((step) => step > 0) && steps.filter((step) => step < 0).length <= steps.length / 10;
}

/** The columns after a coarse time that divide it, such as seconds after a day, or nanoseconds after seconds. */
export function partsAfter(table: Table, coarse: readonly number[], coarseNs: number, among: readonly number[]) {
  const parts: (readonly [column: number, unit: string])[] = [];
  let [columns, sizeNs] = [coarse, coarseNs];
  // Until the readings are known to be elsewhere, the last column is left for them.
  const last = among.length === columnsOf(table).length ? among.at(-1) : undefined;
  for (let i = Math.max(...columns) + 1; among.includes(i) && i !== last; i++) {
    const heading = table.headings[i] ?? '';
    const isDay = sizeNs >= unitNs('d');
    const isTime = heading === '' ? isDay && isSecondOfDay(table, columns, i) : isTimeHeading(heading);
    const unit = unitIn(heading, TIME_UNITS) ?? (isTime && isDay ? 's' : '');
    // Beside its number for a day, a spreadsheet keeps the time as a fraction of one.
    const isFraction = sizeNs === unitNs('d') && numbersOf(table, i).every((number) => number >= 0 && number < 1);
    if (isFraction && isTime && unitIn(heading, TIME_UNITS) === undefined && numbersOf(table, i).some(Boolean))
      return [[i, 'd'] as const];
    const isPart =
      (isTime || wordsOf(heading).length === 1) && !/elapsed|uptime/i.test(heading) && unitNs(unit) < sizeNs;
    if (!isPart || !countsWithin(table, columns, i, sizeNs / unitNs(unit))) break;
    parts.push([i, unit]);
    [columns, sizeNs] = [[...columns, i], unitNs(unit)];
  }
  return parts;
}

/** Times that stand still while the next column moves on are only the coarse part of the time. */
export function checkNotCoarse(table: Table, column: number, among: readonly number[], options: ReadOptions): void {
  const isLast = column + 2 === columnsOf(table).length && among.length === columnsOf(table).length;
  if (table.headings.length > 0 || options.timeColumn || options.intervalNs || isLast || !among.includes(column + 1))
    return;
  const steps = stepsOf(numbersOf(table, column));
  const next = stepsOf(numbersOf(table, column + 1));
  const within = next.filter((_, row) => steps[row] === 0);
  // Two rows at one time are a step in a profile, unless the next column starts again when this one counts on.
  const startsAgain = next.some((step, row) => step < 0 && (steps[row] === 1 || steps[0] === 0));
  const isProfile = within.length <= steps.length / 2 && !startsAgain;
  if (within.length === 0 || isProfile || !within.every((step) => step > 0)) return;
  const keys = `Set ${options.nameOf('timeUnit')} to d if they are a day and seconds, or else ${options.nameOf('timeColumn')} or ${options.nameOf('interval')}`;
  refuse(
    placeOf(table, table.sample[0] as Row),
    `${labelOf(table, column)} repeats while the next column rises. ${keys}`,
  );
}

/** A number of days, and a time of day. */
export function dayAndTimeClock(days: Clock, time: readonly number[]): Clock {
  const dayNs = DAY_S * 1e9;
  let firstNs: number | undefined;
  return {
    manner: '',
    expected: 'a day and a time of day',
    columns: [...days.columns, ...time],
    timeNsOf(row) {
      const stamp = stampIn(textIn(row, time));
      const withinNs = stamp?.date === '' ? stamp.secondsS * 1e9 + stamp.fractionNs : Number.NaN;
      const daysNs = withinNs <= dayNs ? days.timeNsOf(row) : Number.NaN;
      if (!Number.isNaN(daysNs)) firstNs ??= withinNs;
      return daysNs + withinNs - (firstNs ?? 0);
    },
  };
}
