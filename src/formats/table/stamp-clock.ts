import { refuse, shown } from '../../refusal.ts';
import { type Clock, DAY_S, sinceFirst, textIn } from './clock.ts';
import { stepsOf } from './columns.ts';
import { dateOrderOf } from './date-order.ts';
import { dayOf, ordersOf, type Stamp, stampIn, stampKindOf, UNKNOWN_YEAR } from './stamp.ts';
import { columnsOf, placeOf, type ReadOptions, type Row, type Table } from './types.ts';

/** "Fri Jan 10 08:00:00 PM UTC 2025" has seven words. */
const MAX_WORDS = 7;
const HOUR_S = 3600;
const ORDER_NAMES = { dmy: 'day/month/year', mdy: 'month/day/year', ymd: 'year/month/day' };
const LEAP_DAY = dayOf(`${UNKNOWN_YEAR}-02-29`, 'ymd');
const NEW_YEAR = dayOf(`${UNKNOWN_YEAR}-01-01`, 'ymd');

function kindIn({ sample, headings }: Table, columns: readonly number[]) {
  const texts = sample.slice(0, 3).map((row) => textIn(row, columns));
  const kind = texts.map(stampKindOf).find((each) => each !== undefined);
  // Eight digits alone are more often a reading than a date.
  const isFirstOfSeveral = columns[0] === 0 && (sample[0]?.cells.length ?? 0) > 1 && headings.length === 0;
  const isReading =
    !isFirstOfSeveral &&
    /^\d{8}$/.test(texts[0] ?? '') &&
    !/date|day|datum/i.test(headings[columns[0] as number] ?? '');
  return isReading ? undefined : kind;
}

/** The longest run of neighbouring cells from `first` that is one date or time. */
function runFrom(table: Table, first: number) {
  for (let length = Math.min(MAX_WORDS, columnsOf(table).length - first); length > 0; length--) {
    const columns = Array.from({ length }, (_, i) => first + i);
    const cells = columns.map((i) => table.sample[0]?.cells[i] ?? '');
    // A reading after the time is neither a zone nor a year, and a row number before it is no day.
    const isYear = (cell = '') => /^(19|20)\d\d$/.test(cell) && /^[a-z]{3}/i.test(cells[0] ?? '');
    const hasZone = /^[-+](0\d|1[0-4]):?[03]0$/.test(cells.at(-1) ?? '') && first + length < columnsOf(table).length;
    const endsInReading =
      length > 1 && /^[-+]?[\d.,]+$/.test(cells.at(-1) ?? '') && cells.some((cell) => cell.includes(':'));
    if (cells.includes('') || (endsInReading && !isYear(cells.at(-1)) && !hasZone)) continue;
    const kind = kindIn(table, columns);
    if (kind) return { kind, columns };
  }
  return undefined;
}

/** The columns that hold a date, a time of day or both, as words or in cells apart. The date comes first. */
export function stampColumnsOf(table: Table, among: readonly number[]) {
  const runs: NonNullable<ReturnType<typeof runFrom>>[] = [];
  for (const first of among) {
    const run = runs.at(-1)?.columns.includes(first) ? undefined : runFrom(table, first);
    if (run) runs.push(run);
  }
  const varies = ({ columns }: { columns: number[] }) =>
    new Set(table.sample.map((row) => textIn(row, columns))).size > 1;
  const [both, date, time] = (['both', 'date', 'time'] as const).map((kind) => {
    const ofKind = runs.filter((run) => run.kind === kind);
    return ofKind.find(varies) ?? ofKind[0];
  });
  if (both && (varies(both) || !time)) return both;
  // With the hours left out, a date cannot place a time such as 59:59.0.
  if (time && varies(time) && stampIn(textIn(table.sample[0] as Row, time.columns))?.inMinutes) return time;
  return date && time ? { kind: 'both' as const, columns: [...date.columns, ...time.columns] } : (time ?? date);
}

/** 1:30 is an hour and a half or a minute and a half, as a share of the former. */
function twoPartScale(table: Table, heading: string, text: string, options: ReadOptions): number {
  const unit = options.timeUnit ?? (/h:mm/i.test(heading) ? 'h' : /m:ss/i.test(heading) ? 'min' : undefined);
  if (unit === 'h' || unit === 'min') return unit === 'h' ? 1 : 1 / 60;
  const reason = `${shown(text)} could be hours and minutes, or minutes and seconds`;
  return refuse(placeOf(table, table.sample[0] as Row), `${reason}. Set ${options.nameOf('timeUnit')} to h or min`);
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
export function stampClock(
  table: Table,
  columns: readonly number[],
  options: ReadOptions,
  textOf = (row: Row) => textIn(row, columns),
): Clock {
  const stampOf = (row: Row): Stamp | undefined => stampIn(textOf(row));
  const example = table.sample.map(textOf).find(stampKindOf) ?? '';
  const first = stampIn(example);
  const heading = columns.map((i) => table.headings[i] ?? '').join(' ');
  const order = first?.date ? dateOrderOf(table, heading, stampOf, options) : 'ymd';
  const place = placeOf(table, table.sample[0] as Row);
  if (first?.date && Number.isNaN(dayOf(first.date, order)))
    refuse(place, `${shown(first.date)} is no date as ${ORDER_NAMES[order]}. Set ${options.nameOf('dateOrder')}`);
  if (/^\d+(:\d\d){3}$/.test(example) && options.intervalNs === undefined)
    refuse(
      place,
      `${shown(example)} could begin with days, or end in hundredths or frames. Set ${options.nameOf('interval')}`,
    );
  const hasSeconds = table.sample.some((row) => stampOf(row)?.twoPart === false);
  const scale = hasSeconds || !first?.twoPart ? 1 : twoPartScale(table, heading, example, options);
  const isTimed = table.sample.some((row) => (stampOf(row)?.secondsS ?? 0) > 0);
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
    isLocal: Boolean(first?.date) && isTimed && !/Z$|[-+]\d\d:?\d\d$|[A-Z]{3}/.test(example.slice(10)),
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
