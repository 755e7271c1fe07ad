import type { Sample } from '../device/contract.ts';
import { CTE_WINDOW_S, type MetricName, NODE_STATES } from './metric-catalog.ts';
import type { NodeRecord } from './node-record.ts';
import type { RunState } from './run-state.ts';
import { maxAbsTeOf, pathOf } from './status.ts';

/** Takes one series, with its label values in the catalog's order. A value that is undefined or NaN is left out. */
export type Emit = (name: MetricName, value: number | undefined, ...labels: (string | number)[]) => void;

/** To the picosecond, which keeps the text short. */
const seconds = (ns: number | undefined) => Math.round((ns ?? NaN) * 1e3) / 1e12;
const ratio = (ppm: number | undefined) => Math.round((ppm ?? NaN) * 1e9) / 1e15;
const wallSeconds = (s: number) => Math.round(s * 1e6) / 1e6;

export function emitMetrics(state: RunState, windowS: number, emit: Emit): void {
  const { network, modelNs, speed } = state;
  emit('ptpemu_run_info', 1, network.name, network.seed);
  emit('ptpemu_nodes', network.nodes.length);
  emit('ptpemu_model_time_seconds', modelNs / 1e9);
  emit('ptpemu_speed_ratio', speed);
  emit('ptpemu_time_error_limit_seconds', seconds(state.limitNs));
  emit('ptpemu_cte_window_seconds', CTE_WINDOW_S);
  emit('ptpemu_peak_window_seconds', windowS);

  const begun = state.faults.entries.filter(({ fault }) => fault.atNs <= modelNs);
  emit('ptpemu_faults_total', begun.length);
  for (const { id, fault, description, endNs } of begun) {
    const shownUntilNs = Math.max(endNs, fault.atNs + (windowS + 1) * speed * 1e9);
    if (modelNs < shownUntilNs) emit('ptpemu_fault_active', 1, id, fault.type, description);
  }

  for (const [node, record] of state.nodes.entries()) {
    emitState(state, record, node, emit);
    emitPeaks(state, record, node, windowS, emit);
    emitReport(state, record, node, emit);
    const sample = state.sampleOf(record);
    if (sample) emitSample(sample, record, emit);
  }
}

function emitState(state: RunState, record: NodeRecord, node: number, emit: Emit): void {
  const shown = record.shownState;
  emit('ptpemu_node_info', 1, node, state.network.nodes[node]?.name ?? '');
  emit('ptpemu_node_up', Number(record.up), node);
  emit('ptpemu_node_state', NODE_STATES.indexOf(shown), node);
  emit('ptpemu_node_restarts_total', record.restarts, node);
  emit('ptp_sync_losses_total', record.syncLosses, node);
  if (shown !== 'down' && shown !== 'starting' && shown !== 'grandmaster' && !state.isSilent(record)) {
    emit('ptp_in_sync', Number(shown === 'in-sync'), node);
  }
  const { hop, grandmaster } = pathOf(state, record, node);
  emit('ptp_hop', hop, node);
  if (hop !== undefined) emit('ptp_path_info', 1, node, hop, grandmaster ?? 'external');
}

function emitSample(sample: Sample, { te }: NodeRecord, emit: Emit): void {
  const { node } = sample;
  emit('ptp_clock_error_seconds', seconds(sample.clockErrorNs), node);
  if (!Number.isNaN(sample.targetErrorNs)) {
    emit('ptp_clock_target_error_seconds', seconds(sample.targetErrorNs), node);
    emit('ptp_clock_target_in_sync', Number(sample.targetInSync), node);
  }
  if (Number.isNaN(sample.sequenceId)) return;
  emit('ptp_offset_seconds', seconds(sample.offsetNs), node);
  emit('ptp_link_delay_seconds', seconds(sample.linkDelayNs), node);
  if (Number.isNaN(sample.teNs)) return;
  emit('ptp_time_error_seconds', seconds(sample.teNs), node);
  emit('ptp_filtered_time_error_seconds', seconds(sample.filteredTeNs), node);
  emit('ptp_constant_time_error_seconds', seconds(te.meanNs), node);
  emit('ptp_dynamic_time_error_seconds', seconds(sample.teNs - te.meanNs), node);
  emit('ptp_time_error_stddev_seconds', seconds(te.sdNs), node);
}

/** Extremes outlast their node by a window, or the peak just before a failure would be the one that is lost. */
function emitPeaks(state: RunState, record: NodeRecord, node: number, windowS: number, emit: Emit): void {
  const { wallS } = state;
  const { peaks, te } = record;
  const [minNs, maxNs] = [-peaks.negatedTe.max(wallS, windowS), peaks.te.max(wallS, windowS)];
  emit('ptp_time_error_min_seconds', seconds(minNs), node);
  emit('ptp_time_error_max_seconds', seconds(maxNs), node);
  emit('ptp_time_error_max_abs_seconds', seconds(maxAbsTeOf(state, record, windowS)), node);
  emit('ptp_dynamic_time_error_min_seconds', seconds(minNs - te.meanNs), node);
  emit('ptp_dynamic_time_error_max_seconds', seconds(maxNs - te.meanNs), node);
  emit('ptp_filtered_time_error_max_abs_seconds', seconds(peaks.filteredTe.max(wallS, windowS)), node);
  emit('ptp_clock_error_max_abs_seconds', seconds(peaks.clockError.max(wallS, windowS)), node);
  emit('ptp_offset_max_abs_seconds', seconds(peaks.offset.max(wallS, windowS)), node);
  emit('ptpemu_lag_seconds', wallSeconds(state.lagOf(record)), node);
  emit('ptpemu_lag_max_seconds', wallSeconds(state.maxLagOf(record, windowS)), node);
}

function emitReport(state: RunState, record: NodeRecord, node: number, emit: Emit): void {
  emit('ptpemu_junk_datagrams_total', record.host?.junkDatagrams, node);
  emit('ptpemu_lost_datagrams_total', record.host?.lostDatagrams, node);
  const report = state.reportOf(record);
  if (!report) return;
  emit('ptp_rate_offset_ratio', ratio(report.rateRatioPpm), node);
  emit('ptp_true_rate_offset_ratio', ratio(report.trueRateRatioPpm), node);
  emit('ptp_rate_drift_per_second', ratio(report.rateDriftPpmPerS), node);
  emit('ptp_true_rate_drift_per_second', ratio(report.trueRateDriftPpmPerS), node);
  emit('ptp_residence_time_seconds', seconds(report.residenceNs), node);
  emit('ptp_temperature_celsius', Math.round((report.temperatureC ?? NaN) * 1e3) / 1e3, node);
  let [lostSyncs, lostResponses] = [0, 0];
  for (const [index, port] of report.ports.entries()) {
    emit('ptp_port_as_capable', Number(port.asCapable), node, index + 1);
    lostSyncs += port.lostSyncs;
    lostResponses += port.lostResponses;
  }
  emit('ptp_lost_syncs_total', lostSyncs, node);
  emit('ptp_lost_pdelay_responses_total', lostResponses, node);
  emitCounts('ptp_messages_sent_total', report.sent, node, emit);
  emitCounts('ptp_messages_received_total', report.received, node, emit);
  emitCounts('ptp_messages_dropped_total', report.dropped, node, emit);
}

function emitCounts(name: MetricName, counts: Readonly<Record<string, number>>, node: number, emit: Emit): void {
  for (const kind in counts) if (counts[kind]) emit(name, counts[kind], node, kind);
}
