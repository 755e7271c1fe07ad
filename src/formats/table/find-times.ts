// Finds the columns of a table that hold its times, and chooses a parser for them.
import { alwaysRises, columnNamed, hasNumbers, isIndex, namesSources, rises } from './columns.ts';
import { isTimeHeading } from './heading.ts';
import { mayBeDay, numberParser } from './number-times.ts';
import { checkNotCoarse, isSecondOfDay, timesBehindLabels } from './released/guesses.ts';
import { stampIn } from './stamp.ts';
import { type StampRun, stampParser, stampsAmong } from './stamp-times.ts';
import { type TimeParser, withFinerTime } from './time-parser.ts';
import { type Column, cellIn, type ReadOptions, type Row, type Table, textIn } from './types.ts';
import { decimalMarkOf, numberIn, roughNumberIn } from './values/numbers.ts';
import { TIME_UNITS, unitIn, unitNs, wordsOf } from './values/units.ts';

const DAY_NS = unitNs('d');
const DATE_HEADINGS = [/^(y|yr|year|yyyy)$/i, /^(m|mo|mon|month|mm)$/i, /^(d|day|dd)$/i];
/** The least valid year, month, day, hour, minute and second. */
const LEAST = [1970, 1, 1, 0, 0, 0];
const MOST = [2100, 12, 31, 24, 59, 60.999];

/** A column that counts within a coarser one, and the size of its unit. */
type Part = readonly [column: Column, unitNs: number];

const isHeadedAsTime = (column: Column): boolean => isTimeHeading(column.heading) && hasNumbers(column);

const holdsPart = (column: Column | undefined, part: number): boolean =>
  column !== undefined &&
  hasNumbers(column) &&
  (part === 5 || column.isWhole) &&
  column.numbers.every((n) => n >= (LEAST[part] ?? 0) && n <= (MOST[part] ?? 0));

/** Works out where a table keeps its times. It looks only `among` the columns that are not known to be readings. */
class TimeFinder {
  constructor(
    private readonly table: Table,
    private readonly among: readonly Column[],
    private readonly options: ReadOptions,
  ) {}

  find(chosen?: Column): TimeParser | undefined {
    const { table } = this;
    const stamps = stampsAmong(table, this.among);
    const calendar = this.fromCalendar(stamps);
    if (calendar && (!chosen || calendar.columns.includes(chosen))) return calendar;
    const own = !chosen || stamps?.columns.includes(chosen) ? stamps : stampsAmong(table, [chosen]);
    if (own) return this.fromStamps(own, chosen !== undefined);
    const column = chosen ?? this.numberColumn();
    return column && this.fromNumbers(column);
  }

  /** Year, month, day and perhaps the time, in a column each. */
  private fromCalendar(stamps?: StampRun): TimeParser | undefined {
    const { table, among, options } = this;
    const headed = DATE_HEADINGS.flatMap(
      (name, part) => among.find((column) => name.test(column.heading) && holdsPart(column, part)) ?? [],
    );
    const runs = among.map(({ index }, i) => among.slice(i, i + 6).filter((each, n) => each.index === index + n));
    const run = runs.find((each) => [0, 1, 2, 3, 4].every((part) => holdsPart(each[part], part)));
    const date = headed.length === 3 ? headed : run?.slice(0, 3);
    if (!date) return undefined;
    const time = stamps?.kind === 'time' ? stamps.columns : [];
    const textOf = (row: Row) => `${date.map((part) => cellIn(row, part)).join('-')} ${textIn(row, time)}`.trim();
    const day = stampParser(table, [...date, ...time], options, textOf);
    if (time.length > 0) return day;
    if (!run || table.headings.length > 0) return this.withParts(day, this.partsAfter(date, DAY_NS));
    const hasSeconds = holdsPart(run[5], 5) && run[5] !== table.columns.at(-1);
    const parts = run.slice(3, hasSeconds ? 6 : 5).map((column, i): Part => [column, unitNs('h') / 60 ** i]);
    return this.withParts(day, parts);
  }

  private fromStamps({ kind, columns }: StampRun, isChosen: boolean): TimeParser {
    const { table, among, options } = this;
    const start = columns[0]?.index ?? 0;
    const isDay = ({ heading, index, numbers }: Column) =>
      heading === '' ? index + 1 === start && numbers.every(mayBeDay) : unitIn(heading, TIME_UNITS) === 'd';
    const days = among.find((column) => kind === 'time' && hasNumbers(column) && column.isWhole && isDay(column));
    if (days) {
      return withFinerTime(numberParser(table, days, 'point', options, DAY_NS), columns, (row) => {
        const stamp = stampIn(textIn(row, columns));
        const withinNs = stamp?.date === '' ? stamp.secondsS * 1e9 + stamp.fractionNs : Number.NaN;
        return withinNs <= DAY_NS ? withinNs : Number.NaN;
      });
    }
    const parts = this.partsAfter(columns, kind === 'date' ? DAY_NS : unitNs('s'));
    const elapsed = among.find((each) => !columns.includes(each) && isHeadedAsTime(each) && alwaysRises(each));
    if (elapsed && !isChosen && !(kind === 'date' && parts.some(([column]) => column === elapsed))) {
      // A count of seconds beside the stamps is finer than they are, and summer time does not upset it.
      const isCoarse = new Set(table.sample.map((row) => textIn(row, columns))).size < table.sample.length;
      if (isCoarse || kind === 'date' || elapsed.index < start) return this.fromNumbers(elapsed);
    }
    return this.withParts(stampParser(table, columns, options), parts);
  }

