import { refuse } from '../../refusal.ts';
import { type Clock, textIn } from './clock.ts';
import { choicesOf, columnNamed, isIndex, numbersOf, stepsOf } from './columns.ts';
import { isTimeHeading } from './heading.ts';
import { epochUnitOf, mayBeDay, numberClock, sumClock, unitNs } from './number-clock.ts';
import { decimalMarkOf } from './numbers.ts';
import { stampClock, stampColumnsOf } from './stamp-clock.ts';
import { checkNotCoarse, dayAndTimeClock, partsAfter } from './time-parts.ts';
import { columnsOf, placeOf, type ReadOptions, type Row, type Table } from './types.ts';
import { TIME_UNITS, unitIn } from './units.ts';

const CALENDAR = [/^(y|yr|year|yyyy)$/i, /^(m|mo|mon|month|mm)$/i, /^(d|day|dd)$/i];
const CALENDAR_RANGES = [
  [1970, 2100],
  [1, 12],
  [1, 31],
  [0, 24],
  [0, 59],
  [0, 60.999],
] as const;

/** Works out where a table keeps its times, from what its columns hold. */
class ClockFinder {
  constructor(
    private readonly table: Table,
    private readonly among: readonly number[],
    private readonly options: ReadOptions,
  ) {}

  find(chosen?: number): Clock | undefined {
    const { table, among } = this;
    const stamps = stampColumnsOf(table, among);
    const isChosen = (columns: readonly number[] = []) => chosen === undefined || columns.includes(chosen);
    const calendar = this.calendar();
    if (calendar && isChosen(calendar.columns)) return calendar;
    const own = isChosen(stamps?.columns) || chosen === undefined ? stamps : stampColumnsOf(table, [chosen]);
    if (!own) {
      const column = chosen ?? this.numberColumn();
      return column === undefined ? undefined : this.fromNumbers(column);
    }
    const day = own.kind === 'time' ? among.find((i) => this.isDayBeside(i, own.columns)) : undefined;
    if (day !== undefined) {
      const days = numberClock(table, day, 'point', this.options, unitNs('d'));
      return dayAndTimeClock(days, own.columns);
    }
    const texts = table.sample.map((row) => textIn(row, own.columns));
    const isCoarse = new Set(texts).size < texts.length || own.kind === 'date';
    const elapsed = among.find((i) => !own.columns.includes(i) && this.isHeaded(i) && this.rises(i, true));
    const clock = () =>
      this.withParts(stampClock(table, own.columns, this.options), unitNs(own.kind === 'date' ? 'd' : 's'));
    if (chosen !== undefined || elapsed === undefined) return clock();
    // A count of seconds beside the stamps is finer than they are, and summer time does not upset it.
    if (!isCoarse) return elapsed < (own.columns[0] as number) ? this.fromNumbers(elapsed) : clock();
    return own.kind === 'date' && clock().columns.includes(elapsed) ? clock() : this.fromNumbers(elapsed);
  }

  /** A count of days, or an MJD, beside a time of day. */
  private isDayBeside(column: number, time: readonly number[]): boolean {
    const heading = this.table.headings[column] ?? '';
    const numbers = numbersOf(this.table, column);
    const isDay =
      heading === '' ? column + 1 === time[0] && numbers.every(mayBeDay) : unitIn(heading, TIME_UNITS) === 'd';
    return isDay && numbers.length > 0 && numbers.every(Number.isInteger);
  }

  private isHeaded(column: number): boolean {
    return isTimeHeading(this.table.headings[column]) && numbersOf(this.table, column).length > 0;
  }

  /** A few steps back are allowed, so that their lines are reported. */
  private rises(column: number, always = false): boolean {
    const steps = stepsOf(numbersOf(this.table, column));
    const [ups, downs] = [steps.filter((step) => step > 0).length, steps.filter((step) => step < 0).length];
    return ups > 0 && (always ? ups === steps.length : downs <= ups / 10);
  }

  private mark(columns: readonly number[]) {
    const numeric = columnsOf(this.table).filter((i) => !columns.includes(i) && numbersOf(this.table, i).length > 0);
    return decimalMarkOf(this.table, [...columns, ...numeric], this.options);
  }

  /** Year, month, day and perhaps the time, in a column each. */
  private calendar(): Clock | undefined {
    const { table, among } = this;
    const holds = (column: number, part: number) => {
      const [low, high] = CALENDAR_RANGES[part] ?? [];
      const numbers = among.includes(column) ? numbersOf(table, column) : [];
      return (
        numbers.length > 0 && numbers.every((n) => n >= (low ?? 0) && n <= (high ?? 0) && (part === 5 || n % 1 === 0))
      );
    };
    const headed = CALENDAR.map((name, part) =>
      among.find((i) => name.test(table.headings[i] ?? '') && holds(i, part)),
    );
    const first = among.find((i) => [0, 1, 2, 3, 4].every((part) => holds(i + part, part)));
    const date = headed.includes(undefined)
      ? first === undefined
        ? []
        : [first, first + 1, first + 2]
      : (headed as number[]);
    if (date.length === 0) return undefined;
    const textOf = ({ cells }: Row) => date.map((i) => cells[i]).join('-');
    const time = stampColumnsOf(table, among);
    if (time?.kind === 'time') {
      return stampClock(
        table,
        [...date, ...time.columns],
        this.options,
        (row) => `${textOf(row)} ${textIn(row, time.columns)}`,
      );
    }
    const day = stampClock(table, date, this.options, textOf);
    if (first === undefined || table.headings.length > 0) return this.withParts(day, unitNs('d'));
    const hasSeconds = holds(first + 5, 5) && first + 6 < columnsOf(table).length;
    const parts = (['h', 'min', 's'] as const)
      .slice(0, hasSeconds ? 3 : 2)
      .map((unit, i) => [first + 3 + i, unit] as const);
    return sumClock(day, parts, this.mark([]));
  }

