import { joins } from '../scenario/fault-ends.ts';
import type { NetworkInfo, NodeStatus, RunStatus } from './api-types.ts';
import { CTE_WINDOW_S, PEAK_WINDOW_S } from './metric-catalog.ts';
import type { NodeRecord } from './node-record.ts';
import type { RunState } from './run-state.ts';

const known = (value: number | undefined, perUnit = 1000) =>
  value !== undefined && Number.isFinite(value) ? Math.round(value * perUnit) / perUnit : undefined;

export function networkInfoOf({ network, speed, limitNs }: RunState): NetworkInfo {
  return {
    scenario: network.name,
    seed: network.seed,
    speed,
    limitNs,
    cteWindowS: CTE_WINDOW_S,
    peakWindowS: PEAK_WINDOW_S,
    nodes: network.nodes.map(({ name, hop, ports }) => ({
      name,
      hop,
      external: ports.some((port) => port.kind === 'external'),
    })),
    links: network.links.map((link) => link.nodes),
  };
}

/** The active path. In holdover it is the last one, as the clock error is still judged against that grandmaster. */
export function pathOf(state: RunState, record: NodeRecord, node: number): { hop?: number; grandmaster?: number } {
  if (record.shownState === 'grandmaster') return { hop: 0, grandmaster: node };
  const sample = state.sampleOf(record);
  return { hop: known(sample?.hop), grandmaster: known(sample?.grandmaster) };
}

export function maxAbsTeOf({ wallS }: RunState, { peaks }: NodeRecord, windowS: number): number {
  return Math.max(peaks.te.max(wallS, windowS), peaks.negatedTe.max(wallS, windowS));
}

function nodeStatusOf(state: RunState, record: NodeRecord, node: number): NodeStatus {
  const sample = state.sampleOf(record);
  const report = state.reportOf(record);
  const synced = sample && !Number.isNaN(sample.sequenceId) ? sample : undefined;
  const window = synced && !Number.isNaN(synced.teNs) ? record.te : undefined;
  const receiver = state.network.nodes[node]?.ports[report?.ports.findIndex(({ role }) => role === 'receiver') ?? -1];
  const { hop, grandmaster } = pathOf(state, record, node);
  return {
    node,
    state: record.shownState,
    hop,
    grandmaster,
    upstream: synced && receiver?.kind === 'link' ? receiver.peerNode : undefined,
    teNs: known(synced?.teNs),
    cteNs: known(window?.meanNs),
    dteNs: known(synced && window && synced.teNs - window.meanNs),
    windowS: known(window?.spanS),
    sdNs: known(window?.sdNs),
    minTeNs: known(window?.minNs),
    maxTeNs: known(window?.maxNs),
    filteredTeNs: known(synced?.filteredTeNs),
    clockErrorNs: known(sample?.clockErrorNs),
    offsetNs: known(synced?.offsetNs),
    linkDelayNs: known(synced?.linkDelayNs),
    rateRatioPpm: known(report?.rateRatioPpm, 1e6),
    temperatureC: known(report?.temperatureC),
    lagS: known(state.lagOf(record), 1e6),
  };
}

function worstOf(state: RunState, peakNs: (record: NodeRecord) => number): RunStatus['worstTe'] {
  let worst: RunStatus['worstTe'];
  for (const [node, record] of state.nodes.entries()) {
    const absNs = known(peakNs(record));
    if (absNs !== undefined && (!worst || absNs > worst.absNs)) worst = { node, absNs };
  }
  return worst;
}

export function statusOf(state: RunState): RunStatus {
  const cuts = state.faults.activeAt(state.modelNs).flatMap(({ fault }) => (fault.type === 'cut' ? [fault.link] : []));
  const nodes = state.nodes.map((record, node) => nodeStatusOf(state, record, node));
  return {
    modelTimeS: known(state.modelNs / 1e9),
    nodesUp: state.nodesUp,
    nodesInSync: state.nodesInSync,
    followers: state.followers,
    worstTe: worstOf(state, (record) => maxAbsTeOf(state, record, PEAK_WINDOW_S)),
    worstOffset: worstOf(state, ({ peaks }) => peaks.offset.max(state.wallS, PEAK_WINDOW_S)),
    lagS: nodes.some(({ lagS }) => lagS !== undefined) ? known(state.worstLagS, 1e6) : undefined,
    cutLinks: state.network.links.flatMap((link, index) => (cuts.some((cut) => joins(cut, link.nodes)) ? [index] : [])),
    nodes,
  };
}
