// Parses time columns that hold dates and times of day, across midnight and with parts missing.
import { refuse, shown } from '../../support/refusal.ts';
import { stepsOf } from './columns.ts';
import { dateOrderOf } from './date-order.ts';
import {
  DAY_S,
  dayOf,
  ordersOf,
  type Stamp,
  type StampKind,
  stampIn,
  stampKindOf,
  stampsAt,
  UNKNOWN_YEAR,
} from './stamp.ts';
import { sinceFirst, type TimeParser } from './time-parser.ts';
import { type Column, type ReadOptions, type Row, type Table, textIn } from './types.ts';

const HOUR_S = 3600;
const ORDER_NAMES = { dmy: 'day/month/year', mdy: 'month/day/year', ymd: 'year/month/day' };
const LEAP_DAY = dayOf(`${UNKNOWN_YEAR}-02-29`, 'ymd');
const NEW_YEAR = dayOf(`${UNKNOWN_YEAR}-01-01`, 'ymd');

/** Neighbouring cells that are one date, one time of day, or both. */
export interface StampRun {
  readonly kind: StampKind;
  readonly columns: readonly Column[];
}

/** The longest run that starts at a column. One of the first rows may be an event, so three are tried. */
function runFrom({ columns, sample, headings }: Table, { index, heading, cells }: Column): StampRun | undefined {
  const runs = sample.slice(0, 3).flatMap((row) => stampsAt(row.cells, index));
  const { kind, length = 0 } = runs.sort((a, b) => b.length - a.length)[0] ?? {};
  // Eight digits alone are more often a reading than a date.
  const isDate = (index === 0 && columns.length > 1 && headings.length === 0) || /date|day|datum/i.test(heading);
  const isReading = length === 1 && /^\d{8}$/.test(cells[0] ?? '') && !isDate;
  return kind && !isReading ? { kind, columns: columns.slice(index, index + length) } : undefined;
}

/** The columns that hold a date, a time of day or both, as words or in cells apart. The date comes first. */
export function stampsAmong(table: Table, among: readonly Column[]): StampRun | undefined {
  const runs: StampRun[] = [];
  for (const first of among) {
    const run = runs.at(-1)?.columns.includes(first) ? undefined : runFrom(table, first);
    if (run) runs.push(run);
  }
  const varies = ({ columns }: StampRun) => new Set(table.sample.map((row) => textIn(row, columns))).size > 1;
  const [both, date, time] = (['both', 'date', 'time'] as const).map((kind) => {
    const ofKind = runs.filter((run) => run.kind === kind);
    return ofKind.find(varies) ?? ofKind[0];
  });
  if (both && (varies(both) || !time)) return both;
  // With the hours left out, a date cannot place a time such as 59:59.0.
  if (time && stampIn(textIn(table.sample[0] as Row, time.columns))?.inMinutes && varies(time)) return time;
  return date && time ? { kind: 'both', columns: [...date.columns, ...time.columns] } : (time ?? date);
}

/** 1:30 is an hour and a half or a minute and a half, as a share of the former. */
function twoPartScale(table: Table, heading: string, text: string, options: ReadOptions): number {
  const unit = options.timeUnit ?? (/h:mm/i.test(heading) ? 'h' : /m:ss/i.test(heading) ? 'min' : undefined);
  if (unit === 'h' || unit === 'min') return unit === 'h' ? 1 : 1 / 60;
  const reason = `${shown(text)} could be hours and minutes, or minutes and seconds`;
  return refuse(table.place, `${reason}. Set ${options.nameOf('timeUnit')} to h or min`);
}

/** Counts the days of a log that gives no date, or no year, on the rule that time goes on. */
function dayCounter(): (day: number, secondsS: number) => number {
  let [lastDay, lastS, added] = [Number.NaN, Number.NaN, 0];
  return (day, secondsS) => {
    const hasNoYear = day >= NEW_YEAR && day < NEW_YEAR + 366;
    if (day === Infinity && lastS < DAY_S && secondsS < lastS - DAY_S / 2) added++;
    if (hasNoYear && day < lastDay - 183) added += 366;
    if (hasNoYear && lastDay < LEAP_DAY && day > LEAP_DAY) added--;
    [lastDay, lastS] = [day, secondsS];
    return added + (day === Infinity ? 0 : day);
  };
}

