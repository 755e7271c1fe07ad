import { escaped, mismatch, oneOf, plainText, refuse, shown, suggestion } from '../../refusal.ts';
import { isNumber, roughNumberIn } from './numbers.ts';
import { type ColumnName, cellsOf, columnsOf, type ReadOptions, type Table } from './types.ts';

const INDEX_HEADING =
  /^(#|no?\.?|nr\.?|num(ber)?|i|id|idx|index|row|line|rec(ord)?|scan|sweep|samples?|reading|point|count|seq\w*)( ?(#|no\.?|number|RN))?$/i;
export const CHANNEL_HEADING =
  /^(ch(an(nel)?)?|sensor|source|probe|address|node|device|port|host|name|location|kanal|interface|iface|dut|peer|server)([ _]?(id|name|no\.?|#))?$/i;

/** How a message names a column. */
export const labelOf = ({ headings }: Table, column: number): string =>
  headings[column] ? shown(headings[column]) : `column ${column + 1}`;

/** What to set a key to, to choose among columns. */
export const choicesOf = ({ headings }: Table, columns: readonly number[]): string =>
  oneOf(columns.slice(0, 20).map((i) => (headings[i] ? shown(headings[i]) : String(i + 1))));

export function columnNamed(table: Table, name: ColumnName, key: string): number {
  const { headings, path } = table;
  const all = columnsOf(table);
  if (typeof name === 'number') {
    if (all.includes(name - 1)) return name - 1;
  } else {
    const wanted = plainText(name).toLowerCase();
    const exact = headings.findIndex((heading) => heading.toLowerCase() === wanted);
    const withoutUnit = all.filter((i) => headings[i]?.toLowerCase().replace(/ ([[(].*|pp[mb])$/, '') === wanted);
    if (exact >= 0) return exact;
    if (withoutUnit.length === 1) return withoutUnit[0] as number;
  }
  return refuse(path, mismatch(`${key} to be ${choicesOf(table, all)}`, name) + escaped(suggestion(name, headings)));
}

/** The numbers in a column of the sample, or none unless it mostly holds numbers. */
export function numbersOf(table: Table, column: number): number[] {
  const cells = cellsOf(table, column).filter((cell) => /\d/.test(cell));
  const mark = table.delimiter === ';' || cells.some((cell) => /,(\d\d?|\d{4,})$/.test(cell)) ? 'comma' : 'point';
  const numbers = cells.map((cell) => roughNumberIn(cell, mark)).filter(Number.isFinite);
  return numbers.length >= cells.length / 2 ? numbers : [];
}

export const stepsOf = (numbers: readonly number[]): number[] =>
  numbers.slice(1).map((number, i) => number - (numbers[i] as number));

/** It counts the rows, by its heading or, with none, by going up in ones. */
export function isIndex(table: Table, column: number): boolean {
  const numbers = numbersOf(table, column);
  const heading = table.headings[column] ?? '';
  const steps = stepsOf(numbers);
  if (numbers.length === 0 || !numbers.every(Number.isInteger)) return false;
  if (heading !== '') return INDEX_HEADING.test(heading) && steps.some((step) => step !== 0);
  return (numbers[0] as number) < 1e8 && steps.filter((step) => step === 1).length >= 0.9 * steps.length;
}

/** The column that tells the rows of several sensors or sources apart, where a file mixes them. */
export function channelColumnOf(
  table: Table,
  times: readonly number[],
  values: readonly number[],
  options: ReadOptions,
) {
  const { headings, sample, path } = table;
  const others = columnsOf(table).filter((i) => !times.includes(i) && !values.includes(i));
  if (options.channel !== undefined) {
    const holding = others.find((i) => cellsOf(table, i).includes(options.channel ?? ''));
    const column = holding ?? others.find((i) => CHANNEL_HEADING.test(headings[i] ?? ''));
    return (
      column ?? refuse(path, mismatch(`${options.nameOf('channel')} to be a name that some rows hold`, options.channel))
    );
  }
  const timeOf = (row: number) => times.map((i) => sample[row]?.cells[i]).join();
  return others.find((column) => {
    const labels = cellsOf(table, column);
    // Under "probe" may stand the probe's readings.
    if (CHANNEL_HEADING.test(headings[column] ?? '')) return numbersOf(table, column).every(Number.isInteger);
    const kinds = new Set(labels).size;
    if (labels.length < sample.length || kinds < 2 || kinds > labels.length / 2) return false;
    const changes = labels.flatMap((label, row) => (row > 0 && label !== labels[row - 1] ? [row] : []));
    const together = changes.filter((row) => timeOf(row) === timeOf(row - 1)).length;
    // A profile of steps also has two rows at each time, but its label holds from one step to the next.
    const isProfile = timeOf(0) !== timeOf(1) && together === changes.length;
    const atOneTime = times.length > 0 && together >= labels.length / 3 && !isProfile;
    const isLabel = labels.every((label) => !isNumber(label) || /^\d{1,3}$/.test(label));
    const takesTurns = labels.every((label, row) => label === labels[row % kinds]);
    return isLabel && (atOneTime || (takesTurns && column < Math.min(...values) && !headings[column]));
  });
}
