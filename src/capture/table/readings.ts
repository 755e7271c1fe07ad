import { mismatch, refuse, shown } from '../../refusal.ts';
import { type Clock, textIn } from './clock.ts';
import { channelColumnOf, labelOf } from './columns.ts';
import { Extent } from './extent.ts';
import { type Field, UNITS_OF } from './fields.ts';
import { aNumber, decimalMarkOf, isNumber, NO_READING, numberIn, splitUnit } from './numbers.ts';
import { checkWidth } from './plan.ts';
import { type DecimalMark, placeOf, type ReadOptions, type Row, type Table } from './types.ts';
import { unitIn } from './units.ts';

/** One row. The same object is filled again for the next. */
export interface Reading {
  row: Row;
  /** From the first row. It falls in a file that has its newest row first. */
  timeNs: number;
  /** Empty unless the file mixes the rows of several sources. */
  channel: string;
  isLocked: boolean;
  /** One for each field, and NaN where the row has none. At least one is a number. */
  readonly values: number[];
}

export interface Tally {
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
  /** For each source whose last rows have no reading: how many, the last one's time, and whether any says it was lost. */
  readonly silent: Map<string, { readonly rows: number; readonly timeNs: number; readonly isLost: boolean }>;
}

/** Instruments that follow SCPI write 9.9e37 for an overload, and 9.91e37 for no reading. */
const OVERLOAD = 9e37;
const FOOTER = /^(grand |sub)?(total|sum|average|avg|mean|median|min|max|count|std|gesamt|mittel)/i;
const ALL_UNITS = { ...UNITS_OF.phase, ...UNITS_OF.frequency, ...UNITS_OF.temperature };

function valueIn(table: Table, row: Row, field: Field, mark: DecimalMark, options: ReadOptions): number {
  const text = row.cells[field.column] ?? '';
  if (text === '' || table.dialect?.isStale?.(row.cells, field.column)) return Number.NaN;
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

/** Where spaces part the cells, one that is missing moves the rest along. */
function hasLostCell({ delimiter, sample, dialect }: Table, row: Row): boolean {
  const usual = sample[sample.length >> 1]?.cells ?? [];
  if (delimiter !== ' ' || dialect || row.cells.length >= usual.length) return false;
  return row.cells.filter(isNumber).length < usual.filter(isNumber).length;
}

/** A row with no time is skipped only if nothing is lost by it. */
function checkIsText(table: Table, row: Row, clock: Clock, fields: readonly Field[]): void {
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
  const tally = { rows: 0, empty: 0, other: 0, hourJumps: [] as number[] };
  const silent: Tally['silent'] = new Map();
  const extent = new Extent();
  const reading: Reading = {
    row: table.sample[0] as Row,
    timeNs: 0,
    channel: '',
    isLocked: true,
    values: columns.map(() => 0),
  };
  const latest = new Map<string, { timeNs: number; stepNs: number; row: Row }>();
  const backwards = (row: Row, above: Row): never => {
    const reason = mismatch(
      `a time no earlier than the one above, ${textIn(above, clock.columns)}`,
      textIn(row, clock.columns),
    );
    const [interval, timeColumn] = [options.nameOf('interval'), options.nameOf('timeColumn')];
    const hint = table.dialect
      ? 'Split the log there'
      : `Set ${interval} if the logger's clock was put back, or ${timeColumn} if these are not the times`;
    return refuse(placeOf(table, row), `${reason}. ${hint}`);
  };
  let firstFall: [Row, Row] | undefined;
  let hasRisen = false;
  for (const row of table.rows()) {
    const channel = channelColumn === undefined ? '' : (row.cells[channelColumn] ?? '');
    const timeNs = clock.timeNsOf(row, channel);
    const isCut = row.unfinished && row.cells.length < (table.sample[0]?.cells.length ?? 0);
    if (Number.isNaN(timeNs) || isCut) {
      if (!isCut) checkIsText(table, row, clock, fields);
      tally.other++;
      continue;
    }
    let known = 0;
    for (let i = 0; i < fields.length; i++) {
      reading.values[i] = valueIn(table, row, fields[i] as Field, mark, options);
      if (!Number.isNaN(reading.values[i])) known++;
    }
    const isKept = options.channel === undefined || channel === options.channel;
    if (isKept || !table.dialect?.silenceOf) extent.add(timeNs, known > 0);
    if (known === 0) {
      tally.empty++;
      const { rows = 0, isLost = false } = silent.get(channel) ?? {};
      if (isKept)
        silent.set(channel, { rows: rows + 1, timeNs, isLost: isLost || table.dialect?.isLost?.(row.cells) === true });
      continue;
    }
    if (silent.size > 0) silent.delete(channel);
    checkWidth(table, row);
    if (hasLostCell(table, row)) {
      refuse(
        placeOf(table, row),
        `a cell is missing, so ${shown(row.cells[columns[0] as number])} may not be ${labelOf(table, columns[0] as number)}. Write NaN in its place`,
      );
    }
    if (!isKept) continue;
    const last = latest.get(channel);
    if (!last) {
      latest.set(channel, { timeNs, stepNs: 0, row });
    } else {
      const stepNs = timeNs - last.timeNs;
      if (stepNs < 0) firstFall ??= [row, last.row];
      hasRisen ||= stepNs > 0;
      if (firstFall && (hasRisen || table.dialect)) backwards(...firstFall);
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
    reading.isLocked = table.dialect?.isLocked?.(row.cells) ?? true;
    tally.rows++;
    visit(reading);
  }
  for (const channel of table.dialect?.stuckSources?.() ?? []) {
    if ((options.channel ?? channel) === channel) silent.set(channel, { rows: 0, timeNs: -Infinity, isLost: true });
  }
  if (tally.rows === 0 && silent.size === 0 && options.channel !== undefined) {
    refuse(table.path, mismatch(`${options.nameOf('channel')} to be a name that some rows hold`, options.channel));
  }
  const newestFirst = firstFall !== undefined;
  return { ...tally, ...extent.finish(newestFirst), silent, newestFirst };
}
