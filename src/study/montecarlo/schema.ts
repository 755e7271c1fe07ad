// The contents of the summary.json of Monte Carlo runs.
import * as z from 'zod';
import type { Saved } from '../../results/summary.ts';
import { count, hopSchema, known, resultSchema, versionFields } from '../../results/summary-schema.ts';
import { shareSchema } from '../share.ts';

/** The distribution of TE at one hop, with one sample for each run. */
const hop = hopSchema
  .pick({ hop: true, node: true, samples: true, meanNs: true, sdNs: true, minNs: true, maxNs: true, maxAbsNs: true })
  .extend({
    abs95Ns: known.describe(
      'The 0.95 quantile of abs TE, to 0.2% of its range. Like the other two, it is null unless ten runs lie beyond it.',
    ),
    abs99Ns: known,
    abs999Ns: known,
    histogram: z
      .object({ startNs: z.number(), widthNs: z.number(), counts: z.array(count) })
      .describe('The counts of TE in up to 64 bins.'),
  });

const result = resultSchema.pick({ seed: true, ticksKeepStep: true, limit: true, scenario: true }).extend({
  runs: count,
  beyondLimit: shareSchema.nullable().optional().describe('How many runs passed the limit, as in a study.'),
  unsteady: z
    .string()
    .optional()
    .describe('Why the network does not reach the steady state that the runs assume. Absent if it does.'),
  hops: z.array(hop).describe('The distribution of TE at each hop, with one sample for each run.'),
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
