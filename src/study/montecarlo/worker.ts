// The worker thread that computes a block of Monte Carlo runs.
import { Plugins } from '../../plugins/registry.ts';
import type { PluginSource } from '../../plugins/source.ts';
import type { Network } from '../../scenario/model.ts';
import { METHOD_KINDS } from './applies.ts';
import { Chain } from './model/chain.ts';
import { TeTally, type TeTallyData } from './tally.ts';

export interface Block {
  readonly network: Network;
  readonly plugins?: readonly PluginSource[];
  readonly firstRun: number;
  readonly runs: number;
}

export interface BlockResult {
  /** Hop 1 is first. */
  readonly tallies: readonly TeTallyData[];
  /** The runs in which TE passed the limit at any hop. */
  readonly beyond: number;
}

/** The TE of each run at each of these hops. */
export async function traceBlock(block: Block & { readonly hops: readonly number[] }): Promise<Float64Array[]> {
  const { network, plugins, firstRun, runs, hops } = block;
  const chain = new Chain(network, (await Plugins.load(plugins)).methodsFor(network, METHOD_KINDS));
  const series = hops.map(() => new Float64Array(runs));
  for (let i = 0; i < runs; i++) {
    const tesNs = chain.run(firstRun + i);
    for (let index = 0; index < hops.length; index++)
      (series[index] as Float64Array)[i] = tesNs[(hops[index] as number) - 1] as number;
  }
  return series;
}

/** Makes some of the runs, on a worker thread. They are tallied hop by hop, which keeps one histogram in the cache. */
export default async function runBlock(block: Block & { readonly limitNs: number }): Promise<BlockResult> {
  const series = await traceBlock({ ...block, hops: block.network.links.map((_, index) => index + 1) });
  const beyond = new Set<number>();
  const tallies = series.map((tesNs) => {
    const tally = new TeTally();
    for (let run = 0; run < tesNs.length; run++) {
      const teNs = tesNs[run] as number;
      tally.add(teNs);
      if (!(Math.abs(teNs) <= block.limitNs)) beyond.add(run);
    }
    return tally.data();
  });
  return { tallies, beyond: beyond.size };
}
