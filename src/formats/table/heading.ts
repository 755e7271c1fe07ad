import { isNumber } from './numbers.ts';
import { NO_DELIMITER } from './rows.ts';
import type { Row } from './types.ts';

export interface Heading {
  readonly names: readonly string[];
  readonly firstLine: number;
  readonly lastLine: number;
}

const UNIT = /^[[(]?(|-|[pnum]?s|sec|min|h|d|(°|deg ?)?[CFK]|pp[mbt]|[umkM]?Hz|%|TS|RN)[\])]?$/i;

/** A capital T is a temperature, and "Min (ns)" is a minimum. */
export const isTimeHeading = (heading = ''): boolean =>
  /^t(?![a-z])/.test(heading) ||
  /^([sh](?!\d)|[mun]s|secs?|seconds?|millis|min(?!.*[ _([/][pnum]?s\b)s?|minutes?|hours?|days?|ts|utc|tai)(?![a-z])/i.test(
    heading,
  ) ||
  /time|(?<!up)date|elapsed|zeit|datum|epoch|unix|mjd/i.test(heading);

const filled = ({ cells }: Row): string[] => cells.filter((cell) => cell !== '');

/** Spaces also split a title into cells, so only a row with a word for each column can be a heading. */
function alignedWords(row: Row, data: Row, isDatum: (cell: string) => boolean): string[] | undefined {
  const words = filled(row)
    .join(' ')
    .replace(/^(#+|%|\/\/) ?/, '');
  const joined = words.match(/[^ ]+(?: [[(][^\])]*[\])])?/g) ?? [];
  // One heading may stand over a date and its time.
  const inStamp = (cell = '') => (isDatum(cell) && !isNumber(cell)) || /^[AP]M$/i.test(cell);
  let next = -1;
  const spread = data.cells.map((cell, i) => joined[inStamp(cell) && inStamp(data.cells[i - 1]) ? next : ++next] ?? '');
  const readings = [joined, ...(next === joined.length - 1 ? [spread] : []), words.split(' ')];
  return readings.find(({ length }) => length === data.cells.length);
}

/** The last row of words above the data is the heading. A row of units goes with the row above it. */
export function headingOf(
  above: readonly Row[],
  data: Row,
  delimiter: string,
  isText: (row: Row) => boolean,
  isDatum: (cell: string) => boolean,
): Heading | undefined {
  const least = Math.min(2, filled(data).length);
  const rows = above.flatMap((row) => {
    // Channels may be named by numbers, as in "Time,101,102".
    const isNamed = isText(row) || (row.cells.length > 2 && row === above.at(-1) && isTimeHeading(row.cells[0]));
    if (!isNamed || filled(row).every((cell) => /^[-=#]+$/.test(cell))) return [];
    const cells = delimiter === ' ' ? alignedWords(row, data, isDatum) : row.cells;
    const isTitle = filled(row).length < least && !(cells?.length === data.cells.length && cells.at(-1) !== '');
    return cells && !isTitle ? [{ ...row, cells }] : [];
  });
  const last = rows.at(-1);
  if (!last) return undefined;
  const isUnits = ({ cells }: Row) => cells.filter((cell) => !UNIT.test(cell)).length <= (cells.length - 1) / 3;
  const recent = rows.slice(-3).filter(({ cells }) => cells.length === last.cells.length);
  const named = recent.findLast((row) => !isUnits(row) && row.cells.some(isTimeHeading));
  const names = named ?? recent.findLast((row) => !isUnits(row)) ?? last;
  const units = recent.find((row) => row.line > names.line && isUnits(row));
  // In a file of one column, any title looks like a heading. The unit in "10 MHz, gate 1 s" is not that of the readings.
  if (delimiter === NO_DELIMITER && /\b\d|header/i.test(names.cells[0] ?? '')) return undefined;
  return {
    names: names.cells.map((cell, i) => `${cell.replace(/^[#%] ?(?=.)/, '')} ${units?.cells[i] ?? ''}`.trim()),
    firstLine: names.line,
    lastLine: last.line,
  };
}
