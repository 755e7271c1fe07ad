// Decides whether a table's dates have the day, the month or the year first.
import { oneOf, refuse, shown } from '../../support/refusal.ts';
import { DAY_S, dayOf, ordersOf, type Stamp } from './stamp.ts';
import { type DateOrder, placeOf, type ReadOptions, type Row, type Table } from './types.ts';

const IN_HEADING = { dmy: /\b(dd?|tt)\W?mm?\W?(yy|jj)/i, mdy: /\bmm?\W?dd?\W?yy/i, ymd: /yy\W?mm?\W?dd?\b/i };

/** One way to read the dates, and the steps from row to row that it gives. */
interface Reading {
  readonly order: DateOrder;
  /** The steps between rows whose dates differ. */
  readonly stepsS: number[];
  readonly lastDay: number;
}

const longestS = ({ stepsS }: Reading): number => stepsS.reduce((most, stepS) => Math.max(most, Math.abs(stepS)), 0);
const isOneWay = ({ stepsS }: Reading): boolean => stepsS.every((s) => s >= 0) || stepsS.every((s) => s <= 0);

/** The candidates that pass the test, or all of them if none does. */
function preferring(readings: Reading[], test: (reading: Reading) => boolean): Reading[] {
  return readings.some(test) ? readings.filter(test) : readings;
}

/**
 * Which of 01/02/03 is the day. The file settles it when the other orders give a date that does not exist, or jump
 * by a month at midnight where this one keeps the logger's pace. Within one day it makes no difference.
 * With dots, the day is first unless the file shows otherwise.
 */
export function dateOrderOf(
  table: Table,
  heading: string,
  firstDate: string,
  stampOf: (row: Row) => Stamp | undefined,
  options: ReadOptions,
): DateOrder {
  const possible = ordersOf(firstDate);
  if (possible.length === 1) return 'ymd';
  const stated = options.dateOrder ?? possible.find((order) => IN_HEADING[order].test(heading));
  if (stated) return stated;
  let readings: Reading[] = possible.map((order) => ({ order, stepsS: [], lastDay: Number.NaN }));
  let last: { date: string; secondsS: number } | undefined;
  let doubt: [place: string, dates: string] | undefined;
  let paceS = 0;
  for (const row of table.rows()) {
    const stamp = stampOf(row);
    if (!stamp || readings.every(({ order }) => Number.isNaN(dayOf(stamp.date, order)))) continue;
    const { date } = stamp;
    const secondsS = stamp.secondsS || 0;
    if (date === last?.date) {
      paceS = Math.max(paceS, Math.abs(secondsS - last.secondsS));
    } else {
      if (last) doubt ??= [placeOf(table, row), `${shown(last.date)} and ${shown(date)}`];
      readings = readings.flatMap(({ order, stepsS, lastDay }) => {
        const day = dayOf(date, order);
        if (last) stepsS.push((day - lastDay) * DAY_S + secondsS - last.secondsS);
        return Number.isNaN(day) ? [] : [{ order, stepsS, lastDay: day }];
      });
      if (readings.length === 1) break;
    }
    last = { date, secondsS };
  }
  const isWithinYear = (reading: Reading) => longestS(reading) < 300 * DAY_S;
  readings = preferring(preferring(readings, isOneWay), isWithinYear);
  readings = preferring(readings, (reading) => longestS(reading) <= 2 * paceS);
  const [first, ...rest] = readings as [Reading, ...Reading[]];
  if (firstDate.includes('.') && (first.order === 'dmy' || !isWithinYear(first))) return 'dmy';
  if (!doubt || rest.every(({ stepsS }) => stepsS.join() === first.stepsS.join())) return first.order;
  const orders = oneOf(readings.map(({ order }) => order));
  return refuse(
    doubt[0],
    `${doubt[1]} could have the day or the month first. Set ${options.nameOf('dateOrder')} to ${orders}`,
  );
}
