import { mismatch, refuse, shown } from '../../refusal.ts';
import { type Clock, textIn } from './clock.ts';
import { channelColumnOf, labelOf } from './columns.ts';
import { Extent } from './extent.ts';
import { type Field, UNITS_OF } from './fields.ts';
import { aNumber, decimalMarkOf, isNumber, NO_READING, numberIn, roughNumberIn, splitUnit } from './numbers.ts';
import { checkWidth } from './plan.ts';
import { doubterOf } from './states.ts';
import { type DecimalMark, placeOf, type ReadOptions, type Row, type Table } from './types.ts';
import { PHASE_UNITS, unitIn } from './units.ts';

/** One row. The same object is filled again for the next. */
export interface Reading {
  row: Row;
  /** From the first row. It falls in a file that has its newest row first. */
  timeNs: number;
  /** Empty unless the file mixes the rows of several sources. */
  channel: string;
  /** One for each field, and NaN where the row has none. At least one is a number. */
  readonly values: number[];
}

/** Text that may hold a reading, or hide one. */
export interface Unread {
  readonly line: number;
  readonly text: string;
  /** Of its row, or else of the row above. NaN if it bears on the whole file. */
  readonly timeNs: number;
  /** Of the last of the further lines that this one stands for, if there are too many to keep. */
  lastNs?: number;
  /** If it stands in the cell of a reading. */
  readonly column?: number;
  /** A clause about its line, if there is more to say than that it was not understood. */
  readonly doubt?: string;
}

export interface Tally {
  readonly unread: Unread[];
  rows: number;
  /** Rows whose reading is empty, NaN or a word. */
  empty: number;
  /** Banners, events and other lines that are no row of the table. */
  other: number;
  newestFirst: boolean;
  /** Lines at which local time jumps by an hour, as it does in spring. */
  readonly hourJumps: number[];
  /** The earliest and the latest time of any row, with a reading or without. */
  readonly startNs: number;
  readonly endNs: number;
  /** For each source whose last rows have no reading: how many. */
  readonly silent: Map<string, number>;
}

