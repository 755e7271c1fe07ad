import { isNumber, NO_READING } from './numbers.ts';
import { cellsOf, columnsOf, type Table } from './types.ts';

/** Enough to judge a column by. */
const LATE_CELLS = 100;
/** What an instrument writes until it has a signal. */
const NO_SIGNAL =
  /^(OVL?D|OL|over\w*|LOS|lost|no[ _-]?(signal|data|sync|lock|pps)|time[ -]?out|unlock\w*|missing|invalid)$/i;

/** The cell stands where a reading would. */
export const isBlankCell = (cell: string): boolean => NO_READING.test(cell) || NO_SIGNAL.test(cell);

/**
 * The first cells of each column whose readings begin below the sample, as when a device joins late. The file is read
 * for them only if it has a blank column.
 */
export function lateCellsOf(table: Table, isData: (cells: readonly string[]) => boolean): Map<number, string[]> {
  const late = new Map<number, string[]>();
  let blank = columnsOf(table).filter((column) => cellsOf(table, column).every(isBlankCell));
  if (blank.length === 0) return late;
  for (const { cells } of table.rows()) {
    for (const column of blank) {
      const cell = cells[column];
      if (!cell || isBlankCell(cell) || !isData(cells)) continue;
      // Words may come before the readings, but a column of units goes with the readings before it.
      if (!isNumber(cell) && !(late.has(column - 1) && isNumber(cells[column - 1] ?? ''))) continue;
      const found = late.get(column) ?? [];
      late.set(column, found);
      if (found.push(cell) === LATE_CELLS) blank = blank.filter((each) => each !== column);
    }
    if (blank.length === 0) break;
  }
  return late;
}
