import type { Differences, Divergence, HopSummary, Summary, Verdict } from '../results/summary.ts';
import type { Share } from './share.ts';

/** The 0.95 quantile of the replications' maxima. The bounds of its 99% interval are null with too few of them. */
export interface Quantile {
  readonly valueNs: number;
  readonly lowNs: number | null;
  readonly highNs: number | null;
}

/** The values of `HopSummary` are pooled: the mean and deviation of all samples, and the largest of each maximum. */
export interface StudyHop extends HopSummary {
  /** Those in which this node had a TE at this hop. */
  readonly replications: number;
  /** The seed of the replication that gave `maxAbsNs`. */
  readonly worstSeed: number | null;
  readonly cteMaxAbsNs: number | null;
  /** The deviation of TE about each replication's own cTE. */
  readonly dteSdNs: number | null;
  readonly meanMaxAbsNs: number | null;
  readonly meanFilteredMaxAbsNs: number | null;
  readonly quantile: Quantile | null;
  readonly filteredQuantile: Quantile | null;
}

export interface StudyNode {
  readonly node: number;
  readonly name: string;
  /** The longest, among the replications in which it locked. */
  readonly lockS: number | null;
  /** Replications that it ended as a follower without ever having locked. */
  readonly neverLocked: number;
  /** Replications in which it should have had a TE after the settling time, and had none. */
  readonly withoutTe: number;
  /** Its Syncs and holdover samples in `hops`. */
  readonly samples?: number;
}

/** The worst of each value over the replications. */
export interface StudyFault extends Differences {
  readonly description: string;
  readonly atS: number;
  readonly endS: number | null;
  readonly observed: boolean;
  /** Null if any replication has none. */
  readonly recoveryS: number | null;
  /** The nodes that are so in any replication. */
  readonly unreachable: readonly number[];
  readonly notRecovered: readonly number[];
  /** Those of `notRecovered` that no replication saw without a lock. */
  readonly unconfirmed?: readonly number[];
  readonly worstTeNs: number | null;
  readonly worstClockErrorNs: number | null;
  readonly worstStepNs?: number | null;
}

/** `splits`, `unmeasured`, `unread` and `refusedPorts` are those of the first replication that has any. `grandmasterSteps` has the largest. */
export interface StudyResult
  extends Pick<
    Summary,
    | 'seed'
    | 'startS'
    | 'durationS'
    | 'settleS'
    | 'oscillatorCycleS'
    | 'scenario'
    | 'splits'
    | 'unmeasured'
    | 'unread'
    | 'grandmasterSteps'
    | 'refusedPorts'
    | 'ticksKeepStep'
    | keyof Differences
  > {
  /** Those pooled here. Replication i, from 0, has the seed `seed` + i. */
  readonly replications: number;
  readonly limit: Verdict | null;
  /** Of the replications. Null when there are none. */
  readonly beyondLimit?: Share | null;
  /** That of the replication that diverges nearest the grandmaster, and how many diverge. */
  readonly divergence: (Divergence & { readonly seed: number; readonly replications: number }) | null;
  readonly hops: readonly StudyHop[];
  readonly nodes: readonly StudyNode[];
  readonly faults: readonly StudyFault[];
}

/** Part `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

interface Heading extends Pick<Summary, 'formatVersion' | 'ptpemuVersion' | 'plugins' | 'interrupted'> {
  /** For each point of a sweep, over all shards. */
  readonly plannedReplications: number;
  readonly shard: Shard | null;
}

export interface StudySummary extends Heading, StudyResult {
  readonly mode: 'study';
}

export interface SweepPoint extends StudyResult {
  /** As for --set. */
  readonly set: readonly string[];
}

/** The answer of a search. Values are as a scenario would give them. */
export interface Found {
  readonly key: string;
  /** Null when all the values tried met the limits, or none did. */
  readonly value: string | number | null;
  readonly result: 'largest' | 'smallest' | 'all-met' | 'none-met';
  readonly nearestMiss: string | number | null;
  /** Set when the verdict at `nearestMiss` was unknown. */
  readonly nearestIsUnknown?: boolean;
  readonly range: readonly [string | number, string | number];
  /** False if the verdict changed more than once among the values tried. */
  readonly monotonic: boolean;
  /** At `value`. */
  readonly beyondLimit: Share | null;
}

export interface SweepSummary extends Heading {
  /** Only from a search, whose points are the values that it tried. */
  readonly found?: Found;
  readonly mode: 'sweep';
  readonly points: readonly SweepPoint[];
}

export const pointsOf = (summary: StudySummary | SweepSummary): readonly SweepPoint[] =>
  summary.mode === 'sweep' ? summary.points : [{ ...summary, set: [] }];

export const nodesWith = (nodes: readonly StudyNode[], trouble: 'neverLocked' | 'withoutTe'): number[] =>
  nodes.filter((node) => node[trouble] > 0).map(({ node }) => node);
