// The worker thread that simulates one replication of a study.
import { simulateNetwork } from '../../hosts/sim/simulate.ts';
import type { PluginSource } from '../../plugins/source.ts';
import { SamplesWriter } from '../../results/files/samples-writer.ts';
import type { Findings } from '../../results/summary.ts';
import { compile } from '../../scenario/compile/compile.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import type { Programs } from '../../stack/programs/commands.ts';
import { InputError } from '../../support/errors.ts';

export interface Task {
  readonly scenario: Scenario;
  readonly plugins: readonly PluginSource[];
  readonly programs?: Programs;
  readonly samplesPath: string | undefined;
  /** In shared memory. Once it is 1, the replication is abandoned. */
  readonly stopFlag?: Int32Array;
}

/** An error loses its class on the way between threads, so an InputError comes as a value. Undefined if abandoned. */
export type Outcome = Findings | { readonly refusal: string } | undefined;

async function findingsOf({ scenario, plugins, programs, samplesPath, stopFlag }: Task): Promise<Findings | undefined> {
  const stopping = new AbortController();
  const mustStop = () => stopFlag !== undefined && Atomics.load(stopFlag, 0) === 1;
  const onProgress = () => mustStop() && stopping.abort();
  if (mustStop()) return undefined;
  const network = compile(scenario);
  const writer = samplesPath === undefined ? undefined : new SamplesWriter(samplesPath, network, Infinity);
  const settings = { plugins, programs, signal: stopping.signal, onProgress, onSample: writer?.add.bind(writer) };
  const summary = await simulateNetwork(scenario, network, settings);
  writer?.close();
  if (summary.interrupted) return undefined;
  const { divergence, hops, nodes, faults, splits, unmeasured, unread, refusedPorts } = summary;
  const { clockDifference, pairDifference, absoluteError, grandmasterSteps, limitedServos } = summary;
  const ofReadings = { unread, clockDifference, pairDifference, absoluteError, grandmasterSteps };
  return { divergence, hops, nodes, faults, splits, unmeasured, ...ofReadings, limitedServos, refusedPorts };
}

/** Runs one replication, on a worker thread. */
export default async function replicate(task: Task): Promise<Outcome> {
  try {
    return await findingsOf(task);
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

export { traceRun } from '../trace.ts';
