// Finds a table's column headings among the lines above its data.
import { NO_DELIMITER } from './rows.ts';
import { stampKindOf, stampsAt } from './stamp.ts';
import type { Row } from './types.ts';
import { isBlankCell, isNumber, NO_READING } from './values/numbers.ts';

interface Heading {
  readonly names: readonly string[];
  readonly firstLine: number;
  readonly lastLine: number;
}

export const UNIT = /^[[(]?(|-|[pnum]?s|sec|min|h|d|(°|deg ?)?[CFK]|pp[mbt]|[umkM]?Hz|%|TS|RN)[\])]?$/i;

/** A capital T or a "t [k]" is a temperature, and "Min (ns)" is a minimum. */
export const isTimeHeading = (heading = ''): boolean =>
  /^t(?![a-z]|[ _([°]+[cfk]\b)/.test(heading) ||
  /^([sh](?!\d)|[mun]s|secs?|seconds?|millis|min(?!.*[ _([/][pnum]?s\b)s?|minutes?|hours?|days?|ts|utc|tai)(?![a-z])/i.test(
    heading,
  ) ||
  /time|(?<!up)date|elapsed|zeit|datum|epoch|unix|mjd/i.test(heading);

export const isDatum = (cell: string): boolean => isNumber(cell) || stampKindOf(cell) !== undefined;

/** Whether a row is a lone "no reading" mark such as NaN, in a file of one column. A rule of dashes is not. */
export const isLoneBlank = ({ cells: [cell = '', ...rest] }: Row): boolean =>
  rest.length === 0 && /^[-+]?\w/.test(cell) && isBlankCell(cell);

const isText = (row: Row): boolean =>
  !row.cells.some(isDatum) && !row.cells.every((cell) => NO_READING.test(cell)) && !isLoneBlank(row);

const filled = ({ cells }: Row): string[] => cells.filter((cell) => cell !== '');

/** Spaces also split a title into cells, so only a row with a word for each column can be a heading. */
function alignedWords(row: Row, { cells }: Row): string[] | undefined {
  const text = filled(row).join(' ');
  const words = text.replace(/^(#+|%|\/\/) ?/, '').match(/[^ ]+(?: [[(][^\])]*[\])])?/g) ?? [];
  // One heading may stand over a number and its unit, over the words of a date or of a time, or over both of those.
  const spread = (heads: readonly string[], isApart: boolean) => {
    const names: string[] = [];
    let next = 0;
    while (names.length < cells.length) {
      const [i, cell = ''] = [names.length, cells[names.length]];
      const isUnit = /\w/.test(cell) && UNIT.test(cell) && isNumber(cells[i - 1] ?? '');
      const { length = 1 } = stampsAt(cells, i).find(({ kind }) => !isApart || kind !== 'both') ?? {};
      names.push(...Array<string>(length).fill(isUnit ? '' : (heads[next++] ?? '')));
    }
    return next === heads.length ? names : undefined;
  };
  if (words.length === cells.length) return words;
  // Over a row number before the stamps, # is a heading and starts no comment.
  const isNumbered = row.cells[0] === '#' && /^[01]$/.test(cells[0] ?? '') && cells.some((cell) => cell.includes(':'));
  const all = isNumbered ? ['#', ...words] : words;
  return spread(words, true) ?? spread(all, true) ?? spread(all, false);
}

/** The last row of words above the data is the heading. A row of units goes with the row above it. */
export function headingOf(above: readonly Row[], data: Row, delimiter: string): Heading | undefined {
  const width = filled(data).length;
  const rows = above.flatMap((row) => {
    // Channels may be named by numbers, as in "Time,101,102".
    const isNamed = isText(row) || (row.cells.length > 2 && row === above.at(-1) && isTimeHeading(row.cells[0]));
    if (!isNamed || filled(row).every((cell) => /^[-=#]+$/.test(cell))) return [];
    const cells = delimiter === ' ' ? alignedWords(row, data) : row.cells;
    if (!cells) return [];
    const isTitle = filled(row).length < Math.min(2, width) && !(cells.length === data.cells.length && cells.at(-1));
    // Such as "Operator,Kim", with an empty line below it.
    const isSetting = cells.length < width && (above.at(-1)?.line ?? 0) < data.line - 1 && !cells.some(isTimeHeading);
    return isTitle || isSetting ? [] : [{ ...row, cells }];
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
