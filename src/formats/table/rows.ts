// Splits a text file into rows of cells at a given delimiter.
import { parse } from 'csv-parse/sync';
import { codeOf, messageOf } from '../../support/errors.ts';
import { escaped, plainText, refuse } from '../../support/refusal.ts';
import type { TextSource } from '../text/text-source.ts';
import type { Row } from './types.ts';

/** A file's text, in blocks of whole lines. */
export type Lines = Pick<TextSource, 'path' | 'blocks'>;

/** The delimiter of a file with one column. */
export const NO_DELIMITER = '\0';

const MAX_QUOTED_LENGTH = 2 ** 20;

/** A spreadsheet may keep a cell as text with an apostrophe or a formula. */
const plainCell = (cell: string): string =>
  plainText(cell)
    // An undecodable character before a unit is a µ in a legacy encoding. Dropping it would turn µs into seconds.
    .replace(/(?<![A-Za-z\ufffd])\ufffd{1,2}(?=(s|secs?|Hz)\b)/g, 'u')
    .replace(/^=?"(.*)"$|^'(?=[-+\d])(.*?)'?$/, '$1$2')
    .replace(/^[\u2010-\u2013](?=[\d.,])/, '-')
    .replace(/[\u200b-\u200f\ufeff]/g, '')
    .trim();

const isBlank = (cells: readonly string[]): boolean => cells.every((cell) => cell === '');

function quotedRows(text: string, delimiter: string, firstLine: number): Row[] {
  const rows: Row[] = [];
  parse(delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    on_record(record, { lines }) {
      const cells = record.map(plainCell);
      const holdsRow = record.some((cell) => /\n[-+]?\d.*/.exec(cell)?.[0].includes(delimiter));
      const doubt = holdsRow ? 'ends a quote that may hold rows' : undefined;
      if (!isBlank(cells)) rows.push({ line: firstLine + lines - 1, cells, doubt });
      return null;
    },
  });
  return rows;
}

/** Text with no quotes needs no parser. On 500,000 rows of two numbers, csv-parse takes 13 times as long as this. */
function bareRows(lines: readonly string[], delimiter: string, firstLine: number, isPlain: boolean): Row[] {
  const rows: Row[] = [];
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i] as string;
    const cells = delimiter === ' ' ? line.trim().split(/[ \t]+/) : line.split(delimiter);
    for (let j = 0; j < cells.length; j++) {
      cells[j] = isPlain ? (cells[j] as string).trim() : plainCell(cells[j] as string);
    }
    if (!isBlank(cells)) rows.push({ line: firstLine + i, cells });
  }
  return rows;
}

/** Every row that holds anything. */
export function* rowsOf(source: Lines, delimiter: string): Generator<Row> {
  let line = 1;
  let open = '';
  let failure: unknown;
  for (const block of source.blocks()) {
    const text = open + block;
    const lines = text.split('\n');
    let rows: Row[];
    try {
      rows = text.includes('"')
        ? quotedRows(text, delimiter, line)
        : bareRows(lines, delimiter, line, !/[^\t\n -&(-~]/.test(text));
    } catch (error) {
      // A quoted cell may hold a line end, and so run on into the next block.
      [open, failure] = [text, error];
      if (codeOf(error) === 'CSV_QUOTE_NOT_CLOSED' && text.length < MAX_QUOTED_LENGTH) continue;
      break;
    }
    open = '';
    line += lines.length - 1;
    const last = rows.at(-1);
    if (last?.line === line) rows[rows.length - 1] = { ...last, unfinished: true };
    for (let i = 0; i < rows.length; i++) yield rows[i] as Row;
  }
  if (open === '') return;
  const unpaired = open.split('\n').findLastIndex((text) => text.split('"').length % 2 === 0);
  const cause = codeOf(failure) === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote is never closed' : messageOf(failure);
  refuse(`${source.path}, line ${line + Math.max(0, unpaired)}`, `not valid CSV: ${escaped(cause.slice(0, 200))}`);
}

export function firstOf<Item>(items: Iterable<Item>, count: number): Item[] {
  const first: Item[] = [];
  for (const item of items) if (first.push(item) >= count) break;
  return first;
}
