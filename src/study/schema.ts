import { z } from 'zod';
import {
  count,
  divergenceSchema,
  faultFields,
  hopSchema,
  known,
  nodeList,
  resultFields,
  scenarioSchema,
  summarySchema,
  versionFields,
} from '../results/summary-schema.ts';
import { MAX_REPLICATIONS, type Plan } from './plan.ts';
import type { StudySummary, SweepSummary } from './summary.ts';

export const planSchema: z.ZodType<Plan> = z.object({
  ...versionFields,
  replications: count.min(1).max(MAX_REPLICATIONS),
  points: z.array(z.object({ set: z.array(z.string()), scenario: scenarioSchema })).min(1),
});

const quantile = z.object({ valueNs: z.number(), lowNs: known, highNs: known }).nullable();

const studyFields = {
  ...resultFields,
  replications: count,
  divergence: divergenceSchema.extend({ seed: z.number(), replications: count }).nullable(),
  hops: z.array(
    hopSchema.extend({
      replications: count,
      worstSeed: known,
      cteMaxAbsNs: known,
      dteSdNs: known,
      meanMaxAbsNs: known,
      meanFilteredMaxAbsNs: known,
      quantile,
      filteredQuantile: quantile,
    }),
  ),
  nodes: z.array(z.object({ node: count, name: z.string(), lockS: known, neverLocked: count, withoutTe: count })),
  faults: z.array(z.object({ ...faultFields, recoveryS: known, notRecovered: nodeList, unreachable: nodeList })),
};

const heading = z.object({
  ...versionFields,
  interrupted: z.boolean(),
  plannedReplications: count,
  shard: z.object({ index: count, count }).nullable(),
});

/** Any summary.json. */
export const anySummarySchema = z.discriminatedUnion('mode', [
  summarySchema,
  heading.extend({ mode: z.literal('study'), ...studyFields }) satisfies z.ZodType<StudySummary>,
  heading.extend({
    mode: z.literal('sweep'),
    points: z.array(z.object({ set: z.array(z.string()), ...studyFields })).min(1),
  }) satisfies z.ZodType<SweepSummary>,
]);
