// Programs that write rows of fixed columns. A spreadsheet may have changed their separators, decimal marks and dates.

import { tableOf } from '../table/columns.ts';
import { firstOf, type Lines, rowsOf } from '../table/rows.ts';
import { stampParser } from '../table/stamp-times.ts';
import type { TimeParser } from '../table/time-parser.ts';
import type { ReadOptions, Row } from '../table/types.ts';
import { type Entry, type Log, OTHER } from './log.ts';

export interface RowProgram extends Omit<Log, 'path' | 'entries'> {
  /** The cells of one of the program's rows, in the order of `columns`. Undefined for any other row. */
  split(cells: readonly string[]): readonly string[] | undefined;
  /** Counted from 0, which is the default. */
  readonly timeColumn?: number;
  /** `stampNs` reads that cell of the row as a date and a time. */
  read(row: Row, stampNs: () => number): Entry[];
}

/** The program that may have written a file that starts with these rows. */
export type Recognizer = (head: readonly Row[], options: ReadOptions) => RowProgram | undefined;

const DELIMITERS = [' ', ',', ';', '\t', '|'];
const HEAD_ROWS = 1000;
export const NUMBER = '[-+]?\\d+(?:\\.\\d+)?(?:e[-+]?\\d+)?';
const READING = /(?<![^ ,;\t|])[-+]?\d+[.,]\d+(e[-+]?\d+)?(?![^ ,;\t|])/gi;

/** Two numbers with decimals, or one with an exponent, unlike a banner or a message. */
const holdsReadings = (text: string): boolean => (text.match(READING)?.length ?? 0) > 1 || /\de-\d/i.test(text);

function* withDecimalPoints(rows: Iterable<Row>): Generator<Row> {
  for (const row of rows) {
    const hasComma = row.cells.some((cell) => cell.includes(','));
    yield hasComma ? { ...row, cells: row.cells.map((cell) => cell.replace(/(?<=\d),(?=\d+(e\S+)?$)/i, '.')) } : row;
  }
}

/** A row is a time and then words of this shape. `timeCells` is the number of columns that the time counts as. */
export function splitterOf(shape: string, time: string, timeCells: 1 | 2): RowProgram['split'] {
  const pattern = new RegExp(`^(${time}) (${shape}(?: .*)?)$`, 'i');
  return (cells) => {
    const [, stamp, rest] = pattern.exec(cells.filter(Boolean).join(' ')) ?? [];
    return stamp && rest ? [stamp, ...(timeCells === 2 ? [''] : []), ...rest.split(' ')] : undefined;
  };
}

/** The row above the first of these heads each of its cells, so the file is somebody's own table. */
export function isHeaded(head: readonly Row[], split: RowProgram['split']): boolean {
  const first = head.findIndex(({ cells }) => split(cells));
  const [above, row] = [first - 1, first].map((i) => head[i]?.cells.filter((cell) => /[^#]/.test(cell)) ?? []);
  return above?.length === row?.length && !holdsReadings(above?.join(' ') ?? '');
}

function logOf(path: string, program: RowProgram, rows: () => Iterable<Row>, options: ReadOptions): Log {
  function* own(): Generator<Row> {
    for (const { line, cells: written } of rows()) {
      const cells = program.split(written);
      if (cells) yield { line, cells };
    }
  }
  let stamps: TimeParser | undefined;
  const stampNs = (row: Row) => {
    if (!stamps) {
      const sample = firstOf(own(), HEAD_ROWS);
      const table = tableOf({ path, delimiter: ' ', headings: [], titles: [], sample, rows: own });
      stamps = stampParser(
        table,
        table.columns.filter(({ index }) => index === (program.timeColumn ?? 0)),
        options,
      );
    }
    return stamps.timeNsOf(row);
  };
  function* entries(): Generator<Entry> {
    let width = 0;
    for (const { line, cells: written, unfinished } of rows()) {
      const cells = program.split(written);
      // The last line of a log that is still being written may be cut short.
      if (unfinished && (cells?.length ?? 0) < width) yield OTHER;
      else if (cells) yield* program.read({ line, cells }, () => stampNs({ line, cells }));
      else yield holdsReadings(written.join(' ')) ? { kind: 'hole', line, text: written.join(' ') } : OTHER;
      width = cells?.length ?? width;
    }
  }
  return { ...program, path, entries: entries() };
}

/** The log of the first of these programs that wrote most of the readings at the start of a file. */
export function rowLogIn(source: Lines, recognizers: readonly Recognizer[], options: ReadOptions): Log | undefined {
  for (const delimiter of DELIMITERS) {
    const rows = () => withDecimalPoints(rowsOf(source, delimiter));
    let head: Row[];
    try {
      head = firstOf(rows(), HEAD_ROWS);
    } catch {
      // Its quotes do not pair up around this delimiter.
      continue;
    }
    const readings = head.filter(({ cells }) => holdsReadings(cells.join(' ')));
    for (const recognize of recognizers) {
      const program = recognize(head, options);
      if (program && readings.filter(({ cells }) => program.split(cells)).length >= readings.length / 4)
        return logOf(source.path, program, rows, options);
    }
  }
  return undefined;
}