  private withParts(coarse: Clock, coarseNs: number): Clock {
    const parts = partsAfter(this.table, coarse.columns, coarseNs, this.among);
    return parts.length > 0 ? sumClock(coarse, parts, this.mark(parts.map(([column]) => column))) : coarse;
  }

  /** The unit of a column of whole weeks, days or the like, if finer columns follow it. */
  private coarseUnitNs(column: number): number | undefined {
    const heading = this.table.headings[column] ?? '';
    const numbers = numbersOf(this.table, column);
    const unit =
      this.options.timeUnit ??
      unitIn(heading, TIME_UNITS) ??
      (mayBeDay(numbers[0] ?? 0) ? 'd' : isTimeHeading(heading) ? 's' : '');
    const sizeNs = /week/i.test(heading) ? 7 * unitNs('d') : unitNs(unit);
    const isWhole = numbers.every(Number.isInteger) && (this.isHeaded(column) || sizeNs >= unitNs('d'));
    return isWhole && partsAfter(this.table, [column], sizeNs, this.among).length > 0 ? sizeNs : undefined;
  }

  private fromNumbers(column: number): Clock {
    const coarseNs = this.coarseUnitNs(column);
    if (coarseNs === undefined) checkNotCoarse(this.table, column, this.among, this.options);
    const clock = numberClock(this.table, column, this.mark([column]), this.options, coarseNs);
    return coarseNs === undefined ? clock : this.withParts(clock, coarseNs);
  }

  private numberColumn(): number | undefined {
    const { table, options } = this;
    const numeric = this.among.filter((i) => numbersOf(table, i).length > 0);
    const headed = numeric.filter((i) => this.isHeaded(i));
    const known = numeric.find((i) => this.coarseUnitNs(i) || (headed.includes(i) && this.rises(i))) ?? headed[0];
    if (known !== undefined) return known;

    // A file of one column has only readings.
    if (columnsOf(table).filter((i) => numbersOf(table, i).length > 0).length < 2) return undefined;
    // One row cannot show a column to rise.
    if (table.sample.length === 1) return numeric[0];
    const isChannel = (i: number) =>
      !this.rises(i) && numbersOf(table, i).every((n) => Number.isInteger(n) && n >= 0 && n < 1000);
    const counters = numeric.filter((i) => isIndex(table, i) && !mayBeDay(numbersOf(table, i)[0] ?? 0));
    const rest = numeric.filter((i) => !counters.includes(i) || i !== counters[0]);
    const dated = rest.find((i) => {
      const [first = 0] = numbersOf(table, i);
      const steps = stepsOf(numbersOf(table, i));
      return (
        (epochUnitOf(first) || (mayBeDay(first) && i === numeric[0])) &&
        (this.rises(i) || steps.every((step) => step < 0))
      );
    });
    if (dated !== undefined) return dated;
    const [counter] = counters;
    const lastNumeric = columnsOf(table).findLast((i) => numbersOf(table, i).length > 0);
    const next = rest.find((i) => !isChannel(i));
    if (counter === undefined || (next !== undefined && next < counter)) {
      return next !== undefined && this.rises(next) && (next === numeric[0] || next !== lastNumeric) ? next : undefined;
    }
    if (next === undefined || next === lastNumeric || !this.rises(next, true)) return counter;
    const [first = 0] = numbersOf(table, next);
    const steps = stepsOf(numbersOf(table, next));
    if (first === 0 || steps.every((step) => step >= 10 && step === steps[0])) return next;
    const choices = choicesOf(table, [counter, next]);
    return refuse(
      placeOf(table, table.sample[0] as Row),
      `two columns could hold the times. Set ${options.nameOf('timeColumn')} to ${choices}`,
    );
  }
}

/** Where the times are, and how to read them. `values` are the columns that must be readings. Undefined with no times. */
export function findClock(table: Table, values: readonly number[], options: ReadOptions): Clock | undefined {
  const { timeColumn } = options;
  const chosen = timeColumn === undefined ? undefined : columnNamed(table, timeColumn, options.nameOf('timeColumn'));
  const among = columnsOf(table).filter((i) => i === chosen || !values.includes(i));
  return new ClockFinder(table, among, options).find(chosen);
}
