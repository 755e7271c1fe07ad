import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { packagePath } from '../package-path.ts';
import { FORMAT_VERSION, type Summary } from '../results/summary.ts';
import { verdictOn } from '../results/verdict.ts';
import { ptpemuVersion } from '../results/version.ts';
import { compile } from '../scenario/compile.ts';
import type { Scenario } from '../scenario/load.ts';
import type { Network } from '../scenario/model.ts';
import { inOrder } from '../study/in-order.ts';
import { requireSteadyState } from './applies.ts';
import { type MonteCarloHop, Tally, type TallyData } from './tally.ts';
import { trainLength } from './train.ts';
import type { Block } from './worker.ts';

export interface MonteCarloOptions {
  readonly runs: number;
  /** By default, one for each core. */
  readonly workers?: number;
  /** Ends it early. It still resolves, with `interrupted` set and the runs made so far. */
  readonly signal?: AbortSignal;
  /** Called with 0 once the scenario has been accepted, and then now and again. */
  readonly onProgress?: (runs: number) => void;
}

export interface MonteCarloSummary
  extends Pick<Summary, 'formatVersion' | 'ptpemuVersion' | 'seed' | 'interrupted' | 'limit' | 'scenario'> {
  readonly mode: 'montecarlo';
  readonly runs: number;
  readonly hops: readonly MonteCarloHop[];
}

/** Blocks are the same, and are merged in the same order, for any number of workers. So then are the results. */
const BLOCK_RUNS = 2000;

function* blocksOf(network: Network, runs: number): Generator<Block> {
  for (let firstRun = 0; firstRun < runs; firstRun += BLOCK_RUNS) {
    yield { network, firstRun, runs: Math.min(BLOCK_RUNS, runs - firstRun) };
  }
}

/** Throws an InputError for a scenario that single-Sync runs cannot model. */
export async function monteCarlo(scenario: Scenario, options: MonteCarloOptions): Promise<MonteCarloSummary> {
  const { signal, onProgress } = options;
  const network = compile(scenario);
  requireSteadyState(network);
  trainLength(network);
  onProgress?.(0);

  const threads = Math.min(options.workers ?? availableParallelism(), Math.ceil(options.runs / BLOCK_RUNS));
  const filename = packagePath('dist', 'montecarlo-worker.js');
  const pool = new Piscina<Block, TallyData[]>({ filename, minThreads: threads, maxThreads: threads });
  const tallies = network.links.map(() => new Tally());
  let runs = 0;
  try {
    for await (const block of inOrder(blocksOf(network, options.runs), 2 * threads, (task) => pool.run(task))) {
      for (const [index, data] of block.entries()) tallies[index]?.merge(data);
      runs = Math.min(options.runs, runs + BLOCK_RUNS);
      onProgress?.(runs);
      if (signal?.aborted) break;
    }
  } finally {
    await pool.destroy();
  }

  const hops = tallies.map((tally, index) => tally.summary(index + 1));
  return {
    formatVersion: FORMAT_VERSION,
    ptpemuVersion,
    mode: 'montecarlo',
    seed: scenario.seed,
    interrupted: runs < options.runs,
    runs,
    limit: verdictOn(scenario, hops, []),
    scenario,
    hops,
  };
}
