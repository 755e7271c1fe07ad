import { channelColumnOf, isIndex, labelOf, numbersOf } from './columns.ts';
import { isBlankCell } from './late-columns.ts';
import { cellsOf, columnsOf, type ReadOptions, type Table } from './types.ts';

const REMARK_HEADING = /^$|comment|note|remark|event|message/i;

/** The column has no reading anywhere in the file. */
export const isBlank = (table: Table, column: number): boolean => cellsOf(table, column).every(isBlankCell);

/** The columns that hold numbers, or were meant to, and are neither read nor the times, row numbers or sources. */
export function unreadColumns(
  table: Table,
  times: readonly number[],
  read: readonly number[],
  apt: RegExp,
  options: ReadOptions,
): number[] {
  const channel = channelColumnOf(table, times, read, options);
  return columnsOf(table).filter((column) => {
    if (times.includes(column) || read.includes(column) || column === channel || isIndex(table, column)) return false;
    const heading = table.headings[column] ?? '';
    const awaitsReadings =
      isBlank(table, column) && (cellsOf(table, column).length > 0 || !REMARK_HEADING.test(heading));
    return numbersOf(table, column).length > 0 || awaitsReadings || apt.test(heading);
  });
}

export const labelsOf = (table: Table, columns: readonly number[]): string =>
  columns.map((column) => labelOf(table, column)).join(', ');

/** So that no column is passed over in silence. */
export const unreadNotes = (table: Table, columns: readonly number[], { nameOf }: ReadOptions): string[] =>
  columns.length === 0
    ? []
    : [
        `Did not read ${labelsOf(table, columns)}. To read ${columns.length === 1 ? 'it' : 'one'}, set ${nameOf('column')} to its heading or number.`,
      ];