/** Instruments that follow SCPI write 9.9e37 for an overload, and 9.91e37 for no reading. */
const OVERLOAD = 9e37;
/** All that says that there was no reading. Anything else in a reading's place may be an overload. */
const NO_VALUE = /^([-+]?nan|#?n\/?a|null|none|nil|-+|\+?9[.,]910*e\+?0?37)?$/i;
/** For each column. One more stands for all the rest. */
const MAX_UNREAD = 1000;
const FOOTER = /^(grand |sub)?(total|sum|average|avg|mean|median|min|max|count|std|statisti|end\b|gesamt|mittel)/i;
const EXTREME = /^(min|max)(imum)?\b[\s:=]*/i;
const ALL_UNITS = { ...UNITS_OF.phase, ...UNITS_OF.frequency, ...UNITS_OF.temperature };

function valueIn(table: Table, row: Row, field: Field, mark: DecimalMark, options: ReadOptions): number {
  const text = row.cells[field.column] ?? '';
  if (text === '') return Number.NaN;
  let number = numberIn(text, mark);
  let unit = field.unitColumn === undefined ? '' : (row.cells[field.unitColumn] ?? '');
  if (Number.isNaN(number)) {
    if (NO_READING.test(text) || !/\d/.test(text) || /^\p{L}{2}/u.test(text)) return Number.NaN;
    const [digits, own] = splitUnit(text);
    [number, unit] = [numberIn(digits, mark), own];
  }
  if (Math.abs(number) > OVERLOAD) return Number.NaN;
  const value = field.toBase(number, unit === '' || options.unit ? field.unit : (unitIn(unit, ALL_UNITS) ?? ''));
  return Number.isNaN(value) ? refuse(placeOf(table, row), mismatch(`a value as ${aNumber(mark)}`, text)) : value;
}

/** What stands in place of a reading, unless it says that there is none. */
function unreadIn({ delimiter, sample }: Table, { cells }: Row, column: number): string | undefined {
  const isSplit = delimiter === ' ' && cells.length > (sample[0]?.cells.length ?? 0);
  const cell = cells[column] ?? '';
  if (NO_VALUE.test(cell)) return undefined;
  return isSplit ? cells.slice(column).join(' ') : cell;
}

/** A line with no time names columns or units, and not as the heading does. */
function isNewHeading({ headings, delimiter }: Table, { cells }: Row, fields: readonly Field[]): boolean {
  const isPart = (whole = '', part = '') => ` ${whole} `.includes(` ${part} `);
  const words = cells.filter(Boolean);
  if (words.some(isNumber) || isPart([...new Set(headings)].join(' '), words.join(' '))) return false;
  if (cells.every((cell, i) => cell === '' || isPart(headings[i], cell))) return false;
  const named = words.filter((cell) => headings.some((heading) => isPart(heading, cell))).length;
  if (named >= (delimiter === ' ' ? words.length / 2 : 1)) return true;
  const unitAt = (column: number) => unitIn(cells[column]?.split(' ').at(-1) ?? '', PHASE_UNITS);
  const isAligned = delimiter !== ' ' || cells.length === headings.length;
  return isAligned && fields.some(({ column, unit }) => (unitAt(column) ?? unit) !== unit);
}

/** A footer's extreme is beyond every reading above it, by more than rounding, so it tells of one that is not there. */
function isBeyond({ cells }: Row, { column, unit, toBase }: Field, largest: number, mark: DecimalMark): boolean {
  if (!EXTREME.test(cells[0] ?? '') || (column > 0 && cells[0]?.replace(EXTREME, ''))) return false;
  const text = cells[column]?.replace(EXTREME, '') ?? '';
  return Math.abs(toBase(roughNumberIn(text, mark), unitIn(splitUnit(text)[1], ALL_UNITS) ?? unit)) > 1.1 * largest;
}

/** A cell or a delimiter that is lost moves the rest along. */
function hasLostCell({ cells }: Row, usual: readonly string[]): boolean {
  return cells.length < usual.length && cells.filter(isNumber).length < usual.filter(isNumber).length;
}

/** A row with no time is refused if it looks like data. Returns any text in it that may be a reading all the same. */
function checkIsText(table: Table, row: Row, clock: Clock, fields: readonly Field[], above?: Row): string | undefined {
  const { delimiter, sample, titles, headings } = table;
  const { cells } = row;
  const time = textIn(row, clock.columns);
  const isFooter = cells.some((cell) => FOOTER.test(cell));
  const isTitle = /^\p{L}/u.test(cells[0] ?? '') && titles.some((title) => title.startsWith(`${cells[0]} `));
  const isProse = delimiter === ' ' && cells.length !== sample[0]?.cells.length;
  const hasValue = !isFooter && !isTitle && !isProse && fields.some(({ column }) => isNumber(cells[column] ?? ''));
  if (hasValue || /^[-+[]?\d[^a-su-z]*$/i.test(time)) refuse(placeOf(table, row), mismatch(clock.expected, time));
  for (const { column, unit } of cells[0] === headings[0] && !isProse ? fields : []) {
    const [heading = '', first = ''] = [cells[column], headings[column]];
    const changed = first.startsWith(heading) ? unit : (unitIn(heading, ALL_UNITS) ?? unit);
    if (changed !== unit)
      refuse(placeOf(table, row), `the unit changes here from ${unit} to ${changed}. Split the file`);
  }
  if (isFooter || isTitle || cells[0] === headings[0]) return undefined;
  const line = cells.join(' ').trim();
  if (row.unread || cells.some((cell) => /\d[;\t|][-+]?\d/.test(cell))) return row.unread ?? line;
  // With no times to show that no reading is missing, only a phrase that stands alone is taken for a note.
  const isPhrase = line.includes(' ') && !(above?.line === row.line - 1 && above.cells.join() === cells.join());
  const isNote = clock.columns.length > 0 || isPhrase || titles.includes(line) || headings[0]?.includes(line);
  return fields.map(({ column }) => unreadIn(table, row, column)).find((text) => text && (!isNote || /\d/.test(text)));
}

/** Streams the rows of a table. A row that looks like data and cannot be read is refused, and the rest are counted. */
export function readReadings(
  table: Table,
  clock: Clock,
  fields: readonly Field[],
  options: ReadOptions,
  visit: (reading: Reading) => void,
): Tally {
  const columns = fields.map(({ column }) => column);
  const mark = decimalMarkOf(table, [...columns, ...clock.columns], options);
  const channelColumn = channelColumnOf(table, clock.columns, columns, options);
  const tally = { rows: 0, empty: 0, other: 0, hourJumps: [] as number[], unread: [] as Unread[] };
  const usual =
    table.sample.map(({ cells }) => cells).sort((a, b) => a.length - b.length)[table.sample.length >> 1] ?? [];
  // Two cells that run together are noticed if either is read.
  const mayShift = table.delimiter === ' ' || Math.max(...columns) >= columns.length + clock.columns.length;
  let latestNs = 0;
  const counts = new Map<number | undefined, number>();
  const skip = ({ line }: Row, text: string | undefined, more?: Partial<Unread>) => {
    const count = counts.get(more?.column) ?? 0;
    if (!text) return;
    const unread = { line, text, timeNs: latestNs, ...more };
    const rest = count > MAX_UNREAD ? tally.unread.findLast(({ column }) => column === more?.column) : undefined;
    if (rest) {
      rest.lastNs = Number.isNaN(rest.lastNs) ? Number.NaN : unread.timeNs;
      return;
    }
    counts.set(more?.column, count + 1);
    tally.unread.push(unread);
  };
  const doubt = (row: Row, doubt: string, timeNs = latestNs) => skip(row, row.cells.join(' '), { doubt, timeNs });
  if (table.stray) doubt(table.stray, 'may be a row, and is above the heading', Number.NaN);
  const width = Math.max(usual.length, table.headings.length, ...columns.map((i) => i + 1));
  const largest = columns.map(() => 0);
  const isDoubted = doubterOf(table, columns);
  let lastText: Row | undefined;
  let newHeading: Row | undefined;
  const silent: Tally['silent'] = new Map();
  const extent = new Extent();
  const reading: Reading = {
    row: table.sample[0] as Row,
    timeNs: 0,
    channel: '',
    values: columns.map(() => 0),
  };
  const latest = new Map<string, { timeNs: number; stepNs: number; row: Row }>();
  const backwards = (row: Row, above: Row): never => {
    const reason = mismatch(
      `a time no earlier than the one above, ${textIn(above, clock.columns)}`,
      textIn(row, clock.columns),
    );
    const [interval, timeColumn] = [options.nameOf('interval'), options.nameOf('timeColumn')];
    const hint = `Set ${interval} if the logger's clock was put back, or ${timeColumn} if these are not the times`;
    return refuse(placeOf(table, row), `${reason}. ${hint}`);
  };
  let firstFall: [Row, Row] | undefined;
  let hasRisen = false;
  for (const row of table.rows()) {
    const channel = channelColumn === undefined ? '' : (row.cells[channelColumn] ?? '');
    const timeNs = clock.timeNsOf(row, channel);
    const isCut = row.unfinished && row.cells.length < (table.sample[0]?.cells.length ?? 0);
    if (Number.isNaN(timeNs) || isCut) {
      const text = isCut ? undefined : checkIsText(table, row, clock, fields, lastText);
      lastText = row;
      if (isNewHeading(table, row, fields)) newHeading ??= row;
      if (tally.rows > 0 && fields.some((field, i) => isBeyond(row, field, largest[i] as number, mark)))
        skip(row, row.cells.join(' '));
      skip(row, text, { doubt: row.doubt });
      tally.other++;
      continue;
    }
    if (newHeading) doubt(newHeading, 'may change the columns or their units', Number.NaN);
    newHeading = undefined;
    latestNs = timeNs;
    const isKept = options.channel === undefined || channel === options.channel;
    let known = 0;
    for (let i = 0; i < fields.length; i++) {
      reading.values[i] = valueIn(table, row, fields[i] as Field, mark, options);
      const size = Math.abs(reading.values[i] as number);
      if (size > (largest[i] as number)) largest[i] = size;
      if (size >= 0) known++;
      else if (isKept) skip(row, unreadIn(table, row, columns[i] as number), { column: columns[i] });
    }
    if (isKept && row.doubt) doubt(row, row.doubt);
    if (isKept && known > 0 && isDoubted(row)) doubt(row, 'has a state that is not known to be locked');
    const isWide = row.cells.length > width && isKept;
    if (isWide && (row.cells.slice(width).some(isNumber) || unitIn(row.cells[width] ?? '', ALL_UNITS)))
      skip(row, row.cells.join(table.delimiter));
    extent.add(timeNs, known > 0);
    if (known === 0) {
      tally.empty++;
      if (isKept) silent.set(channel, (silent.get(channel) ?? 0) + 1);
      continue;
    }
    if (silent.size > 0) silent.delete(channel);
    checkWidth(table, row);
    const isShifted = mayShift && hasLostCell(row, usual);
    if (isShifted && table.delimiter === ' ') {
      refuse(
        placeOf(table, row),
        `a cell is missing, so ${shown(row.cells[columns[0] as number])} may not be ${labelOf(table, columns[0] as number)}. Write NaN in its place`,
      );
    }
    if (!isKept) continue;
    if (isShifted) skip(row, row.cells.join(table.delimiter));
    const last = latest.get(channel);
    if (!last) {
      latest.set(channel, { timeNs, stepNs: 0, row });
    } else {
      const stepNs = timeNs - last.timeNs;
      if (stepNs < 0) firstFall ??= [row, last.row];
      hasRisen ||= stepNs > 0;
      if (firstFall && hasRisen) backwards(...firstFall);
      if (
        clock.isLocal &&
        last.stepNs > 0 &&
        last.stepNs < 3600e9 &&
        Math.abs(stepNs - last.stepNs - 3600e9) < 2e9 &&
        /\b0?[1-4]:\d\d(:|$| A)/.test(textIn(row, clock.columns))
      ) {
        tally.hourJumps.push(row.line);
      }
      last.timeNs = timeNs;
      last.stepNs = stepNs;
      last.row = row;
    }
    reading.row = row;
    reading.timeNs = timeNs;
    reading.channel = channel;
    tally.rows++;
    visit(reading);
  }
  if (tally.rows === 0 && silent.size === 0 && options.channel !== undefined) {
    refuse(table.path, mismatch(`${options.nameOf('channel')} to be a name that some rows hold`, options.channel));
  }
  const newestFirst = firstFall !== undefined;
  return { ...tally, ...extent.finish(newestFirst), silent, newestFirst };
}
