// The rows and columns of a CSV or similar table, and the user's options for reading one.

export type DecimalMark = 'point' | 'comma';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** A heading, or a number from 1. */
export type ColumnName = string | number;

/** The user's settings for reading a file, for what the file does not say itself. */
export interface TableKeys {
  readonly column?: ColumnName;
  readonly timeColumn?: ColumnName;
  readonly timeUnit?: string;
  readonly dateOrder?: DateOrder;
  readonly intervalNs?: number;
  readonly unit?: string;
  readonly nominalFrequencyHz?: number;
  readonly decimal?: DecimalMark;
  readonly channel?: string;
}

export type KeyName = Exclude<keyof TableKeys, 'intervalNs' | 'nominalFrequencyHz'> | 'interval' | 'nominalFrequency';

export interface ReadOptions extends TableKeys {
  /** How a message refers to a key, such as "the trace's timeColumn" or "--time-column". */
  nameOf(key: KeyName): string;
}

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  /** The file ends in this row, with no line end. */
  readonly unfinished?: boolean;
  /** The text of a line that holds an offset, and was not understood. It leaves a hole in any verdict. */
  readonly unread?: string;
  /** Why readings may be missing at this row, as a clause about its line. */
  readonly doubt?: string;
}

/** A column, with what its first cells show. Every choice among columns is made by these. */
export interface Column {
  /** From 0. */
  readonly index: number;
  /** Empty if it has none. */
  readonly heading: string;
  /** How a message names it. */
  readonly label: string;
  /** The sampled cells that are not empty. */
  readonly cells: readonly string[];
  /** The cells as numbers. Empty unless most cells that have digits are numbers. */
  readonly numbers: readonly number[];
  /** The differences between successive numbers. */
  readonly steps: readonly number[];
  /** No number has a fraction. */
  readonly isWhole: boolean;
  /** Its readings begin below the table's sample, as when a device joins late. */
  readonly isLate: boolean;
  /** The column next to it, which may hold the unit of each reading. */
  readonly beside: Pick<Column, 'index' | 'cells'>;
}

export interface Table {
  readonly path: string;
  /** The path and the first row's line, for a message. */
  readonly place: string;
  readonly delimiter: string;
  /** One for each column, or none if the file has no heading. */
  readonly headings: readonly string[];
  readonly columns: readonly Column[];
  /** The lines above the data that are not its heading. */
  readonly titles: readonly string[];
  /** The first of the `titles` that looks like a data row. */
  readonly stray?: Row;
  /** The first rows of data, with no banner or event among them. */
  readonly sample: readonly Row[];
  /** Every row below the heading, from the start each time. */
  rows(): Iterable<Row>;
}

export const placeOf = ({ path }: Pick<Table, 'path'>, { line }: Row): string => `${path}, line ${line}`;

export const cellIn = ({ cells }: Row, { index }: Pick<Column, 'index'>): string => cells[index] ?? '';

export const textIn = (row: Row, columns: readonly Column[]): string =>
  columns.length === 1
    ? cellIn(row, columns[0] as Column)
    : columns
        .map((column) => cellIn(row, column))
        .join(' ')
        .trim();
