// Runs the variants of a budget's network, and compares their errors Sync by Sync.

import { meanOf } from '../../physics/distribution.ts';
import type { PluginSource } from '../../plugins/source.ts';
import type { Findings } from '../../results/summary.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { Moments } from '../../stats/moments.ts';
import { LEAST_DRAWS } from '../../verdict/sampled.ts';
import type { Block } from '../montecarlo/worker.ts';
import { Threads } from '../threads.ts';
import type { TraceResult, TraceTask } from '../trace.ts';
import { drawnOnce, WANTED_DRAWS } from './drawn-once.ts';

/** Some Monte Carlo runs in their order, or the Syncs of one simulation with their times of arrival. */
interface Batch {
  readonly errorsNs: ArrayLike<number>;
  readonly timesNs?: readonly number[];
}

/** One node's errors. Two variants make the same random draws for the same run, or for the Sync of the same time. */
export type NodeErrors = readonly Batch[];

/**
 * For each error of a batch, that of the same Sync in another, or NaN. Syncs are matched by time, because a variant
 * that starts sooner numbers them otherwise. Taking away an asymmetry or a queue moves them a little.
 */
function partnersNs({ timesNs }: Batch, other: Batch): ArrayLike<number> {
  const otherTimesNs = other.timesNs;
  if (!timesNs || !otherTimesNs) return other.errorsNs;
  const toleranceNs = ((timesNs.at(-1) ?? 0) - (timesNs[0] ?? 0)) / timesNs.length / 4;
  let nearest = 0;
  return timesNs.map((timeNs) => {
    const distanceNs = (index: number) => Math.abs((otherTimesNs[index] ?? Infinity) - timeNs);
    while (nearest + 1 < otherTimesNs.length && distanceNs(nearest + 1) <= distanceNs(nearest)) nearest++;
    return distanceNs(nearest) <= toleranceNs ? (other.errorsNs[nearest] as number) : Number.NaN;
  });
}

/** The moments of a node's errors, or of their difference from another variant's, Sync by Sync. */
export function momentsOf(series: NodeErrors, less?: NodeErrors): Moments {
  const moments = new Moments();
  for (const [index, batch] of series.entries()) {
    const othersNs = less && partnersNs(batch, less[index] ?? { errorsNs: [] });
    for (let i = 0; i < batch.errorsNs.length; i++) {
      const ns = (batch.errorsNs[i] as number) - (othersNs ? (othersNs[i] ?? Number.NaN) : 0);
      if (!Number.isNaN(ns)) moments.add(ns);
    }
  }
  return moments;
}

// The work for one variant. A whole budget then takes about half a minute on two cores.
const HOPS_CROSSED = 400_000;
const MESSAGES_RECEIVED = 700_000;
const BATCH_RUNS = 2000;

const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(most, Math.floor(value)));

export const defaultRuns = ({ links }: Network): number => clamp(HOPS_CROSSED / links.length, 1000, 20_000);

const messagesPerNs = ({ nodes, grandmaster, domains }: Network): number => {
  const syncsPerNs = domains.length / meanOf((nodes[grandmaster] as NodeConfig).syncIntervalNs);
  return nodes.reduce((sum, node) => sum + syncsPerNs + 1 / meanOf(node.pdelayIntervalNs), 0);
};

/** The network's own duration, unless that many replications of it would take long. Heating is never cut short. */
export function affordableNs(network: Network, replications: number): number {
  const heatedNs = network.nodes
    .flatMap(({ oscillator }) => oscillator)
    .reduce(
      (last, term) => (term.type === 'heating' ? Math.max(last, term.atNs + term.forNs - network.startNs) : last),
      0,
    );
  const shareNs = MESSAGES_RECEIVED / messagesPerNs(network) / replications;
  const affordableS = Math.ceil(Math.max(2 * network.settleNs, heatedNs, shareNs) / 1e9);
  return Math.min(network.durationNs ?? 0, affordableS * 1e9);
}

