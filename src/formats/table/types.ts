export type DecimalMark = 'point' | 'comma';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** A heading, or a number from 1. */
export type ColumnName = string | number;

/** What the user says of a file, where the file cannot say it itself. */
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

export interface Table {
  readonly path: string;
  readonly delimiter: string;
  /** One for each column, or none if the file has no heading. */
  readonly headings: readonly string[];
  /** The lines above the data that are not its heading. */
  readonly titles: readonly string[];
  /** The first of those that has the shape of a row. */
  readonly stray?: Row;
  /** The first rows of data, with no banner or event among them. The columns are judged by these. */
  readonly sample: readonly Row[];
  /** The first cells of each column whose readings begin below the sample. */
  readonly lateCells?: ReadonlyMap<number, readonly string[]>;
  /** Every row below the heading, from the start each time. */
  rows(): Iterable<Row>;
}

export const placeOf = ({ path }: Table, { line }: Row): string => `${path}, line ${line}`;

/** The first cells of a column that hold anything. */
export const cellsOf = ({ sample, lateCells }: Table, column: number): readonly string[] =>
  lateCells?.get(column) ?? sample.map(({ cells }) => cells[column] ?? '').filter((cell) => cell !== '');

/** Rows may stop short of a column that has a heading, and no reading yet. */
export function columnsOf({ sample, headings }: Table): number[] {
  const headed = headings.findLastIndex((heading) => heading !== '') + 1;
  return Array.from(
    { length: Math.min(1000, Math.max(headed, ...sample.map(({ cells }) => cells.length))) },
    (_, i) => i,
  );
}