/**
 * Counts the hours of times such as 59:59.0, from which a spreadsheet has left them out. The step across the hour must
 * be like the others, as a logger that starts again from 00:00.0 also goes back. The newest row may be first.
 */
function hourCounter(sampleS: readonly number[]): (secondsS: number) => number {
  const stepsS = stepsOf(sampleS)
    .map(Math.abs)
    .filter(Boolean)
    .sort((a, b) => a - b);
  const usualS = stepsS[(stepsS.length - 1) >> 1] ?? 0;
  const longestS = Math.min(Math.max(60, 2 * usualS), HOUR_S / 3);
  let [lastS, hours] = [Number.NaN, 0];
  return (secondsS) => {
    const acrossS = HOUR_S - Math.abs(secondsS - lastS);
    if (Math.max(lastS, secondsS) < HOUR_S && acrossS <= longestS) hours += Math.sign(lastS - secondsS);
    lastS = secondsS;
    return secondsS + hours * HOUR_S;
  };
}

/** Reads dates and times of day. `textOf` puts a row's stamp together. */
export function stampParser(
  table: Table,
  columns: readonly Column[],
  options: ReadOptions,
  textOf = (row: Row) => textIn(row, columns),
): TimeParser {
  const stampOf = (row: Row): Stamp | undefined => stampIn(textOf(row));
  const example = table.sample.map(textOf).find(stampKindOf) ?? '';
  const first = stampIn(example);
  const heading = columns.map((column) => column.heading).join(' ');
  const order = first?.date ? dateOrderOf(table, heading, first.date, stampOf, options) : 'ymd';
  const { place } = table;
  if (first?.date && Number.isNaN(dayOf(first.date, order)))
    refuse(place, `${shown(first.date)} is no date as ${ORDER_NAMES[order]}. Set ${options.nameOf('dateOrder')}`);
  if (/^\d+(:\d\d){3}$/.test(example) && options.intervalNs === undefined)
    refuse(
      place,
      `${shown(example)} could begin with days, or end in hundredths or frames. Set ${options.nameOf('interval')}`,
    );
  const scale = first?.twoPart ? twoPartScale(table, heading, example, options) : 1;
  const [since, countDays] = [sinceFirst(1e9), dayCounter()];
  const secondsOf = ({ secondsS, twoPart }: Stamp) => secondsS * (twoPart ? scale : 1);
  const hasNoHours = first?.date === '' && (first.inMinutes || scale < 1);
  const withHours = hasNoHours
    ? hourCounter(table.sample.flatMap((row) => stampOf(row) ?? []).map(secondsOf))
    : undefined;
  return {
    columns,
    manner:
      ordersOf(first?.date ?? '').length > 1 ? `as ${ORDER_NAMES[order]}` : hasNoHours ? 'as minutes and seconds' : '',
    expected: `a time like the first, ${shown(example)}`,
    isLocal: Boolean(first?.date) && !/Z$|[-+]\d\d:?\d\d$|[A-Z]{3}/.test(example.slice(10)),
    timeNsOf(row) {
      const stamp = stampOf(row);
      if (!stamp || (stamp.date === '') !== (first?.date === '')) return Number.NaN;
      // A spreadsheet leaves out the time at midnight.
      const secondsS = stamp.date === '' ? secondsOf(stamp) : stamp.secondsS || 0;
      const day = stamp.date === '' ? Infinity : dayOf(stamp.date, order);
      if (Number.isNaN(day + secondsS)) return Number.NaN;
      return since(
        countDays(day, secondsS) * DAY_S + (withHours?.(secondsS) ?? secondsS) - stamp.zoneS,
        stamp.fractionNs,
      );
    },
  };
}
