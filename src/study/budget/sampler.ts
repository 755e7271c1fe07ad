import { meanOf } from '../../physics/distribution.ts';
import type { PluginSource } from '../../plugins/source.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import type { Block } from '../montecarlo/worker.ts';
import { Threads } from '../threads.ts';
import type { Series } from './series.ts';
import type { Trace, TraceTask } from './trace.ts';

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

/** The network's own duration, unless that would take long. */
export function affordableNs(network: Network): number {
  const affordableS = Math.ceil(Math.max(2 * network.settleNs, MESSAGES_RECEIVED / messagesPerNs(network)) / 1e9);
  return Math.min(network.durationNs ?? 0, affordableS * 1e9);
}

export const defaultReplications = (network: Network): number =>
  clamp(MESSAGES_RECEIVED / messagesPerNs(network) / (network.durationNs ?? 0), 1, 10);

/** Works out the errors at some nodes for variants of a network, on worker threads. After `stop`, results are empty. */
export class Sampler {
  private readonly runs: Threads<Block & { hops: readonly number[] }, Float64Array[]>;
  private readonly simulations: Threads<TraceTask, Trace[]>;
  private tasks = 0;
  private finished = 0;

  constructor(
    workers: number,
    private readonly nodes: readonly number[],
    private readonly plugins: readonly PluginSource[],
    private readonly onProgress: (fraction: number) => void,
  ) {
    this.runs = new Threads('montecarlo-worker.js', workers, 'traceBlock');
    this.simulations = new Threads('study-worker.js', workers, 'traceRun');
  }

  /** A series for each node. */
  async monteCarlo(network: Network, runs: number): Promise<Series[]> {
    const { nodes, plugins } = this;
    const batches = await this.all(Math.ceil(runs / BATCH_RUNS), (i) => {
      const firstRun = i * BATCH_RUNS;
      return this.runs.run({ network, plugins, hops: nodes, firstRun, runs: Math.min(BATCH_RUNS, runs - firstRun) });
    });
    return nodes.map((_, node) => batches.map((batch) => ({ errorsNs: batch?.[node] ?? [] })));
  }

  async simulate(network: Network, replications: number): Promise<Record<'teNs' | 'clockErrorNs', Series[]>> {
    const { nodes, plugins } = this;
    const batches = await this.all(replications, (i) =>
      this.simulations.run({ network: { ...network, seed: network.seed + i }, plugins, nodes }),
    );
    const seriesOf = (key: 'teNs' | 'clockErrorNs') =>
      nodes.map((_, node) =>
        batches.map((batch) => ({ errorsNs: batch?.[node]?.[key] ?? [], timesNs: batch?.[node]?.timesNs })),
      );
    return { teNs: seriesOf('teNs'), clockErrorNs: seriesOf('clockErrorNs') };
  }

  async stop(): Promise<void> {
    await Promise.all([this.runs.stop(), this.simulations.stop()]);
  }

  private all<Result>(count: number, start: (index: number) => Promise<Result>): Promise<Result[]> {
    this.tasks += count;
    const started = Array.from({ length: count }, (_, index) => start(index));
    return Promise.all(started.map((task) => task.finally(() => this.onProgress(++this.finished / this.tasks))));
  }
}
