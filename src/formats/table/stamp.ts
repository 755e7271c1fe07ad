// Parses one date or time of day, in the spellings that loggers and spreadsheets use.
import { DateTime } from 'luxon';
import { ZONE_NAMES } from './released/zones.ts';
import { DATE_ORDERS, type DateOrder } from './types.ts';

/** A date, a time of day, or both. */
export interface Stamp {
  /** As written, without a weekday. Empty if there is none. */
  readonly date: string;
  /** Whole seconds from midnight, in the stamp's own zone. NaN if there is no time. */
  readonly secondsS: number;
  readonly fractionNs: number;
  /** How far the zone is ahead of UTC. */
  readonly zoneS: number;
  /** The time is like 1:30, and nothing says whether that is hours and minutes or minutes and seconds. */
  readonly twoPart: boolean;
  /** The time is like 12:34.5, which is minutes and seconds. */
  readonly inMinutes: boolean;
}

const ZONE_HOURS: Readonly<Record<string, number>> = { Z: 0, UTC: 0, GMT: 0, ...ZONE_NAMES };
const ZONE = `(${Object.keys(ZONE_HOURS)
  .sort((a, b) => b.length - a.length)
  .join('|')})?(?: ?([-+])(\\d\\d?):?(\\d\\d)?)?`;
const CLOCK = new RegExp(
  `^(?:(.{0,40}?)[ T_,@-] ?)??(\\d{1,5}):([0-5]\\d)(?::([0-5]\\d|60))?(?:[.,:](\\d{1,12}))? ?(?:([AaPp])\\.? ?[Mm]\\.?)? ?${ZONE}(?:,? (.{4,30}))?$`,
);
const COMPACT =
  /^((?:19|20)\d\d-?[01]\d-?[0-3]\d|\d\d?\.\d\d?\.(?:\d{4}|\d\d(?= )))[T _-]?([0-2]\d)[-.]?([0-5]\d)[-.]?([0-6]\d)(\.\d+)?(Z?)$/;
/** Elapsed time, as pandas, Python and .NET write it: "1 days 02:00:00", "1 day, 2:00:00" or "1.02:00:00". */
const DAYS_FIRST = /^(\d{1,3})(?: ?d(?:ays?)?,? |\.)(\d\d?)(?=:\d\d:\d\d(\.\d+)?$)/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const THREE_NUMBERS = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?$/;
const NAMED_FORMATS = ['d MMM yy', 'MMM d yy', 'yyyy MMM d'];
/** "Fri Jan 10 08:00:00 PM UTC 2025" has seven words. */
const MAX_WORDS = 7;
/** A log that gives no year is read in a leap year, so that every date exists. */
export const UNKNOWN_YEAR = 1904;
export const DAY_S = 86_400;

function dateTimeOf(date: string, order: DateOrder): DateTime {
  const settings = { zone: 'utc', locale: 'en-US' };
  const [, first = '', , second, third = ''] = THREE_NUMBERS.exec(date) ?? [];
  if (second !== undefined) {
    const format = { dmy: 'd M yy', mdy: 'M d yy', ymd: 'yy M d' }[order];
    return DateTime.fromFormat(`${first} ${second} ${third}`, format, settings);
  }
  if (/^(19|20)\d{6}$/.test(date)) return DateTime.fromFormat(date, 'yyyyMMdd', settings);
  const words = date.replace(/([a-z]{3})[a-z]*/i, ' $1 ').replace(/(?<=\d)(st|nd|rd|th)|[-/., ]+/g, ' ');
  const plain = words.trim().replace(/ +/g, ' ');
  const dated = plain.split(' ').length === 2 ? `${plain} ${UNKNOWN_YEAR}` : plain;
  const readings = NAMED_FORMATS.map((format) => DateTime.fromFormat(dated, format, settings));
  return readings.find(({ isValid }) => isValid) ?? DateTime.invalid('no such date');
}

const days = { dmy: new Map<string, number>(), mdy: new Map<string, number>(), ymd: new Map<string, number>() };

