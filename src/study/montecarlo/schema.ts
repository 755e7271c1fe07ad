// The contents of the summary.json of Monte Carlo runs.
import * as z from 'zod';
import type { Saved } from '../../results/summary.ts';
import { count, hopSchema, known, resultSchema, versionFields } from '../../results/summary-schema.ts';
import { shareSchema } from '../share.ts';

/** The distribution of TE at one hop, with one sample for each run. */
const hop = hopSchema
  .pick({ hop: true, node: true, samples: true, meanNs: true, sdNs: true, minNs: true, maxNs: true, maxAbsNs: true })
  .extend({
    /** Quantiles of abs TE. Null unless ten runs lie beyond. */
    abs95Ns: known,
    abs99Ns: known,
    abs999Ns: known,
    histogram: z.object({ startNs: z.number(), widthNs: z.number(), counts: z.array(count) }),
  });

const result = resultSchema.pick({ seed: true, ticksKeepStep: true, limit: true, scenario: true }).extend({
  runs: count,
  /** Of the runs. Null when there are none. */
  beyondLimit: shareSchema.nullable().optional(),
  /** Why the network does not reach the steady state that the runs assume. Absent if it does. */
  unsteady: z.string().optional(),
  hops: z.array(hop),
});

const heading = z.object({ ...versionFields, interrupted: z.boolean() });

export const monteCarloSchema = heading.extend({ mode: z.literal('montecarlo'), ...result.shape });

export const monteCarloSweepSchema = heading.extend({
  mode: z.literal('montecarlo-sweep'),
  points: z.array(result.extend({ set: z.array(z.string()) })).min(1),
});

export type MonteCarloHop = Saved<typeof hop>;
export type MonteCarloResult = Saved<typeof result>;
export type MonteCarloSummary = Saved<typeof monteCarloSchema>;
export type MonteCarloSweep = Saved<typeof monteCarloSweepSchema>;
