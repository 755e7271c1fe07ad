import type { SampleRow } from '../monitor/api-types.ts';

/** Each quantity's column in a `SampleRow`. */
export const QUANTITIES = { dTE: 2, TE: 1, 'Filtered TE': 3, 'Clock error': 4, Offset: 5 } as const;
export type Quantity = keyof typeof QUANTITIES;

/** One node's lines. A null breaks a line. */
export interface Trace {
  readonly timesS: number[];
  readonly valuesNs: (number | null)[];
  /** The clock error, in the rows that have no Sync. */
  readonly holdoverNs: (number | null)[];
  /** The largest absolute values that the axes should hold. */
  readonly peakNs: number;
  readonly holdoverPeakNs: number;
}

/** A pause of this many usual intervals between rows means that the node was away. */
const GAP_INTERVALS = 8;

function medianIntervalS(rows: readonly SampleRow[]): number {
  const recent = rows.slice(-33);
  const intervals = recent.slice(1).map(([timeS], index) => timeS - (recent[index]?.[0] ?? 0));
  return intervals.sort((a, b) => a - b)[Math.floor(intervals.length / 2)] ?? Infinity;
}

export function traceOf(rows: readonly SampleRow[], quantity: Quantity, fromS: number): Trace {
  const trace = {
    timesS: [] as number[],
    valuesNs: [] as (number | null)[],
    holdoverNs: [] as (number | null)[],
    peakNs: 0,
    holdoverPeakNs: 0,
  };
  const add = (timeS: number, valueNs: number | null, holdoverNs: number | null) => {
    trace.timesS.push(timeS);
    trace.valuesNs.push(valueNs);
    trace.holdoverNs.push(holdoverNs);
  };
  const gapS = GAP_INTERVALS * medianIntervalS(rows);
  // Before the first lock, errors of microseconds or seconds would flatten everything that follows.
  const lockS = rows.find((row) => row[6] === 1)?.[0] ?? -Infinity;
  for (const row of rows) {
    const [timeS, , , , clockErrorNs, offsetNs] = row;
    if (timeS < fromS) continue;
    const lastS = trace.timesS.at(-1) ?? timeS;
    if (timeS - lastS > gapS) add((timeS + lastS) / 2, null, null);
    const holdover = offsetNs === null;
    const valueNs = holdover ? clockErrorNs : row[QUANTITIES[quantity]];
    add(timeS, holdover ? null : valueNs, holdover ? valueNs : null);
    if (holdover) trace.holdoverPeakNs = Math.max(trace.holdoverPeakNs, Math.abs(valueNs ?? 0));
    else if (timeS >= lockS) trace.peakNs = Math.max(trace.peakNs, Math.abs(valueNs ?? 0));
  }
  return trace;
}
