// A study's plan, which is kept as study.json, and its division into replications and shards.

import * as z from 'zod';
import type { PluginRecord } from '../../plugins/source.ts';
import { versionsOf } from '../../results/files/version.ts';
import type { Saved } from '../../results/summary.ts';
import { count, keptScenario, versionFields } from '../../results/summary-schema.ts';
import { MAX_REPLICATIONS } from '../../scenario/limits.ts';
import { type Build, programsField } from './builds.ts';
import type { Shard } from './summary.ts';

/** All that decides a study's results, and so the same for all its shards. */
export const planSchema = z.object({
  ...versionFields,
  programs: programsField,
  replications: count.min(1).max(MAX_REPLICATIONS),
  /** `set` has the assignments of a sweep, and is empty for a plain study. */
  points: z.array(z.object({ set: z.array(z.string()), scenario: keptScenario })).min(1),
  /** Only for `ptpemu failures`, whose one point is the intact network. `only` is the node or link of `--only`. */
  failures: z.object({ atNs: count, only: z.array(count).min(1).max(2).optional() }).optional(),
});

export type StudyPlan = Saved<typeof planSchema>;
export type StudyPoint = StudyPlan['points'][number];

export interface Job {
  readonly point: StudyPoint;
  readonly seed: number;
  /** The first replication of a plain study also gives samples.csv. */
  readonly keepsSamples: boolean;
}

export const planOf = (
  points: readonly StudyPoint[],
  replications: number,
  plugins?: readonly PluginRecord[],
  programs: readonly Build[] = [],
): StudyPlan => ({
  ...versionsOf(plugins),
  ...(programs.length > 0 && { programs }),
  replications,
  points,
});

/** Shards take the jobs in turn, so that each gets its share of a sweep's costly points. */
export function* jobsOf({ points, replications }: StudyPlan, shard: Shard = { index: 1, count: 1 }): Generator<Job> {
  let number = 0;
  for (const point of points) {
    for (let i = 0; i < replications; i++) {
      if (number++ % shard.count !== shard.index - 1) continue;
      yield { point, seed: point.scenario.seed + i, keepsSamples: i === 0 && point.set.length === 0 };
    }
  }
}

export function jobCount({ points, replications }: StudyPlan, shard: Shard = { index: 1, count: 1 }): number {
  return Math.ceil((points.length * replications - shard.index + 1) / shard.count) + 0;
}