/** Days from 1970, or NaN. Cached, as a log repeats each date many thousands of times. */
export function dayOf(date: string, order: DateOrder): number {
  let day = days[order].get(date);
  if (day === undefined) {
    if (days[order].size > 4096) days[order].clear();
    const mayBeDate = THREE_NUMBERS.test(date) || /^\d{8}$|^(?=.*\d)[\d\W]*[a-z]{3,9}[\d\Wstndrh]*$/i.test(date);
    day = mayBeDate ? dateTimeOf(date, order).toMillis() / 86_400_000 : Number.NaN;
    days[order].set(date, day);
  }
  return day;
}

/** The orders that a date's shape allows. */
export function ordersOf(date: string): readonly DateOrder[] {
  const [, first = '', mark, , third = ''] = THREE_NUMBERS.exec(date) ?? [];
  if (mark === undefined || first.length > 2) return ['ymd'];
  return third.length > 2 || first.length < 2 ? ['dmy', 'mdy'] : DATE_ORDERS;
}

/** Parses a cell as a date or time, or gives undefined. The date may yet prove not to exist. */
export function stampIn(cell: string): Stamp | undefined {
  const bare = cell.charCodeAt(0) > 0x39 ? cell.replace(/^\[(.*)\]:?$/, '$1').replace(WEEKDAY, '') : cell;
  const match = CLOCK.exec(
    bare.includes(':')
      ? bare.replace(DAYS_FIRST, (_, days, hours) => String(24 * Number(days) + Number(hours)))
      : bare.replace(COMPACT, '$1 $2:$3:$4$5$6'),
  );
  if (!match) return { date: bare, secondsS: Number.NaN, fractionNs: 0, zoneS: 0, twoPart: false, inMinutes: false };
  const [, before, first, second, third, fraction, half, zone = 'Z', sign, zoneHours = 0, zoneMinutes = 0, after] =
    match;
  const date = before && after ? `${before} ${after}` : (before ?? after ?? '');
  if (Number(first) > (half ? 12 : date ? 24 : Infinity)) return undefined;
  const hours = half ? (Number(first) % 12) + (/p/i.test(half) ? 12 : 0) : Number(first);
  // A spreadsheet shows 12:34.5 for minutes and seconds.
  const inMinutes = third === undefined && fraction !== undefined;
  return {
    date,
    secondsS: (hours * 60 + Number(second)) * (inMinutes ? 1 : 60) + Number(third ?? 0),
    fractionNs: fraction === undefined ? 0 : Number(fraction) * 10 ** (9 - fraction.length),
    zoneS: (ZONE_HOURS[zone] ?? 0) * 3600 + (sign === '-' ? -60 : 60) * (Number(zoneHours) * 60 + Number(zoneMinutes)),
    twoPart: third === undefined && !inMinutes && !half && date === '',
    inMinutes,
  };
}

export type StampKind = 'date' | 'time' | 'both';

export function stampKindOf(cell: string): StampKind | undefined {
  const stamp = cell.length < 80 && /\d/.test(cell) ? stampIn(cell) : undefined;
  if (!stamp) return undefined;
  if (stamp.date === '') return 'time';
  if (DATE_ORDERS.every((order) => Number.isNaN(dayOf(stamp.date, order)))) return undefined;
  return Number.isNaN(stamp.secondsS) ? 'date' : 'both';
}

/** Each run of cells from `first` that is a date, a time or both. The longest is first. */
export function stampsAt(cells: readonly string[], first: number): { kind: StampKind; length: number }[] {
  const runs = cells.slice(first, first + MAX_WORDS).map((_, i, words) => words.slice(0, i + 1));
  return runs.reverse().flatMap((words) => {
    const [{ length }, end = ''] = [words, words.at(-1)];
    // A reading after the time is neither a zone nor a year.
    const endsInNumber = /^[-+]?[\d.,]+$/.test(end) && words.some((word) => word.includes(':'));
    const isYear = /^(19|20)\d\d$/.test(end) && /^[a-z]{3}/i.test(words[0] ?? '');
    const isZone = /^[-+](0\d|1[0-4]):?[03]0$/.test(end) && first + length < cells.length;
    const kind = words.includes('') || (endsInNumber && !isYear && !isZone) ? undefined : stampKindOf(words.join(' '));
    return kind ? { kind, length } : [];
  });
}
