// The JSON of /api/network and /api/status. What is unknown is left out.
import { max } from 'd3-array';
import { hasTrueTime, mainMeasureOf } from '../../../results/measures.ts';
import { joins } from '../../../scenario/fault-ends.ts';
import { grandmasterCount, healthOf, newGrandmasters, worstIn } from './health.ts';
import type { NodeRecord } from './node-record.ts';
import type { Peak } from './peaks.ts';
import type { RunState } from './run-state.ts';
import type { SyncRecord } from './sync-record.ts';
import { receiverPortOf } from './sync-tree.ts';
import { CTE_WINDOW_S, type DifferenceWindow, PEAK_WINDOW_S } from './windows.ts';

export type NetworkInfo = ReturnType<typeof networkInfoOf>;
type FullNodeStatus = ReturnType<typeof nodeStatusOf>;
export type NodeStatus = Pick<FullNodeStatus, 'node' | 'state'> & Partial<FullNodeStatus>;
export type RunStatus = ReturnType<typeof statusOf>;

const known = (value: number | undefined, perUnit = 1000) =>
  value !== undefined && Number.isFinite(value) ? Math.round(value * perUnit) / perUnit : undefined;

export const networkInfoOf = ({ network, speed, limitsNs }: RunState) => ({
  scenario: network.name,
  seed: network.seed,
  /** The speed that the run aims at. */
  speed: speed === 'auto' ? 1 : speed,
  /** Whether the run slows down when the host cannot keep up. */
  autoSpeed: speed === 'auto',
  limitNs: limitsNs.te,
  limitsNs,
  /** What the views lead with: `te`, or `clock` where daemons follow, as they have no TE. */
  mainMeasure: mainMeasureOf(network),
  /** Set if a time source makes absolute error known. */
  hasTrueTime: hasTrueTime(network) || undefined,
  settleS: network.settleNs / 1e9,
  domains: network.domains.map(({ number }) => number),
  hotStandby: network.hotStandby,
  cteWindowS: CTE_WINDOW_S,
  peakWindowS: PEAK_WINDOW_S,
  /** `hop` is by the shortest path from the configured grandmaster. */
  nodes: network.nodes.map(({ name, hop, ports, stack }) => ({
    name,
    hop,
    external: ports.some((port) => port.kind === 'external'),
    stack: stack?.type,
  })),
  links: network.links.map((link) => link.nodes),
});

function upstreamOf(state: RunState, record: NodeRecord, sync: SyncRecord): number | undefined {
  const report = state.reportOf(record);
  const port = report && state.network.nodes[record.node]?.ports[receiverPortOf(report, sync.domain)];
  return port?.kind === 'link' ? port.peerNode : undefined;
}

/** A node in one domain. While it starts up, it has no errors. */
export function syncStatusOf(state: RunState, record: NodeRecord, sync: SyncRecord) {
  const [shown, sample] = [state.stateOf(record, sync), state.sampleOf(record, sync)];
  const synced = sample && !Number.isNaN(sample.sequenceId) ? sample : undefined;
  const window = synced && !Number.isNaN(synced.teNs) ? sync.path.window : undefined;
  const clock = synced && sync.clockPath?.window;
  return {
    state: shown,
    /** On the active path. In holdover it is the last one, as the clock error is still against that grandmaster. */
    hop: shown === 'grandmaster' ? 0 : known(sample?.hop),
    grandmaster: shown === 'grandmaster' ? record.node : known(sample?.grandmaster),
    /** The neighbour that the node takes its time from. */
    upstream: synced && upstreamOf(state, record, sync),
    teNs: known(synced?.teNs),
    cteNs: known(window?.meanNs),
    dteNs: known(synced && window && synced.teNs - window.meanNs),
    /** How much of the cTE window has been filled. It is the span of `cteNs` and of the next three. */
    windowS: known(window?.spanS),
    sdNs: known(window?.all.sd),
    minTeNs: known(window?.all.min),
    maxTeNs: known(window?.all.max),
    filteredTeNs: known(synced?.filteredTeNs),
    clockErrorNs: known(sample?.clockErrorNs),
    maxAbsClockErrorNs: known(state.peakOf(record, sync, 'clock', PEAK_WINDOW_S)),
    /** Where `mainMeasure` is `clock`: the clock error at the Syncs of the cTE window. */
    clockWindow: clock?.all.count
      ? {
          spanS: clock.spanS,
          meanNs: known(clock.meanNs),
          sdNs: known(clock.all.sd),
          minNs: known(clock.all.min),
          maxNs: known(clock.all.max),
        }
      : undefined,
    offsetNs: known(synced?.offsetNs),
    linkDelayNs: known(synced?.linkDelayNs),
  };
}

/** Of the application's clock under hot standby, and otherwise of the first domain. */
function nodeStatusOf(state: RunState, record: NodeRecord) {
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
    stackView: report && record.stackView,
    rateRatioPpm: known(report?.rateRatioPpm, 1e6),
    temperatureC: known(report?.temperatureC),
    lagS: known(state.lagOf(record), 1e6),
  };
}

/** The worst values are those of the peak window. */
export function statusOf(state: RunState) {
  const cuts = state.faults.activeAt(state.modelNs).flatMap(({ type, link }) => (type === 'cut' && link ? [link] : []));
  const worstLagS = max(state.nodes, (record) => state.maxLagOf(record, PEAK_WINDOW_S));
  const worstOf = (name: Peak) => {
    const worst = worstIn(state, name, PEAK_WINDOW_S);
    return worst && { ...worst, absNs: known(worst.absNs) ?? Number.MAX_VALUE };
  };
  const differenceIn = (window: DifferenceWindow) => {
    const difference = window.max(state.wallS, PEAK_WINDOW_S);
    return difference && { ...difference, domain: state.mainDomain };
  };
  const absolute = differenceIn(state.differences.absolute);
  return {
    ...healthOf(state),
    speed: state.managedSpeed,
    batchS: known(state.batchS, 1e9),
    /** Left out until the run starts. */
    modelTimeS: known(state.modelNs / 1e9),
    nodesUp: state.nodesUp,
    nodesInSync: state.nodesInSync,
    followers: state.followers,
    grandmasters: grandmasterCount(state),
    newGrandmasters: newGrandmasters(state),
    worstClockError: worstOf('clock'),
    /** Where a node has no Syncs, its clock error stands in for TE. */
    worstTe: worstOf('te'),
    worstFilteredTe: worstOf('filtered'),
    /** The offset is all that is known with an outside grandmaster. */
    worstOffset: worstOf('offset'),
    worstAbsolute: absolute && { node: absolute.nodes[0], absNs: absolute.ns },
    largestDifference: differenceIn(state.differences.largest),
    comparedDifference: differenceIn(state.differences.compared),
    lagS: known(worstLagS, 1e6),
    /** Indexes into `NetworkInfo.links`. */
    cutLinks: state.network.links.flatMap((link, index) => (cuts.some((cut) => joins(cut, link.nodes)) ? [index] : [])),
    nodes: state.nodes.map((record) => nodeStatusOf(state, record)),
  };
}
