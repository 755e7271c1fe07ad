// Finds a table's delimiter, heading and first data row in a text file.
import { tableOf } from './columns.ts';
import { headingOf, isDatum, isLoneBlank, isTimeHeading } from './heading.ts';
import { isProse } from './prose.ts';
import { withoutDigitGroups } from './released/digit-groups.ts';
import { picksOneWord } from './released/guesses.ts';
import { firstOf, type Lines, NO_DELIMITER, rowsOf } from './rows.ts';
import { withStable32Gaps } from './stable32.ts';
import type { ReadOptions, Row, Table } from './types.ts';
import { isBlankCell, isNumber } from './values/numbers.ts';
import { PHASE_UNITS, unitIn } from './values/units.ts';

/** Commas come late, as they may also be decimal marks. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const DELIMITER_ROWS = 300;
const SAMPLE_ROWS = 1000;

/** A heading may start with # too, as in "#,Time,Temp", but it is looked for among the comments. */
const isComment = ({ cells }: Row): boolean => /^(#(?![A-Z/0]+[!?]?$)|%|\/\/)/.test(cells[0] ?? '');

const fits = ({ cells }: Row, columns: readonly number[]): boolean => columns.every((i) => isDatum(cells[i] ?? ''));

/** A time, and then a number before any word. */
function isRowLike({ cells }: Row, columns: readonly number[]): boolean {
  const [time = '', ...rest] = columns.map((column) => cells[column] ?? '');
  return isDatum(time) && isNumber(rest.find((cell) => !isBlankCell(cell) && (isNumber(cell) || !isDatum(cell))) ?? '');
}

/** In a file of one column, text may stand for a reading if it repeats, or is one word below a heading with a unit. */
function isLoneWord(rows: readonly Row[], i: number): boolean {
  const [before = '', text = '', next] = [i - 1, i, i + 1].map((at) => rows[at]?.cells[0]);
  const isHeading = (cell: string) => unitIn(cell, PHASE_UNITS) !== undefined;
  return (
    /^[-+]?\w/.test(text) && !isHeading(text) && (text === next || (isHeading(before) && /^\S+$/.test(text) && !next))
  );
}

/** Such a heading may come again, with other columns or units. */
function commentedHeading(row: Row, names: readonly string[], delimiter: string): Row[] {
  const cells = row.cells.with(0, row.cells[0]?.replace(/^(#+|%|\/\/) ?/, '') ?? '').filter((cell, i) => cell || i > 0);
  // Spaces also split a remark such as "time passes", in which no other word could head a column of readings.
  const mayHead = (cell: string) =>
    names.includes(cell) || unitIn(cell, PHASE_UNITS) || /[_\d([]|offset|phase|err|delay|freq|^ti?e$/i.test(cell);
  const isRemark = delimiter === ' ' && !cells.slice(1).some(mayHead);
  return cells[0] === names[0] && !isRemark && !cells.some(isDatum) ? [{ ...row, cells }] : [];
}

/** The rows that show a file's layout. Of a run of blanks the first is enough, however long it is. */
function* telling(rows: Iterable<Row>): Generator<Row> {
  let wasBlank = false;
  for (const row of rows) {
    const isBlank = isLoneBlank(row);
    if (!isBlank || !wasBlank) yield row;
    wasBlank = isBlank;
  }
}

function firstRows(source: Lines, delimiter: string): Row[] {
  try {
    return firstOf(telling(rowsOf(source, delimiter)), DELIMITER_ROWS).filter((row) => !isComment(row));
  } catch {
    // A quote that is never closed is reported when the rows are read.
    return [];
  }
}

/** Whether spaces separate the row's cells, and each comma is within a number, as in "60 154,79". */
function isSpaced(line: string): boolean {
  const words = line.replace(/ [AP]M(?= )/i, '').split(' ');
  return [0, 1].every((i) => isDatum(words[i] ?? '')) && words.every((word) => isNumber(word) || !word.includes(','));
}

function delimiterOf(source: Lines, { decimal }: ReadOptions): string {
  const lines = firstRows(source, NO_DELIMITER).map(({ cells }) => cells[0] ?? '');
  const numbers = lines.filter(isNumber).length;
  const withCommas = lines.filter((line) => /,\S/.test(line));
  const isDecimal =
    (decimal === 'comma' && numbers > lines.length / 2) || (withCommas.length > 0 && withCommas.every(isSpaced));
  const splits = DELIMITERS.map((delimiter) => (isDecimal && delimiter === ',' ? [] : firstRows(source, delimiter)));
  const scoresFor = (data: number) =>
    splits.map((rows) => rows.filter(({ cells }) => cells.length > 1 && cells.filter(isDatum).length >= data).length);
  // Titles such as "Gate 1 s, 10 MHz" must not split a file of one column.
  const alone = lines.filter((line) => isNumber(line) && !line.includes(' ')).length;
  for (const scores of [scoresFor(2), scoresFor(1)]) {
    const best = Math.max(...scores);
    const delimiter = DELIMITERS.find((_, i) => (scores[i] ?? 0) >= best / 2);
    if (delimiter && best > 0 && best >= alone) return delimiter;
  }
  return numbers === 0 ? ',' : NO_DELIMITER;
}

/** The columns in which the bulk of the rows hold numbers or times. */
function dataColumnsOf(rows: readonly Row[]): number[] {
  const weights = new Map<string, number>();
  for (const [index, { cells }] of rows.entries()) {
    const columns = cells.flatMap((cell, i) => (isDatum(cell) ? [i] : []));
    // In a short file the settings above the data may outnumber it, but they are narrower, and come first.
    const weight = columns.length ** 2 * (1 + index / rows.length);
    weights.set(columns.join(), (weights.get(columns.join()) ?? 0) + weight);
  }
  const [bulk = ''] = [...weights].sort((a, b) => b[1] - a[1])[0] ?? [];
  return bulk === '' ? [] : bulk.split(',').map(Number);
}

/** The heading above the first whole row, and any line above that row which may be a row too. */
function startOf(head: readonly Row[], whole: Row, columns: readonly number[], delimiter: string) {
  const above = (row: Row) => head.slice(0, head.indexOf(row));
  const stray = above(whole).find((row, i, all) => (columns.length > 1 ? isRowLike(row, columns) : isLoneWord(all, i)));
  const [early, late] = [stray, whole].map((row) => row && headingOf(above(row), row, delimiter));
  // Rows that lack a column may come first, and then an event, or the heading again with that column.
  const names = early?.names.every((name, i) => name === late?.names[i]) ? late?.names : undefined;
  const isEvent = early?.names.some(isTimeHeading) && !late?.names.some(isTimeHeading);
  const heading = early && (names || isEvent) ? { ...early, names: names ?? early.names } : late;
  // With no heading to mark the start, a row with a time but no reading is data, and any other is a title.
  const isData = (row: Row) =>
    !isComment(row) &&
    (columns.length > 1
      ? row.cells.length > 1 && fits(row, columns.slice(0, 1))
      : isLoneBlank(row) || fits(row, columns));
  const firstLine = heading ? heading.lastLine + 1 : (above(whole).find(isData) ?? whole).line;
  return { heading, firstLine, stray: stray && stray.line < firstLine && !isComment(stray) ? stray : undefined };
}

/** Finds the table in a file, among its titles, comments and empty rows. Undefined if there is none. */
export function findTable(file: Lines, options: ReadOptions): Table | undefined {
  const source = withoutDigitGroups(file, firstRows(file, NO_DELIMITER), options);
  const delimiter = delimiterOf(source, options);
  const head = firstOf(telling(rowsOf(source, delimiter)), SAMPLE_ROWS);
  const columns = dataColumnsOf(head.filter((row) => !isComment(row)));
  const whole = head.find((row) => !isComment(row) && fits(row, columns));
  if (!whole || columns.length === 0) return undefined;
  const { heading, firstLine, stray } = startOf(head, whole, columns, delimiter);
  const body = head.filter((row) => row.line >= firstLine && !isComment(row));
  const titles = head.filter(({ line }) => line < (heading?.firstLine ?? firstLine));
  const parts = {
    path: source.path,
    delimiter,
    headings: heading?.names ?? [],
    titles: titles.map(({ cells }) => cells.join(' ').trim()),
    stray,
    sample: body.filter((row) => fits(row, columns.slice(0, 2))),
    *rows() {
      for (const row of rowsOf(source, delimiter)) {
        if (row.line < firstLine) continue;
        if (!isComment(row)) yield row;
        else if (heading) yield* commentedHeading(row, heading.names, delimiter);
      }
    },
  };
  // Any text holds some numbers.
  if (!heading && parts.sample.length < body.length / 4) return undefined;
  // A repeated heading or a footer has no number or time where the rows have one.
  const table = tableOf(parts, (row) => fits(row, columns.slice(0, 1)));
  return isProse(table, body.length) && !picksOneWord(table, options) ? undefined : withStable32Gaps(table);
}
