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

/** For how long a source should have had samples before its first, and after its last. */
export interface Silence {
  /** When it first left the state SLAVE, counted from its first sample. Negative if that was earlier. */
  readonly lostS: number;
  readonly afterS: number;
}

/** What is known of the log of a certain program. Columns count from 0. */
export interface Dialect {
  /** Such as "a chrony tracking log". */
  readonly name: string;
  readonly headings: readonly string[];
  readonly offset?: number;
  readonly frequency?: number;
  readonly delay?: number;
  /** The largest offset in each of the program's summaries. */
  readonly maxOffset?: number;
  readonly channel?: number;
  readonly frequencyNote?: string;
  /** The program makes its interval longer and shorter as it goes. */
  readonly polls?: boolean;
  /** The interval at which a row says that its source is polled. */
  pollNs?(cells: readonly string[]): number;
  /** How far ahead the clock still is, beside its offset, as earlier offsets are only slewed away. */
  pendingNs?(cells: readonly string[]): number;
  /** The servo is not locked, and says that it has been. */
  isHoldover?(cells: readonly string[]): boolean;
  isLocked?(cells: readonly string[]): boolean;
  /** The cell only repeats what an earlier row measured. */
  isStale?(cells: readonly string[], column: number): boolean;
  /** In a row with no reading, the program says that it has lost its source of time. */
  isLost?(cells: readonly string[]): boolean;
  /** Where sources may each have a clock of their own, so that times do not compare. Known once all rows are read. */
  silenceOf?(channel: string): Silence;
  /** Sources that lines other than rows show to be without time at the end. Known once all rows are read. */
  stuckSources?(): string[];
  /** Lines other than rows show that the source found its grandmaster before its first sample. */
  startsUp?(channel: string): boolean;
  /** The column that holds the word of this number on a line, where the two differ. */
  columnOfWord?(word: number): number;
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
  readonly dialect?: Dialect;
  /** Every row below the heading, from the start each time. */
  rows(): Iterable<Row>;
}

export const placeOf = ({ path }: Table, { line }: Row): string => `${path}, line ${line}`;

/** The first cells of a column that hold anything. */
export const cellsOf = ({ sample, lateCells }: Table, column: number): readonly string[] =>
  lateCells?.get(column) ?? sample.map(({ cells }) => cells[column] ?? '').filter((cell) => cell !== '');

/** Rows may stop short of a column that has a heading, and no reading yet. */
export function columnsOf({ sample, headings, dialect }: Table): number[] {
  const headed = dialect ? 0 : headings.findLastIndex((heading) => heading !== '') + 1;
  return Array.from(
    { length: Math.min(1000, Math.max(headed, ...sample.map(({ cells }) => cells.length))) },
    (_, i) => i,
  );
}
