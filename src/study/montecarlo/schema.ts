import * as z from 'zod';
import { count, known, scenarioSchema, verdictSchema, versionFields } from '../../results/summary-schema.ts';
import { shareSchema } from '../share.ts';
import type { MonteCarloSummary, MonteCarloSweep } from './monte-carlo.ts';

const hopSchema = z.object({
  hop: count,
  node: count,
  samples: count,
  meanNs: known,
  sdNs: known,
  minNs: known,
  maxNs: known,
  maxAbsNs: known,
  abs95Ns: known,
  abs99Ns: known,
  abs999Ns: known,
  histogram: z.object({ startNs: z.number(), widthNs: z.number(), counts: z.array(count) }),
});

const resultFields = {
  seed: z.number(),
  runs: count,
  ticksKeepStep: z.boolean().optional(),
  limit: verdictSchema.nullable(),
  beyondLimit: shareSchema.nullable().optional(),
  unsteady: z.string().optional(),
  scenario: scenarioSchema,
  hops: z.array(hopSchema),
};

const heading = z.object({ ...versionFields, interrupted: z.boolean() });

export const monteCarloSchema = heading.extend({
  mode: z.literal('montecarlo'),
  ...resultFields,
}) satisfies z.ZodType<MonteCarloSummary>;

export const monteCarloSweepSchema = heading.extend({
  mode: z.literal('montecarlo-sweep'),
  points: z.array(z.object({ set: z.array(z.string()), ...resultFields })).min(1),
}) satisfies z.ZodType<MonteCarloSweep>;