export function defaultReplications(network: Network): number {
  const affordable = MESSAGES_RECEIVED / messagesPerNs(network) / (network.durationNs ?? 0);
  return drawnOnce(network) ? clamp(affordable, LEAST_DRAWS, WANTED_DRAWS) : clamp(affordable, 1, 10);
}

/** Works out the errors for variants of a network, on worker threads. After `stop`, results are empty. */
export class Sampler {
  private readonly runs: Threads<Block & { hops: readonly number[] }, Float64Array[]>;
  private readonly simulations: Threads<TraceTask, TraceResult>;
  private tasks = 0;
  private finished = 0;

  constructor(
    workers: number,
    private readonly plugins: readonly PluginSource[],
    private readonly onProgress: (fraction: number) => void,
  ) {
    this.runs = new Threads('montecarlo-worker.js', workers, 'traceBlock');
    this.simulations = new Threads('study-worker.js', workers, 'traceRun');
  }

  /** A series for each node. */
  async monteCarlo(network: Network, runs: number, nodes: readonly number[]): Promise<NodeErrors[]> {
    const batches = await this.inBatches(network, runs, nodes, (batch) => batch);
    return nodes.map((_, node) => batches.map((batch) => ({ errorsNs: batch[node] ?? [] })));
  }

  /** The TE of Monte Carlo runs, from hop 1. */
  async everyHop(network: Network, runs: number): Promise<Moments[]> {
    const hops = network.links.map((_, index) => index + 1);
    const batches = await this.inBatches(network, runs, hops, (batch) =>
      batch.map((errorsNs) => momentsOf([{ errorsNs }])),
    );
    const totals = hops.map(() => new Moments());
    for (const batch of batches) for (const [index, moments] of batch.entries()) totals[index]?.merge(moments);
    return totals;
  }

  async simulate(
    network: Network,
    replications: number,
    nodes: readonly number[],
  ): Promise<Record<'teNs' | 'clockErrorNs', NodeErrors[]>> {
    const results = await this.replicate({ network, nodes }, replications);
    const seriesOf = (key: 'teNs' | 'clockErrorNs') =>
      nodes.map((_, node) =>
        results.map((result) => ({
          errorsNs: result?.traces[node]?.[key] ?? [],
          timesNs: result?.traces[node]?.timesNs,
        })),
      );
    return { teNs: seriesOf('teNs'), clockErrorNs: seriesOf('clockErrorNs') };
  }

  /** What `simulate` would find in each replication. */
  async findings(network: Network, replications: number): Promise<Findings[]> {
    const results = await this.replicate({ network, nodes: [], surveyed: true }, replications);
    return results.flatMap((result) => result?.findings ?? []);
  }

  async stop(): Promise<void> {
    await Promise.all([this.runs.stop(), this.simulations.stop()]);
  }

  private inBatches<Kept>(
    network: Network,
    runs: number,
    hops: readonly number[],
    keep: (batch: Float64Array[]) => Kept,
  ) {
    return this.all(Math.ceil(runs / BATCH_RUNS), async (i) => {
      const firstRun = i * BATCH_RUNS;
      const block = { network, plugins: this.plugins, hops, firstRun, runs: Math.min(BATCH_RUNS, runs - firstRun) };
      return keep((await this.runs.run(block)) ?? []);
    });
  }

  private replicate({ network, ...task }: Omit<TraceTask, 'plugins'>, replications: number) {
    return this.all(replications, (i) =>
      this.simulations.run({ ...task, network: { ...network, seed: network.seed + i }, plugins: this.plugins }),
    );
  }

  private all<Result>(count: number, start: (index: number) => Promise<Result>): Promise<Result[]> {
    this.tasks += count;
    const started = Array.from({ length: count }, (_, index) => start(index));
    return Promise.all(started.map((task) => task.finally(() => this.onProgress(++this.finished / this.tasks))));
  }
}
