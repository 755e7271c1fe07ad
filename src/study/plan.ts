import type { PluginRecord } from '../plugins/source.ts';
import { ptpemuVersion } from '../results/version.ts';
import { FORMAT_VERSION } from '../scenario/limits.ts';
import type { Scenario } from '../scenario/load.ts';
import type { Shard } from './summary.ts';

export const MAX_REPLICATIONS = 1_000_000;

export interface Point {
  /** The assignments of a sweep. Empty for a plain study. */
  readonly set: readonly string[];
  readonly scenario: Scenario;
}

/** All that decides a study's results, and so the same for all its shards. It is kept as study.json. */
export interface Plan {
  readonly formatVersion: number;
  readonly ptpemuVersion: string;
  /** Absent when there are none. */
  readonly plugins?: readonly PluginRecord[];
  readonly replications: number;
  readonly points: readonly Point[];
}

export interface Job {
  readonly point: Point;
  readonly seed: number;
  /** The first replication of a plain study also gives samples.csv. */
  readonly keepsSamples: boolean;
}

export const planOf = (
  points: readonly Point[],
  replications: number,
  plugins: readonly PluginRecord[] = [],
): Plan => ({
  formatVersion: FORMAT_VERSION,
  ptpemuVersion,
  ...(plugins.length > 0 && { plugins }),
  replications,
  points,
});

/** Shards take the jobs in turn, so that each gets its share of a sweep's costly points. */
export function* jobsOf({ points, replications }: Plan, shard: Shard = { index: 1, count: 1 }): Generator<Job> {
  let number = 0;
  for (const point of points) {
    for (let i = 0; i < replications; i++) {
      if (number++ % shard.count !== shard.index - 1) continue;
      yield { point, seed: point.scenario.seed + i, keepsSamples: i === 0 && point.set.length === 0 };
    }
  }
}

export function jobCount({ points, replications }: Plan, shard: Shard = { index: 1, count: 1 }): number {
  return Math.ceil((points.length * replications - shard.index + 1) / shard.count) + 0;
}
