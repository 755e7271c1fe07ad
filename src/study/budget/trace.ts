import { Simulation } from '../../hosts/sim/simulation.ts';
import { Plugins } from '../../plugins/registry.ts';
import type { PluginSource } from '../../plugins/source.ts';
import { isHoldover } from '../../results/measures.ts';
import { methodsIn, type Variant } from '../true-delays.ts';

export interface TraceTask {
  readonly network: Variant;
  readonly plugins: readonly PluginSource[];
  readonly nodes: readonly number[];
}

/** The Syncs that one node used. */
export interface Trace {
  readonly timesNs: number[];
  readonly teNs: number[];
  readonly clockErrorNs: number[];
}

/** Simulates a network, on a worker thread, and keeps some nodes' errors after the settling time. */
export async function traceRun({ network, plugins, nodes }: TraceTask): Promise<Trace[]> {
  const { startNs, settleNs, durationNs = 0, domains, hotStandby } = network;
  const traces = nodes.map((): Trace => ({ timesNs: [], teNs: [], clockErrorNs: [] }));
  const methodsOf = methodsIn(network, (await Plugins.load(plugins)).methodsFor(network));
  const simulation = new Simulation(
    network,
    {
      anyNodeOrder: true,
      resultsOnly: true,
      sample(sample) {
        const trace = traces[nodes.indexOf(sample.node)];
        const judged = hotStandby ? sample.selected : (sample.domain ?? domains[0]?.number) === domains[0]?.number;
        if (!trace || !judged || isHoldover(sample) || sample.timeNs < startNs + settleNs) return;
        trace.timesNs.push(sample.timeNs);
        trace.teNs.push(sample.teNs);
        trace.clockErrorNs.push(sample.clockErrorNs);
      },
    },
    methodsOf,
  );
  simulation.runUntil(startNs + durationNs);
  return traces;
}
