// The contents of a study's summary.json, which docs/studies.md defines.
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

/** The 0.95 quantile of the replications' maxima. The bounds of its 99% interval are null with too few of them. */
const quantile = z.object({ valueNs: z.number(), lowNs: known, highNs: known }).nullable();

/** A run's values are pooled: the mean and deviation of all samples, and the largest of each maximum. */
const studyHop = hopSchema.extend({
  /** Those in which this node had a TE at this hop. */
  replications: count,
  /** The seed of the replication that gave `maxAbsNs`. */
  worstSeed: known,
  cteMaxAbsNs: known,
  /** The deviation of TE about each replication's own cTE. */
  dteSdNs: known,
  meanMaxAbsNs: known,
  meanFilteredMaxAbsNs: known,
  quantile,
  filteredQuantile: quantile,
});

/** `lockS` is the longest, among the replications in which the node locked. */
const studyNode = nodeSchema.omit({ finalState: true, finalStandbyState: true }).extend({
  /** Replications that it ended as a follower without ever having locked. */
  neverLocked: count,
  /** Replications in which it should have had a TE after the settling time, and had none. */
  withoutTe: count,
});

const studyResult = resultSchema.extend({
  /** Each list is that of the first replication that has one, but `grandmasterSteps` has the largest step of all. */
  ...networkFields,
  /** Of the replications. Null when there are none. */
  beyondLimit: shareSchema.nullable().optional(),
  /** Those pooled here. Replication i, from 0, has the seed `seed` + i. */
  replications: count,
  /** That of the replication that diverges nearest the grandmaster, and how many diverge. */
  divergence: divergenceSchema.extend({ seed: z.number(), replications: count }).nullable(),
  hops: z.array(studyHop),
  nodes: z.array(studyNode),
  /** The worst of each value over the replications. `recoveryS` is null if that of any replication is. */
  faults: z.array(faultSchema.omit({ grandmasters: true })),
});

const value = z.union([z.string(), z.number()]);

/** The answer of a search. Values are as a scenario would give them. */
const found = z.object({
  key: z.string(),
  /** Null when all the values tried met the limits, or none did. */
  value: value.nullable(),
  result: z.enum(['largest', 'smallest', 'all-met', 'none-met']),
  nearestMiss: value.nullable(),
  /** Set when the verdict at `nearestMiss` was unknown. */
  nearestIsUnknown: z.boolean().optional(),
  range: z.tuple([value, value]),
  /** False if the verdict changed more than once among the values tried. */
  monotonic: z.boolean(),
  /** At `value`. */
  beyondLimit: shareSchema.nullable(),
});

const heading = z.object({
  ...versionFields,
  interrupted: z.boolean(),
  /** For each point of a sweep, over all shards. */
  plannedReplications: count,
  /** Part `index` of `count`, from 1. */
  shard: z.object({ index: count, count }).nullable(),
});

const study = heading.extend({ mode: z.literal('study'), ...studyResult.shape });

const sweep = heading.extend({
  mode: z.literal('sweep'),
  /** `set` is as for --set. */
  points: z.array(z.object({ set: z.array(z.string()), ...studyResult.shape })).min(1),
  /** Only from a search, whose points are the values that it tried. */
  found: found.optional(),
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
