// Whatever a table holds beside its readings is refused, known to be harmless, or kept for the verdict as a doubt.
import { mismatch, refuse, shown } from '../../../support/refusal.ts';
import type { TimeParser } from '../time-parser.ts';
import { type Column, cellIn, type DecimalMark, placeOf, type Row, type Table, textIn } from '../types.ts';
import { ALL_UNITS, type Field } from '../values/fields.ts';
import { isNumber, roughNumberIn, splitUnit } from '../values/numbers.ts';
import { PHASE_UNITS, unitIn } from '../values/units.ts';
import { doubterOf } from './states.ts';

/** Text that may hold a reading, or hide one. */
export interface Unread {
  readonly line: number;
  readonly text: string;
  /** The time of its row, or else of the row above. NaN if it bears on the whole file. */
  readonly timeNs: number;
  /** When there are too many lines to keep, this entry stands for the rest, and this is the time of the last. */
  lastNs?: number;
  /** The column, if the text is in a cell where a reading belongs. */
  readonly column?: number;
  /** A clause about its line, if there is more to say than that it was not understood. */
  readonly doubt?: string;
}

/** The spellings of "no reading". Any other text in a reading's place may mean an overload. */
const NO_VALUE = /^([-+]?nan|#?n\/?a|null|none|nil|-+|\+?9[.,]910*e\+?0?37)?$/i;
/** The most entries kept for each column. One more stands for all the rest. */
const MAX_UNREAD = 1000;
const FOOTER = /^(grand |sub)?(total|sum|average|avg|mean|median|min|max|count|std|statisti|end\b|gesamt|mittel)/i;
const EXTREME = /^(min|max)(imum)?\b[\s:=]*/i;

/** With a comma between cells, a row such as 0,25,5 has one too many. */
export function checkWidth(table: Table, row: Row): void {
  const [{ headings, delimiter }, { cells }] = [table, row];
  if (delimiter === ' ' || headings.length === 0 || cells.length <= headings.length) return;
  if (!cells.slice(headings.length).some((cell) => /^[-+]?\d/.test(cell))) return;
  const hint = delimiter === ',' ? '. Decimal commas need quotes, or semicolons between the cells' : '';
  refuse(placeOf(table, row), `expected ${headings.length} cells, as in the heading, but got ${cells.length}${hint}`);
}

/** A line with no time names columns or units, and not as the heading does. */
function isNewHeading({ headings, delimiter }: Table, row: Row, fields: readonly Field[]): boolean {
  const isPart = (whole = '', part = '') => ` ${whole} `.includes(` ${part} `);
  const words = row.cells.filter(Boolean);
  if (words.some(isNumber) || isPart([...new Set(headings)].filter(Boolean).join(' '), words.join(' '))) return false;
  if (row.cells.every((cell, i) => cell === '' || isPart(headings[i], cell))) return false;
  const named = words.filter((cell) => headings.some((heading) => isPart(heading, cell))).length;
  if (named >= (delimiter === ' ' ? words.length / 2 : 1)) return true;
  const unitAt = (column: Column) => unitIn(cellIn(row, column).split(' ').at(-1) ?? '', PHASE_UNITS);
  const isAligned = delimiter !== ' ' || row.cells.length === headings.length;
  return isAligned && fields.some(({ column, unit }) => (unitAt(column) ?? unit) !== unit);
}

/** A footer's extreme is beyond every reading above it, by more than rounding, so it tells of one that is not there. */
function isBeyond(row: Row, { column, unit, toBase }: Field, largest: number, mark: DecimalMark): boolean {
  const [first = ''] = row.cells;
  if (!EXTREME.test(first) || (column.index > 0 && first.replace(EXTREME, ''))) return false;
  const text = cellIn(row, column).replace(EXTREME, '');
  return Math.abs(toBase(roughNumberIn(text, mark), unitIn(splitUnit(text)[1], ALL_UNITS) ?? unit)) > 1.1 * largest;
}

/** Checks each line of a table in turn, and collects the text that was not read and might hide a reading. */
export class UnreadText {
  readonly all: Unread[] = [];
  private readonly counts = new Map<number | undefined, number>();
  /** The cells of a row of the median width. */
  private readonly usual: readonly string[];
  private readonly leastWidth: number;
  private readonly width: number;
  /** Two cells that run together are noticed anyway if every column up to the readings is read. */
  private readonly mayShift: boolean;
  private readonly largest: number[];
  private readonly isDoubted: (row: Row) => boolean;
  private latestNs = 0;
  private lastText: Row | undefined;
  private newHeading: Row | undefined;

  constructor(
    private readonly table: Table,
    private readonly times: TimeParser,
    private readonly fields: readonly Field[],
    private readonly mark: DecimalMark,
  ) {
    const columns = fields.map(({ column }) => column);
    const end = Math.max(...columns.map(({ index }) => index + 1));
    const byWidth = table.sample.toSorted((a, b) => a.cells.length - b.cells.length);
    this.usual = byWidth[byWidth.length >> 1]?.cells ?? [];
    this.leastWidth = byWidth.find(({ unfinished }) => !unfinished)?.cells.length ?? 0;
    this.width = Math.max(this.usual.length, table.headings.length, end);
    this.mayShift = table.delimiter === ' ' || end > columns.length + times.columns.length;
    this.largest = columns.map(() => 0);
    this.isDoubted = doubterOf(table, columns);
    if (table.stray) this.keep(table.stray, { doubt: 'may be a row, and is above the heading', timeNs: Number.NaN });
  }

  /** The file ends in the middle of this row. */
  isCut({ unfinished, cells }: Row): boolean {
    return unfinished === true && cells.length < this.leastWidth;
  }

  /** For a line that is no row. */
  checkLine(row: Row, isBelowReadings: boolean): void {
    const { table, fields, largest, mark } = this;
    const text = this.isCut(row) ? undefined : this.suspectTextIn(row);
    this.lastText = row;
    if (isNewHeading(table, row, fields)) this.newHeading ??= row;
    if (isBelowReadings && fields.some((field, i) => isBeyond(row, field, largest[i] as number, mark))) this.keep(row);
    if (text) this.keep(row, { text, doubt: row.doubt });
  }

  /** For a row with a time. One that is not kept is of another source than the user's. */
  checkRow(row: Row, timeNs: number, values: readonly number[], hasReading: boolean, isKept: boolean): void {
    const { table, fields, largest, width, newHeading } = this;
    if (newHeading) this.keep(newHeading, { doubt: 'may change the columns or their units', timeNs: Number.NaN });
    this.newHeading = undefined;
    this.latestNs = timeNs;
    for (let i = 0; i < values.length; i++) {
      const size = Math.abs(values[i] as number);
      if (size > (largest[i] as number)) largest[i] = size;
      if (size >= 0 || !isKept) continue;
      const { column } = fields[i] as Field;
      const text = this.wordsIn(row, column);
      if (text) this.keep(row, { text, column: column.index });
    }
    if (hasReading) checkWidth(table, row);
    const isShifted = hasReading && this.mayShift && this.hasLostCell(row);
    if (!isKept) return;
    if (row.doubt) this.keep(row, { doubt: row.doubt });
    if (hasReading && this.isDoubted(row)) this.keep(row, { doubt: 'has a state that is not known to be locked' });
    const { cells } = row;
    const isWide = cells.length > width && (cells.slice(width).some(isNumber) || unitIn(cells[width] ?? '', ALL_UNITS));
    if (isWide || isShifted) this.keep(row, { text: cells.join(table.delimiter) });
  }

  /** A cell or a delimiter that is lost moves the rest along. Among spaces nothing shows which, so the row is refused. */
  private hasLostCell(row: Row): boolean {
    const [{ table, usual }, { cells }] = [this, row];
    if (cells.length >= usual.length || cells.filter(isNumber).length >= usual.filter(isNumber).length) return false;
    const { column } = this.fields[0] as Field;
    const reason = `a cell is missing, so ${shown(cellIn(row, column))} may not be ${column.label}`;
    return table.delimiter !== ' ' || refuse(placeOf(table, row), `${reason}. Write NaN in its place`);
  }

  /** What stands in place of a reading, unless it says that there is none. */
  private wordsIn(row: Row, column: Column): string | undefined {
    const isSplit = this.table.delimiter === ' ' && row.cells.length > (this.table.sample[0]?.cells.length ?? 0);
    if (NO_VALUE.test(cellIn(row, column))) return undefined;
    return isSplit ? row.cells.slice(column.index).join(' ') : cellIn(row, column);
  }

  /** A line with no time is refused if it looks like data. Returns any text in it that may be a reading all the same. */
  private suspectTextIn(row: Row): string | undefined {
    const { table, times, fields, lastText } = this;
    const [{ delimiter, sample, titles, headings }, { cells }] = [table, row];
    const time = textIn(row, times.columns);
    const isTitle = /^\p{L}/u.test(cells[0] ?? '') && titles.some((title) => title.startsWith(`${cells[0]} `));
    const isKnown = isTitle || cells.some((cell) => FOOTER.test(cell));
    const isAligned = delimiter !== ' ' || cells.length === sample[0]?.cells.length;
    const hasValue = !isKnown && isAligned && fields.some(({ column }) => isNumber(cellIn(row, column)));
    const hasTime = /^[-+[]?\d[^a-su-z]*$/i.test(time) && !(FOOTER.test(cells[0] ?? '') && cells.length === 2);
    if (hasValue || hasTime) refuse(placeOf(table, row), mismatch(times.expected, time));
    for (const { column, unit } of cells[0] === headings[0] && isAligned ? fields : []) {
      const heading = cellIn(row, column);
      const changed = column.heading.startsWith(heading) ? unit : (unitIn(heading, ALL_UNITS) ?? unit);
      if (changed !== unit)
        refuse(placeOf(table, row), `the unit changes here from ${unit} to ${changed}. Split the file`);
    }
    if (isKnown || cells[0] === headings[0]) return undefined;
    const line = cells.join(' ').trim();
    if (row.unread || cells.some((cell) => /\d[;\t|][-+]?\d/.test(cell))) return row.unread ?? line;
    // With no times to show that no reading is missing, only a phrase that stands alone is taken for a note.
    const isPhrase = line.includes(' ') && !(lastText?.line === row.line - 1 && lastText.cells.join() === cells.join());
    const isNote = times.columns.length > 0 || isPhrase || titles.includes(line) || headings[0]?.includes(line);
    return fields.map(({ column }) => this.wordsIn(row, column)).find((text) => text && (!isNote || /\d/.test(text)));
  }

  private keep({ line, cells }: Row, more: Partial<Unread> = {}): void {
    const unread = { line, text: cells.join(' '), timeNs: this.latestNs, ...more };
    const count = this.counts.get(more.column) ?? 0;
    this.counts.set(more.column, count + 1);
    const rest = count > MAX_UNREAD ? this.all.findLast(({ column }) => column === more.column) : undefined;
    if (rest) rest.lastNs = Number.isNaN(rest.lastNs) ? Number.NaN : unread.timeNs;
    else this.all.push(unread);
  }
}
