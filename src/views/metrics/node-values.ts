// The values of one node's metrics.
import type { DeviceStatus } from '../../device/contract.ts';
import { NODE_STATES } from '../../hosts/live/state/api-types.ts';
import type { NodeRecord } from '../../hosts/live/state/node-record.ts';
import type { Peak } from '../../hosts/live/state/peaks.ts';
import type { RunState } from '../../hosts/live/state/run-state.ts';
import { syncStatusOf } from '../../hosts/live/state/status.ts';
import type { SyncRecord } from '../../hosts/live/state/sync-record.ts';
import { type Emit, type Labels, type MetricName, STANDBY_STATES } from './metric-catalog.ts';

/** To the picosecond, which keeps the text short. */
export const seconds = (ns: number | undefined): number => Math.round((ns ?? NaN) * 1e3) / 1e12;
const ratio = (ppm: number | undefined) => Math.round((ppm ?? NaN) * 1e9) / 1e15;
export const wallSeconds = (s = NaN): number => Math.round(s * 1e6) / 1e6;

/** A spread would give each set of labels a hidden class of its own, and make a scrape half as slow again. */
const withLabels =
  (emit: Emit, common: Labels): Emit =>
  (name, value, labels) =>
    emit(name, value, labels ? Object.assign({}, common, labels) : common);

export function emitNode(state: RunState, record: NodeRecord, windowS: number, emitAny: Emit): void {
  const emit = withLabels(emitAny, { node: record.node });
  const { name = '', stack } = state.network.nodes[record.node] ?? {};
  emit('ptpemu_node_info', 1, { name });
  if (stack) emit('ptpemu_stack_info', 1, { type: stack.type });
  emit('ptpemu_node_up', Number(record.up));
  emit('ptpemu_node_restarts_total', record.restarts);
  emit('ptpemu_lag_seconds', wallSeconds(state.lagOf(record)));
  emit('ptpemu_lag_max_seconds', wallSeconds(state.maxLagOf(record, windowS)));
  emit('ptpemu_junk_datagrams_total', record.host?.junkDatagrams);
  emit('ptpemu_lost_datagrams_total', record.host?.lostDatagrams);
  const report = state.reportOf(record);
  if (report) emitReport(report, emit);
  if (report && !stack) emitPorts(report, emit);
  for (const [index, own] of (report && record.stackView?.portStates)?.entries() ?? [])
    emit('ptp_stack_port_info', 1, { port: index + 1, state: own });
  if (report && record.standby) {
    emit('ptp_standby_state', STANDBY_STATES.indexOf(record.standby.state));
    emit('ptp_selected_domain', record.standby.selectedDomain);
  }
  for (const sync of record.domains) {
    const emitInDomain = sync.domain === undefined ? emit : withLabels(emit, { domain: sync.domain });
    emitSync(state, record, sync, emitInDomain);
    emitPeaks(state, record, sync, windowS, emitInDomain);
  }
}

function emitSync(state: RunState, record: NodeRecord, sync: SyncRecord, emit: Emit): void {
  const status = syncStatusOf(state, record, sync);
  const { state: shown, hop, grandmaster = 'external' } = status;
  emit('ptpemu_node_state', NODE_STATES.indexOf(shown));
  emit('ptp_sync_losses_total', sync.syncLosses);
  if (['in-sync', 'out-of-sync', 'holdover', 'stopped'].includes(shown))
    emit('ptp_in_sync', Number(shown === 'in-sync'));
  emit('ptp_hop', hop);
  if (hop !== undefined) emit('ptp_path_info', 1, { hop, grandmaster });
  emit('ptp_clock_error_seconds', seconds(status.clockErrorNs));
  emit('ptp_offset_seconds', seconds(status.offsetNs));
  emit('ptp_link_delay_seconds', seconds(status.linkDelayNs));
  emit('ptp_time_error_seconds', seconds(status.teNs));
  emit('ptp_filtered_time_error_seconds', seconds(status.filteredTeNs));
  emit('ptp_constant_time_error_seconds', seconds(status.cteNs));
  emit('ptp_dynamic_time_error_seconds', seconds(status.dteNs));
  emit('ptp_time_error_stddev_seconds', seconds(status.sdNs));
  const sample = state.sampleOf(record, sync);
  if (!sample || Number.isNaN(sample.targetErrorNs)) return;
  emit('ptp_clock_target_error_seconds', seconds(sample.targetErrorNs));
  emit('ptp_clock_target_in_sync', Number(sample.targetInSync));
}

/** Extremes are kept for a window after their node goes down, or the peak just before a failure would be lost. */
function emitPeaks(state: RunState, record: NodeRecord, sync: SyncRecord, windowS: number, emit: Emit): void {
  const dte = sync.path.dteRange(state.wallS, windowS, state.sampleOf(record, sync));
  const peakNs = (name: Peak) => state.peakOf(record, sync, name, windowS);
  const [minNs, maxNs] = [-peakNs('negatedTe'), peakNs('signedTe')];
  emit('ptp_time_error_min_seconds', seconds(minNs));
  emit('ptp_time_error_max_seconds', seconds(maxNs));
  emit('ptp_time_error_max_abs_seconds', seconds(Math.max(maxNs, -minNs)));
  emit('ptp_dynamic_time_error_min_seconds', seconds(dte.minNs));
  emit('ptp_dynamic_time_error_max_seconds', seconds(dte.maxNs));
  emit('ptp_filtered_time_error_max_abs_seconds', seconds(peakNs('filtered')));
  emit('ptp_clock_error_max_abs_seconds', seconds(peakNs('clock')));
  emit('ptp_offset_max_abs_seconds', seconds(peakNs('offset')));
}

function emitReport(report: DeviceStatus, emit: Emit): void {
  emit('ptp_rate_offset_ratio', ratio(report.rateRatioPpm));
  emit('ptp_true_rate_offset_ratio', ratio(report.trueRateRatioPpm));
  emit('ptp_rate_drift_per_second', ratio(report.rateDriftPpmPerS));
  emit('ptp_true_rate_drift_per_second', ratio(report.trueRateDriftPpmPerS));
  emit('ptp_residence_time_seconds', seconds(report.residenceNs));
  emit('ptp_temperature_celsius', Math.round((report.temperatureC ?? NaN) * 1e3) / 1e3);
  emitCounts('ptp_messages_sent_total', 'type', report.sent, emit);
  emitCounts('ptp_messages_received_total', 'type', report.received, emit);
  emitCounts('ptp_messages_dropped_total', 'reason', report.dropped, emit);
}

/** A daemon logs none of these. */
function emitPorts({ ports }: DeviceStatus, emit: Emit): void {
  let [lostSyncs, lostResponses] = [0, 0];
  for (const [index, port] of ports.entries()) {
    emit('ptp_port_as_capable', Number(port.asCapable), { port: index + 1 });
    lostSyncs += port.lostSyncs ?? 0;
    lostResponses += port.lostResponses ?? 0;
  }
  emit('ptp_lost_syncs_total', lostSyncs);
  emit('ptp_lost_pdelay_responses_total', lostResponses);
}

function emitCounts(name: MetricName, label: string, counts: Readonly<Record<string, number>>, emit: Emit): void {
  for (const kind in counts) if (counts[kind]) emit(name, counts[kind], { [label]: kind });
}
