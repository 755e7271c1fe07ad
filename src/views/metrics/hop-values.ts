// dTE by hop. In PromQL this needs a join of every node with its path, which costs Prometheus 0.8 s for each plot.
import { greatest, group, max, min } from 'd3-array';
import type { NodeRecord } from '../../hosts/live/state/node-record.ts';
import type { RunState } from '../../hosts/live/state/run-state.ts';
import type { SyncRecord } from '../../hosts/live/state/sync-record.ts';
import { isHoldover } from '../../results/measures.ts';
import { APPLICATION, type Emit, type Labels } from './metric-catalog.ts';
import { seconds } from './node-values.ts';

/** What is unknown is NaN. A node with no known hop is left out. */
function dteOf(state: RunState, record: NodeRecord, sync: SyncRecord, windowS: number) {
  const sample = state.sampleOf(record, sync);
  if (!sample || Number.isNaN(sample.hop)) return [];
  const { window } = sync.path;
  const { minNs, maxNs } = sync.path.dteRange(state.wallS, windowS, sample);
  const latestNs = isHoldover(sample) ? NaN : sample.teNs - window.meanNs;
  const all = Number.isNaN(latestNs) ? undefined : window.all;
  const withoutSyncs = isHoldover(sample) && state.stateOf(record, sync) !== 'starting';
  const stack = state.network.nodes[record.node]?.stack && {
    latestNs: sample.clockErrorNs,
    maxAbsNs: state.peakOf(record, sync, 'clock', windowS),
  };
  return [{ hop: sample.hop, latestNs, minNs, maxNs, all, withoutSyncs, stack }];
}

type NodeDte = ReturnType<typeof dteOf>[number];

function emitHop(nodes: readonly NodeDte[], labels: Labels, emit: Emit): void {
  const farthest = greatest(nodes, ({ latestNs }) => Math.abs(latestNs));
  const [minNs = NaN, maxNs = NaN] = [min(nodes, (each) => each.minNs), max(nodes, (each) => each.maxNs)];
  emit('ptp_hop_dte_seconds', seconds(farthest?.latestNs), labels);
  emit('ptp_hop_dte_min_seconds', seconds(minNs), labels);
  emit('ptp_hop_dte_max_seconds', seconds(maxNs), labels);
  emit('ptp_hop_dte_max_abs_seconds', seconds(Math.max(maxNs, -minNs)), labels);
  emit('ptp_hop_dte_window_min_seconds', seconds(min(nodes, ({ all }) => all && all.min - all.mean)), labels);
  emit('ptp_hop_dte_window_max_seconds', seconds(max(nodes, ({ all }) => all && all.max - all.mean)), labels);
  emit('ptp_hop_dte_stddev_seconds', seconds(max(nodes, ({ all }) => all?.sd)), labels);
  const stacks = nodes.flatMap(({ stack }) => stack ?? []);
  emit(
    'ptp_hop_stack_error_seconds',
    seconds(greatest(stacks, ({ latestNs }) => Math.abs(latestNs))?.latestNs),
    labels,
  );
  emit('ptp_hop_stack_error_max_abs_seconds', seconds(max(stacks, ({ maxAbsNs }) => maxAbsNs)), labels);
  emit('ptp_hop_nodes_without_syncs', nodes.filter(({ withoutSyncs }) => withoutSyncs).length || undefined, labels);
}

export function emitHops(state: RunState, windowS: number, emit: Emit): void {
  const emitDomain = (domain: Labels[string] | undefined, syncOf: (record: NodeRecord) => SyncRecord) => {
    const known = state.nodes.flatMap((record) => dteOf(state, record, syncOf(record), windowS));
    const byHop = group(known, ({ hop }) => hop);
    const lastHop = max(byHop.keys());
    for (const [hop, nodes] of byHop) {
      const labels: Labels = { hop };
      if (domain !== undefined) labels.domain = domain;
      if (hop === lastHop) labels.last = 'true';
      emitHop(nodes, labels, emit);
    }
  };
  for (const [index, { domain }] of (state.nodes[0]?.domains ?? []).entries()) {
    emitDomain(domain, ({ domains }) => domains[index] as SyncRecord);
  }
  if (state.network.hotStandby) emitDomain(APPLICATION, ({ main }) => main);
}
