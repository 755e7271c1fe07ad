// Samples each column of a CSV or similar table, and tells row numbers and source names from data.
import { escaped, mismatch, oneOf, plainText, refuse, shown, suggestion } from '../../support/refusal.ts';
import { type Column, type ColumnName, placeOf, type Row, type Table } from './types.ts';
import { isBlankCell, isNumber, roughNumberIn } from './values/numbers.ts';

const INDEX_HEADING =
  /^(#|no?\.?|nr\.?|num(ber)?|i|id|idx|index|row|line|rec(ord)?|scan|sweep|samples?|reading|point|count|seq\w*)( ?(#|no\.?|number|RN))?$/i;
const CHANNEL_HEADING =
  /^(ch(an(nel)?)?|sensor|source|probe|address|node|device|port|host|name|location|kanal|interface|iface|dut|peer|server)([ _]?(id|name|no\.?|#))?$/i;
const UNIT_HEADING = /^(units?|einheit)$/i;
const MAX_COLUMNS = 1000;
/** How many cells are read of a column that is blank in the first rows. */
const LATE_CELLS = 100;

export const stepsOf = (numbers: readonly number[]): number[] =>
  numbers.slice(1).map((number, i) => number - (numbers[i] as number));

function numbersIn(all: readonly string[], delimiter: string): number[] {
  const cells = all.filter((cell) => /\d/.test(cell));
  const mark = delimiter === ';' || cells.some((cell) => /,(\d\d?|\d{4,})$/.test(cell)) ? 'comma' : 'point';
  const numbers = cells.map((cell) => roughNumberIn(cell, mark)).filter(Number.isFinite);
  return numbers.length >= cells.length / 2 ? numbers : [];
}

/** The first readings of each column that is blank in the sample. With no such column, the file is not read for them. */
function lateCellsOf(rows: Iterable<Row>, sampled: readonly string[][], isData: (row: Row) => boolean): string[][] {
  const late = sampled.map((): string[] => []);
  let blank = sampled.flatMap((cells, i) => (cells.every(isBlankCell) ? i : []));
  for (const row of blank.length > 0 ? rows : []) {
    for (const i of blank) {
      const cell = row.cells[i] ?? '';
      if (!isNumber(cell) || !isData(row)) continue;
      if (late[i]?.push(cell) === LATE_CELLS) blank = blank.filter((each) => each !== i);
    }
    if (blank.length === 0) break;
  }
  return late;
}

/** Surveys the columns. With `isData`, which tells rows from footers, it also looks for readings below the sample. */
export function tableOf(parts: Omit<Table, 'place' | 'columns'>, isData?: (row: Row) => boolean): Table {
  const { sample, headings, delimiter } = parts;
  // Rows may stop short of a column that has a heading, and no reading yet.
  const width = Math.max(headings.findLastIndex(Boolean) + 1, ...sample.map(({ cells }) => cells.length));
  const sampled = Array.from({ length: Math.min(MAX_COLUMNS, width) }, (_, i) =>
    sample.flatMap(({ cells }) => cells[i] || []),
  );
  const late = isData ? lateCellsOf(parts.rows(), sampled, isData) : [];
  const all = sampled.map((cells, i) => (late[i]?.length ? late[i] : cells));
  const columns = all.map((cells, index): Column => {
    const [heading = '', numbers] = [headings[index], numbersIn(cells, delimiter)];
    const isUnitBefore = UNIT_HEADING.test(headings[index - 1] ?? '') && !UNIT_HEADING.test(headings[index + 1] ?? '');
    const next = index + (isUnitBefore ? -1 : 1);
    return {
      index,
      heading,
      label: heading ? shown(heading) : `column ${index + 1}`,
      cells,
      numbers,
      steps: stepsOf(numbers),
      isWhole: numbers.every(Number.isInteger),
      isLate: cells === late[index],
      beside: { index: next, cells: all[next] ?? [] },
    };
  });
  return { ...parts, place: placeOf(parts, sample[0] as Row), columns };
}

export const hasNumbers = ({ numbers }: Column): boolean => numbers.length > 0;

/** Whether the column has no reading anywhere in the file. */
export const isBlank = ({ cells }: Column): boolean => cells.every(isBlankCell);

/** Whether a column's numbers mostly rise. A few steps back are allowed, so that their lines can be reported later. */
export function rises({ steps }: Column): boolean {
  const [ups, downs] = [steps.filter((step) => step > 0).length, steps.filter((step) => step < 0).length];
  return ups > 0 && downs <= ups / 10;
}

export const alwaysRises = ({ steps }: Column): boolean => steps.length > 0 && steps.every((step) => step > 0);

/** Whether a column is a row number, going by its heading or, with none, by its rising in ones. */
export function isIndex({ heading, numbers: [first], steps, isWhole }: Column): boolean {
  if (first === undefined || !isWhole) return false;
  if (heading !== '') return INDEX_HEADING.test(heading) && steps.some((step) => step !== 0);
  return first < 1e8 && steps.filter((step) => step === 1).length >= 0.9 * steps.length;
}

/**
 * Whether the heading says that the column names sources. A column headed "probe" may instead hold the probe's
 * readings.
 */
export const namesSources = ({ heading, isWhole }: Column): boolean => CHANNEL_HEADING.test(heading) && isWhole;

export const labelsOf = (columns: readonly Column[]): string => columns.map(({ label }) => label).join(', ');

/** What to set a key to, to choose among columns. */
export const choicesOf = (columns: readonly Column[]): string =>
  oneOf(columns.slice(0, 20).map(({ heading, label, index }) => (heading ? label : String(index + 1))));

/** The place of the column that a user names, by its number or by its heading with or without the unit, or else -1. */
export function indexNamed(headings: readonly string[], name: ColumnName): number {
  if (typeof name === 'number') return name - 1;
  const wanted = plainText(name);
  const [lower, lowered] = [wanted.toLowerCase(), headings.map((heading) => heading.toLowerCase())];
  const unitless = lowered.map((heading) => heading.replace(/ ([[(].*|pp[mb])$/, ''));
  const only = unitless.indexOf(lower) === unitless.lastIndexOf(lower) ? unitless.indexOf(lower) : -1;
  // Case counts where it can, as in "t" beside "T".
  return [headings.indexOf(wanted), lowered.indexOf(lower)].find((index) => index >= 0) ?? only;
}

export function columnNamed({ headings, columns, path }: Table, name: ColumnName, key: string): Column {
  const column = columns[indexNamed(headings, name)];
  return (
    column ?? refuse(path, mismatch(`${key} to be ${choicesOf(columns)}`, name) + escaped(suggestion(name, headings)))
  );
}
