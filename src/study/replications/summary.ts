// The contents of a study's summary.json, which docs/reference/files.md defines.
import * as z from 'zod';
import type { Saved } from '../../results/summary.ts';
import {
  count,
  divergenceSchema,
  faultSchema,
  hopSchema,
  known,
  networkFields,
  nodeSchema,
  resultSchema,
  summarySchema,
  versionFields,
} from '../../results/summary-schema.ts';
import { shareSchema } from '../share.ts';
import { programsField } from './builds.ts';

/** The 0.95 quantile of the replications' maxima. The bounds of its 99% interval are null with too few of them. */
const quantile = z.object({ valueNs: z.number(), lowNs: known, highNs: known }).nullable();

/** A run's values are pooled: the mean and deviation of all samples, and the largest of each maximum. */
const studyHop = hopSchema.extend({
  replications: count.describe(
    'The replications in which this node had a TE at this hop or, for a stack, a clock error.',
  ),
  worstSeed: known.describe('The seed of the replication that gave `maxAbsNs`.'),
  cteMaxAbsNs: known.describe("The largest magnitude of a replication's cTE."),
  dteSdNs: known.describe("The deviation of TE about each replication's own cTE."),
  meanMaxAbsNs: known.describe("The mean of the replications' largest TE."),
  meanFilteredMaxAbsNs: known,
  quantile: quantile.describe(
    "The 0.95 quantile of the replications' largest TE, with its 99% interval if there are enough of them.",
  ),
  filteredQuantile: quantile,
  clockErrorWorstSeed: known
    .optional()
    .describe('Only where a stack follows, like the next two: the seed of the largest clock error.'),
  meanClockErrorMaxAbsNs: known.optional().describe("The mean of the replications' largest clock error."),
  clockErrorQuantile: quantile.optional().describe('Their 0.95 quantile.'),
});

/** `lockS` is the longest, among the replications in which the node locked. */
const studyNode = nodeSchema.omit({ finalState: true, finalStandbyState: true }).extend({
  neverLocked: count.describe('Replications that it ended as a follower without ever having locked.'),
  withoutTe: count.describe('Replications in which it should have had a TE after the settling time, and had none.'),
});

const studyResult = resultSchema.extend({
  /** Each list is that of the first replication that has one, but `grandmasterSteps` has the largest step of all. */
  ...networkFields,
  beyondLimit: shareSchema
    .nullable()
    .optional()
    .describe(
      'How many replications did not meet their limits, with bounds on their share that each hold with `confidence`.',
    ),
  replications: count.describe('The number pooled here. Replication i, from 0, has the seed `seed` + i.'),
  divergence: divergenceSchema
    .extend({ seed: z.number(), replications: count })
    .nullable()
    .describe('That of the replication that diverges nearest the grandmaster, and how many diverge.'),
  hops: z
    .array(studyHop)
    .describe('The mean and deviation are of the samples of all replications, and each maximum is the largest of any.'),
  nodes: z.array(studyNode).describe('`lockS` is the longest among the replications in which the node locked.'),
  faults: z
    .array(faultSchema.omit({ grandmasters: true }))
    .describe('The worst of each value over the replications. `recoveryS` is null if that of any replication is.'),
});

const value = z.union([z.string(), z.number()]);

/** The answer of a search. Values are as a scenario would give them. */
const found = z.object({
  key: z.string(),
  value: value.nullable().describe('Null when all the values tried met the limits, or none did.'),
  result: z.enum(['largest', 'smallest', 'all-met', 'none-met']).describe('What the value is.'),
  nearestMiss: value.nullable(),
  nearestIsUnknown: z.boolean().optional().describe('Set when the verdict at `nearestMiss` was unknown.'),
  range: z.tuple([value, value]),
  monotonic: z.boolean().describe('False if the verdict changed more than once among the values tried.'),
  /** At `value`. */
  beyondLimit: shareSchema.nullable(),
});

const heading = z.object({
  ...versionFields,
  programs: programsField,
  interrupted: z.boolean(),
  plannedReplications: count.describe('The number for each point of a sweep, over all shards.'),
  shard: z.object({ index: count, count }).nullable().describe('Part `index` of `count`, from 1.'),
});

const study = heading.extend({ mode: z.literal('study'), ...studyResult.shape });

const sweep = heading.extend({
  mode: z.literal('sweep'),
  points: z
    .array(z.object({ set: z.array(z.string()), ...studyResult.shape }))
    .min(1)
    .describe(
      'With the `mode` `sweep`, in place of `study`: the results of each point, with its assignments as `set`.',
    ),
  found: found.optional().describe('The answer of a search, whose points are the values that it tried.'),
});

/** The summary.json of a run, a study or a sweep. */
export const anySummarySchema = z.discriminatedUnion('mode', [summarySchema, study, sweep]);

export type StudySummary = Saved<typeof study>;
export type SweepSummary = Saved<typeof sweep>;
export type StudyResult = Saved<typeof studyResult>;
export type StudyHop = Saved<typeof studyHop>;
export type StudyNode = Saved<typeof studyNode>;
export type Quantile = Saved<typeof quantile>;
export type Found = Saved<typeof found>;
export type StudyFault = StudyResult['faults'][number];
export type SweepPoint = SweepSummary['points'][number];
export type Shard = NonNullable<StudySummary['shard']>;

export const pointsOf = (summary: StudySummary | SweepSummary): readonly SweepPoint[] =>
  summary.mode === 'sweep' ? summary.points : [{ ...summary, set: [] }];

export const nodesWith = (nodes: readonly StudyNode[], trouble: 'neverLocked' | 'withoutTe'): number[] =>
  nodes.filter((node) => node[trouble] > 0).map(({ node }) => node);
