import type { Findings } from '../results/run-statistics.ts';
import { SamplesWriter } from '../results/samples-writer.ts';
import { simulate } from '../results/simulate.ts';
import type { Scenario } from '../scenario/load.ts';

export interface Task {
  readonly scenario: Scenario;
  readonly samplesPath: string | undefined;
}

/** Runs one replication, on a worker thread. */
export default async function replicate({ scenario, samplesPath }: Task): Promise<Findings> {
  const writer = samplesPath === undefined ? undefined : new SamplesWriter(samplesPath, Infinity);
  const { divergence, hops, nodes, faults } = await simulate(scenario, { onSample: writer?.add.bind(writer) });
  writer?.close();
  return { divergence, hops, nodes, faults };
}
