import * as z from 'zod';
import {
  count,
  divergenceSchema,
  faultFields,
  hopSchema,
  known,
  networkFields,
  nodeList,
  resultFields,
  scenarioSchema,
  summarySchema,
  versionFields,
} from '../results/summary-schema.ts';
import { MAX_REPLICATIONS, type Plan } from './plan.ts';
import { shareSchema } from './share.ts';
import type { StudySummary, SweepSummary } from './summary.ts';

export const planSchema: z.ZodType<Plan> = z.object({
  ...versionFields,
  replications: count.min(1).max(MAX_REPLICATIONS),
  points: z.array(z.object({ set: z.array(z.string()), scenario: scenarioSchema })).min(1),
});

const quantile = z.object({ valueNs: z.number(), lowNs: known, highNs: known }).nullable();

const studyFields = {
  ...resultFields,
  ...networkFields,
  beyondLimit: shareSchema.nullable().optional(),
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
  nodes: z.array(
    z.object({
      node: count,
      name: z.string(),
      lockS: known,
      neverLocked: count,
      withoutTe: count,
      samples: count.optional(),
    }),
  ),
  faults: z.array(
    z.object({
      ...faultFields,
      recoveryS: known,
      notRecovered: nodeList,
      unconfirmed: nodeList.optional(),
      unreachable: nodeList,
    }),
  ),
};

const value = z.union([z.string(), z.number()]);

const foundSchema = z.object({
  key: z.string(),
  value: value.nullable(),
  result: z.enum(['largest', 'smallest', 'all-met', 'none-met']),
  nearestMiss: value.nullable(),
  nearestIsUnknown: z.boolean().optional(),
  range: z.tuple([value, value]),
  monotonic: z.boolean(),
  beyondLimit: shareSchema.nullable(),
});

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
    found: foundSchema.optional(),
  }) satisfies z.ZodType<SweepSummary>,
]);
