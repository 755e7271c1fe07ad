import type { Column, Row } from './types.ts';

/** Tells the time of each row of a table. It is given the rows in order. */
export interface TimeParser {
  /** The columns that it reads. */
  readonly columns: readonly Column[];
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

/** Counts from the first time that it is given. A time comes in two parts, as one double would round off an epoch's nanoseconds. */
export function sinceFirst(coarseUnitNs: number): (coarse: number, fineNs: number) => number {
  let [firstCoarse, firstFineNs] = [Number.NaN, Number.NaN];
  return (coarse, fineNs) => {
    if (Number.isNaN(firstCoarse + firstFineNs)) [firstCoarse, firstFineNs] = [coarse, fineNs];
    return Math.round((coarse - firstCoarse) * coarseUnitNs + (fineNs - firstFineNs));
  };
}

/** Adds to a coarse time, such as a day, what other columns count within it. */
export function withFinerTime(coarse: TimeParser, columns: readonly Column[], nsOf: (row: Row) => number): TimeParser {
  const since = sinceFirst(1);
  return {
    columns: [...coarse.columns, ...columns],
    manner: coarse.manner,
    expected: `${coarse.expected}, and then the time within it`,
    timeNsOf(row) {
      const fineNs = nsOf(row);
      return Number.isNaN(fineNs) ? fineNs : since(coarse.timeNsOf(row), fineNs);
    },
  };
}
