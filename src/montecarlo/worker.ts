import type { Network } from '../scenario/model.ts';
import { Chain } from './chain.ts';
import { Tally, type TallyData } from './tally.ts';

export interface Block {
  readonly network: Network;
  readonly firstRun: number;
  readonly runs: number;
}

/** Makes some of the runs, on a worker thread. Hop 1 is first in the result. */
export default function runBlock({ network, firstRun, runs }: Block): TallyData[] {
  const chain = new Chain(network);
  const tallies = network.links.map(() => new Tally());
  const record = (index: number, teNs: number) => (tallies[index] as Tally).add(teNs);
  for (let run = firstRun; run < firstRun + runs; run++) chain.run(run, record);
  return tallies.map((tally) => tally.data());
}