  private numberColumn(): Column | undefined {
    const { table, options } = this;
    const numeric = this.among.filter(hasNumbers);
    const headed =
      numeric.find((each) => this.coarseUnitNs(each) || (isHeadedAsTime(each) && rises(each))) ??
      numeric.find(isHeadedAsTime);
    const [first] = numeric;
    // A file of one column has only readings.
    if (headed || !first || table.columns.filter(hasNumbers).length < 2) return headed;
    // One row cannot show a column to rise.
    if (table.sample.length === 1) return first;
    return timesBehindLabels(table, numeric, options) ?? (rises(first) ? first : undefined);
  }

  private fromNumbers(column: Column): TimeParser {
    const { table, options } = this;
    const coarseNs = this.coarseUnitNs(column);
    if (!coarseNs) checkNotCoarse(table, column, this.nextAfter([column]), options);
    const parser = numberParser(table, column, this.markOf([column]), options, coarseNs);
    return coarseNs ? this.withParts(parser, this.partsAfter([column], coarseNs)) : parser;
  }

  /** The unit of a column of whole weeks, days or the like, if finer columns follow it. */
  private coarseUnitNs(column: Column): number | undefined {
    const { heading, numbers, isWhole } = column;
    const usual = mayBeDay(numbers[0]) ? 'd' : isTimeHeading(heading) ? 's' : '';
    const unit = this.options.timeUnit ?? unitIn(heading, TIME_UNITS) ?? usual;
    const sizeNs = /week/i.test(heading) ? 7 * DAY_NS : unitNs(unit);
    const mayBeCoarse = isWhole && (isHeadedAsTime(column) || sizeNs >= DAY_NS);
    return mayBeCoarse && this.partsAfter([column], sizeNs).length > 0 ? sizeNs : undefined;
  }

  /** The column to the right of these, unless it holds the readings. Until they are found, the last is left for them. */
  private nextAfter(columns: readonly Column[]): Column | undefined {
    const all = this.table.columns;
    const next = all[Math.max(...columns.map(({ index }) => index)) + 1];
    const [first] = all as [Column];
    const isLabel = isIndex(first) || namesSources(first) || columns.includes(first) || isHeadedAsTime(first);
    const areFirst = first.heading !== '' && hasNumbers(first) && !isLabel;
    const isLeft =
      next === all.at(-1) && this.among.length === all.length && !(areFirst && next && isHeadedAsTime(next));
    return next && this.among.includes(next) && !isLeft ? next : undefined;
  }

  /** The columns after a coarse time that divide it, such as seconds after a day, or nanoseconds after seconds. */
  private partsAfter(coarse: readonly Column[], coarseNs: number): Part[] {
    const { table } = this;
    const column = this.nextAfter(coarse);
    if (!column) return [];
    const { heading, numbers } = column;
    const isDay = coarseNs >= DAY_NS;
    const isTime = heading === '' ? isDay && isSecondOfDay(table, coarse, column) : isTimeHeading(heading);
    const stated = unitIn(heading, TIME_UNITS);
    // Beside its number for a day, a spreadsheet keeps the time as a fraction of one.
    const isFraction = coarseNs === DAY_NS && numbers.every((n) => n >= 0 && n < 1) && numbers.some(Boolean);
    if (isFraction && isTime && !stated) return [[column, DAY_NS]];
    const sizeNs = unitNs(stated ?? (isTime && isDay ? 's' : ''));
    const isMinimum = /^min/i.test(heading) && table.headings.some((each) => /^max/i.test(each));
    const isPart = (isTime || wordsOf(heading).length === 1) && !isMinimum && !/elapsed|uptime/i.test(heading);
    if (!(isPart && sizeNs < coarseNs && this.countsWithin(coarse, column, coarseNs / sizeNs))) return [];
    return [[column, sizeNs], ...this.partsAfter([...coarse, column], sizeNs)];
  }

  /** Whether a column starts again when the coarse time moves on, unlike a count that runs beside it. */
  private countsWithin(coarse: readonly Column[], column: Column, limit: number): boolean {
    if (!hasNumbers(column) || column.numbers.some((number) => number < 0 || number > limit + 1)) return false;
    let last: { coarse: string; number: number; step: number } | undefined;
    for (const row of column.heading === '' ? [] : this.table.rows()) {
      const number = roughNumberIn(cellIn(row, column));
      if (Number.isNaN(number)) continue;
      const now = { coarse: textIn(row, coarse), number, step: number - (last?.number ?? Number.NaN) };
      if (last && now.coarse !== last.coarse) return !(now.step > 0 && now.step <= 2 * last.step) && number < limit + 1;
      last = now;
    }
    return true;
  }

  private withParts(coarse: TimeParser, parts: readonly Part[]): TimeParser {
    if (parts.length === 0) return coarse;
    const columns = parts.map(([column]) => column);
    const mark = this.markOf(columns);
    return withFinerTime(coarse, columns, (row) =>
      parts.reduce((ns, [column, sizeNs]) => ns + numberIn(cellIn(row, column), mark) * sizeNs, 0),
    );
  }

  /** Other columns settle the decimal mark where these do not. */
  private markOf(columns: readonly Column[]) {
    return decimalMarkOf(this.table, [...columns, ...this.table.columns.filter(hasNumbers)], this.options);
  }
}

/** Where the times are, and how to read them. `values` are the columns that must be readings. Undefined with no times. */
export function findTimes(table: Table, values: readonly Column[], options: ReadOptions): TimeParser | undefined {
  const { timeColumn } = options;
  const chosen = timeColumn === undefined ? undefined : columnNamed(table, timeColumn, options.nameOf('timeColumn'));
  const among = table.columns.filter((column) => column === chosen || !values.includes(column));
  return new TimeFinder(table, among, options).find(chosen);
}
