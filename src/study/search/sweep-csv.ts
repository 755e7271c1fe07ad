// The CSV rows of a parameter sweep.
import { type Extremes, worstHop, worstOf } from '../../results/extremes.ts';
import { SAMPLE_MEASURES } from '../../results/measures.ts';
import type { Verdict } from '../../results/summary.ts';
import { type CsvRow, cellsOf } from '../../results/text/csv.ts';
import { amountOf, TIME } from '../../scenario/units.ts';
import { worstClockHop } from '../replications/hop-pool.ts';
import type { Share } from '../share.ts';

interface SweptPoint extends Extremes {
  readonly set: readonly string[];
  readonly limit: Verdict | null;
  readonly beyondLimit?: Share | null;
}

/** A time also gets a column in nanoseconds, which a spreadsheet can plot. */
function assignmentCells(assignment: string): CsvRow {
  const [, key = '', text = ''] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
  if (text.trim() !== '' && Number.isFinite(Number(text))) return { [key]: Number(text) };
  const ns = amountOf(TIME, text);
  return Number.isNaN(ns) ? { [key]: text } : { [key]: text, [`${key}_ns`]: ns };
}

/** A row for each point: its values, its verdict, the worst of each measure at any hop, and the hop with the worst TE or, with stacks, clock. */
export const sweepRows = (points: readonly SweptPoint[]): CsvRow[] =>
  points.map(({ set, hops, limit, beyondLimit, ...differences }) =>
    Object.assign(
      {},
      ...set.map(assignmentCells),
      {
        verdict: limit?.result,
        runs: beyondLimit?.runs,
        beyond_limit: beyondLimit?.beyond,
        share_upper_bound: beyondLimit?.upperBound,
      },
      ...SAMPLE_MEASURES.map((measure) => ({ [`worst_${measure}_ns`]: worstOf({ hops }, measure).maxAbsNs })),
      cellsOf((hops.some(({ stack }) => stack) ? worstClockHop(hops) : worstHop(hops)) ?? {}),
      { worst_apart_ns: worstOf({ hops, ...differences }, 'apart').maxAbsNs },
      points.some(({ absoluteError }) => absoluteError) && { worst_absolute_ns: differences.absoluteError?.ns },
    ),
  );
