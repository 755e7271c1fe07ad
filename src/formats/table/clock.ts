import type { Row } from './types.ts';

/** Tells the time of each row of a table. It is given the rows in order. */
export interface Clock {
  /** The columns that it reads. */
  readonly columns: readonly number[];
  /** Such as "in s", or "as month/day/year". */
  readonly manner: string;
  /** What a row's time should look like, for a message. */
  readonly expected: string;
  /** The stamps are local time with no zone, which a change to summer time would upset. */
  readonly isLocal?: boolean;
  /** The file gives its times no unit, and they were taken for seconds. */
  readonly isUnitAssumed?: boolean;
  /** It reads a row number, times the interval. */
  readonly countsRows?: boolean;
  /** Counted from the first row that it was given. NaN if the row has no such time. */
  timeNsOf(row: Row, channel?: string): number;
}

export const DAY_S = 86_400;

export const textIn = ({ cells }: Row, columns: readonly number[]): string =>
  columns.length === 1
    ? (cells[columns[0] as number] ?? '')
    : columns
        .map((i) => cells[i] ?? '')
        .join(' ')
        .trim();

/** Counts from the first time that it is given. A time comes in two parts, as one double would round off an epoch's nanoseconds. */
export function sinceFirst(coarseUnitNs: number): (coarse: number, fineNs: number) => number {
  let [firstCoarse, firstFineNs] = [Number.NaN, Number.NaN];
  return (coarse, fineNs) => {
    if (Number.isNaN(firstCoarse + firstFineNs)) [firstCoarse, firstFineNs] = [coarse, fineNs];
    return Math.round((coarse - firstCoarse) * coarseUnitNs + (fineNs - firstFineNs));
  };
}
