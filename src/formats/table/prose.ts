// A program's log has numbers too, but what each means is in the words around it, so none may be read as a column.
import { isDatum, isTimeHeading, UNIT } from './heading.ts';
import { stampsAmong } from './stamp-times.ts';
import { cellIn, type Row, type Table } from './types.ts';
import { hasStrangeUnit } from './values/units.ts';

/** Such as "offset=5" or "offset is 5 ns". */
const NAMED_NUMBER = /\p{L}"?[:= ]+[-+]?\d/u;

/** `lines` is how many there are from the first row to the end of the sample. */
export function isProse(table: Table, lines: number): boolean {
  const { columns, sample, headings, delimiter } = table;
  if (headings.some((heading) => isTimeHeading(heading) || hasStrangeUnit(heading) || heading.includes('_')))
    return false;
  // Unlike a label such as "Oven 3", such a cell keeps changing.
  const hidesNumbers = columns.some(({ cells }) => {
    const named = cells.filter((cell) => NAMED_NUMBER.test(cell) && !isDatum(cell));
    return named.length > sample.length / 2 && new Set(named).size > Math.min(sample.length / 2, 8) + 1;
  });
  if (headings.length > 0 && delimiter !== ' ') return false;
  if (hidesNumbers || delimiter !== ' ') return hidesNumbers;
  const stamp = stampsAmong(table, columns)?.columns ?? [];
  const others = columns.filter((column) => !stamp.includes(column));
  const wordsBeforeNumbers = (row: Row) => {
    const cells = others.map((column) => cellIn(row, column));
    return cells
      .slice(0, cells.findLastIndex((cell) => /^[-+]?\.?\d/.test(cell)) + 1)
      .filter((cell) => /\p{L}/u.test(cell) && !isDatum(cell) && !UNIT.test(cell));
  };
  const words = sample.map(wordsBeforeNumbers);
  const isMost = (least: number) => words.filter(({ length }) => length >= least).length > sample.length / 2;
  // One word may name a source or a state. It may not differ as the keys of a list do, or stand among other lines.
  const keys = new Set(words.flat().filter((word) => word.endsWith(':')));
  return isMost(2) || (isMost(1) && (sample.length < (2 * lines) / 3 || keys.size > Math.max(1, sample.length / 2)));
}
