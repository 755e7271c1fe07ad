// Turns the state of a run into the JSON of /api/network and /api/status.

import { max } from 'd3-array';
import { joins } from '../../scenario/fault-ends.ts';
import type { NetworkInfo, NodeStatus, RunStatus, SyncStatus, Worst } from './api-types.ts';
import { grandmasterCount, healthOf, worstIn } from './health.ts';
import type { NodeRecord } from './node-record.ts';
import type { RunState } from './run-state.ts';
import type { SyncRecord } from './sync-record.ts';
import { receiverPortOf } from './sync-tree.ts';
import { CTE_WINDOW_S, type DifferenceWindow, PEAK_WINDOW_S } from './windows.ts';

const known = (value: number | undefined, perUnit = 1000) =>
  value !== undefined && Number.isFinite(value) ? Math.round(value * perUnit) / perUnit : undefined;

const rounded = (worst: Worst | undefined) => worst && { ...worst, absNs: known(worst.absNs) ?? Number.MAX_VALUE };

export function networkInfoOf({ network, speed, limitsNs }: RunState): NetworkInfo {
  return {
    scenario: network.name,
    seed: network.seed,
    speed: speed === 'auto' ? 1 : speed,
    autoSpeed: speed === 'auto',
    limitNs: limitsNs.te,
    limitsNs,
    settleS: network.settleNs / 1e9,
    domains: network.domains.map(({ number }) => number),
    hotStandby: network.hotStandby,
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
export function pathOf(state: RunState, record: NodeRecord, sync: SyncRecord): { hop?: number; grandmaster?: number } {
  if (state.stateOf(record, sync) === 'grandmaster') return { hop: 0, grandmaster: record.node };
  const sample = state.sampleOf(record, sync);
  return { hop: known(sample?.hop), grandmaster: known(sample?.grandmaster) };
}

function upstreamOf(state: RunState, record: NodeRecord, sync: SyncRecord): number | undefined {
  const report = state.reportOf(record);
  const port = report && state.network.nodes[record.node]?.ports[receiverPortOf(report, sync.domain)];
  return port?.kind === 'link' ? port.peerNode : undefined;
}

function syncStatusOf(state: RunState, record: NodeRecord, sync: SyncRecord): SyncStatus {
  const sample = state.sampleOf(record, sync);
  const synced = sample && !Number.isNaN(sample.sequenceId) ? sample : undefined;
  const window = synced && !Number.isNaN(synced.teNs) ? sync.path.window : undefined;
  return {
    state: state.stateOf(record, sync),
    ...pathOf(state, record, sync),
    upstream: synced && upstreamOf(state, record, sync),
    teNs: known(synced?.teNs),
    cteNs: known(window?.meanNs),
    dteNs: known(synced && window && synced.teNs - window.meanNs),
    windowS: known(window?.spanS),
    sdNs: known(window?.all.sd),
    minTeNs: known(window?.all.min),
    maxTeNs: known(window?.all.max),
    filteredTeNs: known(synced?.filteredTeNs),
    clockErrorNs: known(sample?.clockErrorNs),
    maxAbsClockErrorNs: known(state.peakOf(record, sync, 'clock', PEAK_WINDOW_S)),
    offsetNs: known(synced?.offsetNs),
    linkDelayNs: known(synced?.linkDelayNs),
  };
}

function nodeStatusOf(state: RunState, record: NodeRecord): NodeStatus {
  const report = state.reportOf(record);
  const domains = record.domains.flatMap((sync) =>
    sync.domain === undefined ? [] : [{ domain: sync.domain, ...syncStatusOf(state, record, sync) }],
  );
  return {
    node: record.node,
    ...syncStatusOf(state, record, record.main),
    domains: domains.length > 0 ? domains : undefined,
    standbyState: report && record.standby?.state,
    selectedDomain: report && record.standby?.selectedDomain,
    rateRatioPpm: known(report?.rateRatioPpm, 1e6),
    temperatureC: known(report?.temperatureC),
    lagS: known(state.lagOf(record), 1e6),
  };
}

export function statusOf(state: RunState): RunStatus {
  const cuts = state.faults.activeAt(state.modelNs).flatMap(({ type, link }) => (type === 'cut' && link ? [link] : []));
  const nodes = state.nodes.map((record) => nodeStatusOf(state, record));
  const worstLagS = max(state.nodes, (record) => state.maxLagOf(record, PEAK_WINDOW_S));
  const differenceIn = (window: DifferenceWindow) => {
    const difference = window.max(state.wallS, PEAK_WINDOW_S);
    return difference && { ...difference, domain: state.mainDomain };
  };
  return {
    ...healthOf(state),
    speed: state.managedSpeed,
    modelTimeS: known(state.modelNs / 1e9),
    nodesUp: state.nodesUp,
    nodesInSync: state.nodesInSync,
    followers: state.followers,
    grandmasters: grandmasterCount(state),
    worstClockError: rounded(worstIn(state, 'clock', PEAK_WINDOW_S)),
    worstTe: rounded(worstIn(state, 'te', PEAK_WINDOW_S)),
    worstFilteredTe: rounded(worstIn(state, 'filtered', PEAK_WINDOW_S)),
    worstOffset: rounded(worstIn(state, 'offset', PEAK_WINDOW_S)),
    largestDifference: differenceIn(state.differences.largest),
    comparedDifference: differenceIn(state.differences.compared),
    lagS: known(worstLagS, 1e6),
    cutLinks: state.network.links.flatMap((link, index) => (cuts.some((cut) => joins(cut, link.nodes)) ? [index] : [])),
    nodes,
  };
}
