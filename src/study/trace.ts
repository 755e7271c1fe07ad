// Simulations that keep each Sync's error at some nodes, for budgets and Monte Carlo.
import { type MethodsOf, World } from '../device/hardware/world.ts';
import { Simulation } from '../hosts/sim/simulation.ts';
import { Plugins } from '../plugins/registry.ts';
import type { PluginSource } from '../plugins/source.ts';
import { isHoldover } from '../results/measures.ts';
import { RunStatistics } from '../results/statistics/run-statistics.ts';
import type { Findings } from '../results/summary.ts';
import { clockReadingIntervalNs } from '../results/time-scales.ts';
import type { Network } from '../scenario/model.ts';

/** With `trueDelays`, the nodes exchange their Pdelay messages as ever, but use the true delays of their links. */
export type Variant = Network & { readonly trueDelays?: boolean };

/** A node is told the delay of its upstream link, so that link must be known beforehand, or all must be alike. */
export function canBeToldDelays({ nodes, links, roles }: Network): boolean {
  const delaysNs = new Set(links.map(({ delayNs }) => (delayNs.kind === 'constant' ? delayNs.value : undefined)));
  const alike = delaysNs.size === 1 && !delaysNs.has(undefined);
  return (roles === 'configured' || alike) && nodes.every(({ protocol }) => protocol.delayMechanism !== 'e2e');
}

/** The methods that a simulation of this variant uses. */
function methodsIn(variant: Variant, methodsOf: MethodsOf): MethodsOf {
  if (!variant.trueDelays) return methodsOf;
  const world = new World(variant);
  return (node, nowNs) => {
    const ports = variant.nodes[node]?.ports ?? [];
    const upstream = ports.find(({ role }) => role === 'receiver') ?? ports[0];
    const delayNs = upstream?.kind === 'link' ? world.channel(upstream.link, node).meanDelayNs : 0;
    return { ...methodsOf(node, nowNs), linkDelayFilter: () => ({ update: () => delayNs, reset: () => undefined }) };
  };
}

export interface TraceTask {
  readonly network: Variant;
  readonly plugins: readonly PluginSource[];
  readonly nodes: readonly number[];
  /** Asks for the findings at every node, which take time to gather. */
  readonly surveyed?: boolean;
}

/** The Syncs that one node used. */
export interface SyncErrors {
  readonly timesNs: number[];
  readonly teNs: number[];
  readonly clockErrorNs: number[];
}

export interface TraceResult {
  readonly traces: readonly SyncErrors[];
  readonly findings: Findings | undefined;
}

/** Simulates a network, on a worker thread, and keeps some nodes' errors after the settling time. */
export async function traceRun({ network, plugins, nodes, surveyed }: TraceTask): Promise<TraceResult> {
  const { startNs, settleNs, durationNs = 0, domains, hotStandby } = network;
  const traces = nodes.map((): SyncErrors => ({ timesNs: [], teNs: [], clockErrorNs: [] }));
  const methodsOf = methodsIn(network, (await Plugins.load(plugins)).methodsFor(network));
  const statistics = surveyed ? new RunStatistics(network) : undefined;
  const simulation = new Simulation(
    network,
    {
      anyNodeOrder: true,
      resultsOnly: true,
      stateChange: (change) => statistics?.stateChange(change),
      clockReadings: statistics && {
        intervalNs: clockReadingIntervalNs(network),
        take: (reading) => statistics.clockReading(reading),
      },
      sample(sample) {
        statistics?.sample(sample);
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
  try {
    simulation.runUntil(startNs + durationNs);
  } finally {
    simulation.close();
  }
  return { traces, findings: statistics?.findings(startNs + durationNs) };
}
