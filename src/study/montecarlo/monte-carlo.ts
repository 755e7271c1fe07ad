// Spreads Monte Carlo runs over worker threads, and pools them into a summary of TE at each hop.
import { availableParallelism } from 'node:os';
import { Plugins } from '../../plugins/registry.ts';
import { versionsOf } from '../../results/files/version.ts';
import { limitsOf, teLimitOf } from '../../results/limits/limits.ts';
import { DEFAULT_LIMITS } from '../../results/measures.ts';
import { ticksKeepStep } from '../../results/statistics/ticks.ts';
import { compile } from '../../scenario/compile/compile.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import type { Network } from '../../scenario/model.ts';
import { messageOf, RunError } from '../../support/errors.ts';
import type { StudyPoint } from '../replications/plan.ts';
import { shareOf } from '../share.ts';
import { inOrder, Threads, type WorkOptions } from '../threads.ts';
import { METHOD_KINDS, MONTE_CARLO, requireSteadyState } from './applies.ts';
import { Chain } from './model/chain.ts';
import type { MonteCarloSummary, MonteCarloSweep } from './schema.ts';
import { whyUnsteady } from './steady.ts';
import { TeTally } from './tally.ts';
import { monteCarloVerdict } from './verdict.ts';
import type { Block, BlockResult } from './worker.ts';

/** After an abort it still resolves, with `interrupted` set and the runs made so far. */
interface MonteCarloOptions extends WorkOptions {
  readonly runs: number;
  /** Called with 0 once the scenario has been accepted, and then now and again with the runs of all points. */
  readonly onProgress?: (runs: number) => void;
}

/** Blocks are the same, and are merged in the same order, for any number of workers. So then are the results. */
const BLOCK_RUNS = 2000;

/** Throws an InputError for what single-Sync runs cannot model. `network` is the scenario's, or a budget's variant of it. */
export function checkMonteCarlo(scenario: Scenario, network: Network, plugins: Plugins): void {
  requireSteadyState(scenario, network);
  void new Chain(network, plugins.methodsFor(network, METHOD_KINDS));
}

/** Runs each point with the same draws. */
export async function monteCarloSweep(
  points: readonly StudyPoint[],
  options: MonteCarloOptions,
): Promise<MonteCarloSweep> {
  const { signal, onProgress, plugins = [] } = options;
  const loaded = await Plugins.load(plugins);
  const pools = points.map(({ set, scenario }) => {
    const network = compile(scenario);
    checkMonteCarlo(scenario, network, loaded);
    const limitNs = teLimitOf(scenario, MONTE_CARLO.name) ?? DEFAULT_LIMITS.te;
    return { set, scenario, network, limitNs, tallies: network.links.map(() => new TeTally()), runs: 0, beyond: 0 };
  });
  const unsteady: (string | undefined)[] = [];
  for (const { network } of pools) unsteady.push(await whyUnsteady(network, plugins));
  onProgress?.(0);

  function* blocks() {
    for (const pool of pools) {
      for (let firstRun = 0; firstRun < options.runs; firstRun += BLOCK_RUNS) {
        yield { pool, firstRun, runs: Math.min(BLOCK_RUNS, options.runs - firstRun) };
      }
    }
  }
  const count = Math.min(
    options.workers ?? availableParallelism(),
    pools.length * Math.ceil(options.runs / BLOCK_RUNS),
  );
  const threads = new Threads<Block & { limitNs: number }, BlockResult>('montecarlo-worker.js', count);
  const results = inOrder(blocks(), 2 * count, async ({ pool, firstRun, runs }) => {
    const { network, limitNs } = pool;
    return { pool, runs, result: await threads.run({ network, plugins, limitNs, firstRun, runs }) };
  });
  let finished = 0;
  try {
    for await (const { pool, runs, result } of results) {
      if (!result) break;
      for (const [index, data] of result.tallies.entries()) pool.tallies[index]?.merge(data);
      pool.runs += runs;
      pool.beyond += result.beyond;
      finished += runs;
      onProgress?.(finished);
      if (signal?.aborted) break;
    }
  } catch (error) {
    throw new RunError(messageOf(error), { cause: error });
  } finally {
    await threads.stop();
  }

  const interrupted = finished < pools.length * options.runs;
  return {
    ...versionsOf(plugins),
    mode: 'montecarlo-sweep',
    interrupted,
    points: pools.map(({ set, scenario, network, limitNs, tallies, runs, beyond }, i) => {
      const hops = tallies.map((tally, index) => tally.summary(index + 1));
      return {
        set,
        seed: scenario.seed,
        runs,
        ticksKeepStep: ticksKeepStep(network),
        limit: monteCarloVerdict({ scenario, runs, hops, unsteady: unsteady[i] }, interrupted, limitsOf(scenario)),
        beyondLimit: shareOf(beyond, runs, { te: limitNs }),
        unsteady: unsteady[i],
        scenario,
        hops,
      };
    }),
  };
}

export async function monteCarlo(scenario: Scenario, options: MonteCarloOptions): Promise<MonteCarloSummary> {
  const { points, ...heading } = await monteCarloSweep([{ set: [], scenario }], options);
  const { set: _, ...result } = points[0] as MonteCarloSweep['points'][number];
  return { ...heading, mode: 'montecarlo', ...result };
}
