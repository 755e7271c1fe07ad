import { parse } from 'csv-parse/sync';
import { messageOf } from '../../errors.ts';
import { escaped, refuse } from '../refusal.ts';
import { plainText } from '../units.ts';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  readonly delimiter: string;
  /** One for each column, or none if the file has no heading. */
  readonly headings: readonly string[];
  readonly rows: readonly Row[];
}

/** Commas come late, as they may also be decimal marks. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SAMPLE_ROWS = 200;

const isNumeric = (cell: string): boolean => /^[-+]?[.,]?\d[\d.,:/' TZeE+-]*$/.test(cell);
const filled = ({ cells }: Row): string[] => cells.filter((cell) => cell !== '');

/** A row that starts with a number counts even if the rest is bad, so that it is reported and not taken for a heading. */
const isData = (row: Row): boolean =>
  (row.cells.length > 1 && isNumeric(filled(row)[0] ?? '')) || filled(row).filter(isNumeric).length > 1;

function split(text: string, delimiter: string, to?: number): Row[] {
  const rows: Row[] = [];
  parse(delimiter === ' ' ? text.replace(/ +/g, ' ').replace(/^ /gm, '') : text, {
    delimiter,
    to,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    on_record(record, { lines }) {
      const cells = record.map((cell) => plainText(cell).replace(/^"(.*)"$/, '$1'));
      if (cells.some((cell) => cell !== '')) rows.push({ line: lines, cells });
      return record;
    },
  });
  return rows;
}

function delimiterOf(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    try {
      return split(text, delimiter, SAMPLE_ROWS).filter((row) => filled(row).filter(isNumeric).length > 1).length;
    } catch {
      return 0;
    }
  });
  const best = Math.max(...scores);
  return (best > 0 && DELIMITERS.find((_, i) => (scores[i] ?? 0) >= best / 2)) || ',';
}

/** The last row above the data is the heading, unless it only holds units: then it goes with the row above it. */
function headingsOf(above: readonly Row[]): string[] {
  const rows = above.filter((row) => filled(row).length > 1 && !filled(row).every((cell) => /^[-=]+$/.test(cell)));
  const [last = [], before = []] = rows.toReversed().map(({ cells }) => cells);
  const onlyUnits = last.every((cell) => /^[[(]?(|-|[num]?s|min|h|d|°?[CFK]|pp[mb])[\])]?$/.test(cell));
  return last.map((cell, i) => (onlyUnits ? `${before[i] ?? ''} ${cell}`.trim() : cell.replace(/^# ?/, '')));
}

/** Spaces also split a title into cells, so only a row with a word for each column can be a heading. */
const alignedWith = (data: Row | undefined, rows: readonly Row[]): Row[] =>
  rows
    .map((row) => ({ ...row, cells: filled(row).filter((cell) => cell !== '#') }))
    .filter(({ cells }) => data && cells.length === filled(data).length);

/** Finds the table in a CSV file, among its titles, comments and empty rows. */
export function readTable(text: string, path: string): Table {
  const delimiter = delimiterOf(text);
  let all: Row[];
  try {
    all = split(text, delimiter);
  } catch (error) {
    refuse(path, `not valid CSV: ${escaped(messageOf(error).slice(0, 200))}`);
  }
  const isComment = ({ cells }: Row) => cells[0]?.startsWith('#') === true;
  let first = all.findIndex((row) => !isComment(row) && isData(row));
  if (first < 0) refuse(path, 'expected rows with a time and a value, such as "0,1.5", but found none');
  // A heading has no number in it, so such a row just above the data is a data row with a bad time.
  const above = all[first - 1];
  if (above && !isComment(above) && above.cells.length > 1 && above.cells.some(isNumeric)) first--;
  const rows = all.slice(first).filter((row) => !isComment(row));
  const titles = all.slice(0, first);
  return { delimiter, headings: headingsOf(delimiter === ' ' ? alignedWith(rows[0], titles) : titles), rows };
}
