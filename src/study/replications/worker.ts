// The worker thread that simulates one replication of a study.
import { simulateNetwork } from '../../hosts/sim/simulate.ts';
import type { PluginSource } from '../../plugins/source.ts';
import { SamplesWriter } from '../../results/files/samples-writer.ts';
import type { Findings } from '../../results/summary.ts';
import { compile } from '../../scenario/compile/compile.ts';
import type { Scenario } from '../../scenario/load/load.ts';

export interface Task {
  readonly scenario: Scenario;
  readonly plugins: readonly PluginSource[];
  readonly samplesPath: string | undefined;
}

/** Runs one replication, on a worker thread. */
export default async function replicate({ scenario, plugins, samplesPath }: Task): Promise<Findings> {
  const network = compile(scenario);
  const writer = samplesPath === undefined ? undefined : new SamplesWriter(samplesPath, network, Infinity);
  const summary = await simulateNetwork(scenario, network, { plugins, onSample: writer?.add.bind(writer) });
  writer?.close();
  const { divergence, hops, nodes, faults, splits, unmeasured, unread, refusedPorts } = summary;
  const { clockDifference, pairDifference, grandmasterSteps } = summary;
  const ofReadings = { unread, clockDifference, pairDifference, grandmasterSteps };
  return { divergence, hops, nodes, faults, splits, unmeasured, ...ofReadings, refusedPorts };
}

export { traceRun } from '../trace.ts';
