// The values of the metrics that describe the whole run.

import { max, median, min } from 'd3-array';
import { HEALTHS, NODE_STATES, STATES_WORST_FIRST } from '../../hosts/live/state/api-types.ts';
import {
  grandmasterCount,
  healthOf,
  judgedDifferenceOf,
  judgeLimits,
  nodesNotRedundant,
  worstIn,
} from '../../hosts/live/state/health.ts';
import type { NodeRecord } from '../../hosts/live/state/node-record.ts';
import type { RunState } from '../../hosts/live/state/run-state.ts';
import { CTE_WINDOW_S } from '../../hosts/live/state/windows.ts';
import { isOfAllClocks, MEASURES, type Measure } from '../../results/measures.ts';
import { emitHops } from './hop-values.ts';
import { type Emit, STANDBY_STATES } from './metric-catalog.ts';
import { emitNode, seconds, wallSeconds } from './node-values.ts';

const NODE_GROUPS = 5;

export function emitMetrics(state: RunState, windowS: number, emit: Emit): void {
  const { network, modelNs } = state;
  const limits = judgeLimits(state, windowS);
  const { health, onlyRedundancyLost = false } = healthOf(state, limits);
  emit('ptpemu_run_info', 1, { scenario: network.name, seed: network.seed });
  emit('ptpemu_nodes', network.nodes.length);
  emit('ptpemu_followers', state.followers);
  emit('ptpemu_nodes_in_sync', state.nodesInSync);
  emit('ptpemu_model_time_seconds', modelNs / 1e9);
  emit('ptpemu_speed_ratio', state.managedSpeed);
  emit('ptpemu_batch_seconds', state.batchS);
  emit('ptpemu_cte_window_seconds', CTE_WINDOW_S);
  emit('ptpemu_peak_window_seconds', windowS);
  emit('ptpemu_health', HEALTHS.indexOf(health));
  emit('ptp_grandmasters', grandmasterCount(state));
  if (network.hotStandby) emitStandby(state, onlyRedundancyLost, emit);
  const { largest, compared } = state.differences;
  const inDomain = state.mainDomain === undefined ? undefined : { domain: state.mainDomain };
  emit('ptp_clock_difference_max_seconds', seconds(largest.max(state.wallS, windowS)?.ns), inDomain);
  emit('ptp_compared_difference_max_seconds', seconds(compared.max(state.wallS, windowS)?.ns), inDomain);

  emit('ptpemu_time_error_limit_seconds', seconds(state.limitsNs.te));
  const differenceNs = (measure: Measure) => judgedDifferenceOf(state, measure, windowS)?.ns;
  for (const measure of MEASURES) {
    emit('ptpemu_limit_seconds', seconds(state.limitsNs[measure]), { measure });
    const worstNs = isOfAllClocks(measure) ? differenceNs(measure) : worstIn(state, measure, windowS)?.absNs;
    emit('ptp_worst_error_seconds', seconds(worstNs), { measure });
  }
  for (const { measure, nodes } of limits) {
    for (const node of new Set(nodes)) {
      const absNs = isOfAllClocks(measure)
        ? differenceNs(measure)
        : state.judgedPeakOf(state.nodes[node] as NodeRecord, measure, windowS);
      emit('ptp_error_over_limit_seconds', seconds(absNs), { node, measure });
    }
  }

  emit('ptpemu_worst_lag_seconds', wallSeconds(max(state.nodes, (record) => state.maxLagOf(record, windowS))));
  emit('ptpemu_median_lag_seconds', wallSeconds(median(state.nodes, (record) => state.lagOf(record))));
  emitFaults(state, windowS, emit);
  emitHops(state, windowS, emit);
  emitGroups(state, emit);
  for (const record of state.nodes) emitNode(state, record, windowS, emit);
}

function emitStandby(state: RunState, onlyRedundancyLost: boolean, emit: Emit): void {
  const worst = min(state.nodes, (record) =>
    state.reportOf(record) && record.standby ? STANDBY_STATES.indexOf(record.standby.state) : undefined,
  );
  emit('ptp_nodes_not_redundant', nodesNotRedundant(state).length);
  emit('ptp_only_redundancy_lost', Number(onlyRedundancyLost));
  emit('ptp_worst_standby_state', worst);
}

function emitFaults({ faults, modelNs, managedSpeed }: RunState, windowS: number, emit: Emit): void {
  const begun = faults.entries.filter(({ fault }) => fault.atNs <= modelNs);
  emit('ptpemu_faults_total', begun.length);
  for (const { fault, shown, endNs } of begun) {
    const { id, type, description } = shown;
    const shownUntilNs = Math.max(endNs, fault.atNs + (windowS + 1) * managedSpeed * 1e9);
    if (modelNs < shownUntilNs) emit('ptpemu_fault_active', 1, { id, type, description });
  }
}

/** PromQL cannot group nodes by ranges of their numbers, so a dashboard needs this to show them all in a few rows. */
function emitGroups(state: RunState, emit: Emit): void {
  const size = Math.ceil(state.nodes.length / NODE_GROUPS);
  for (let first = 0; first < state.nodes.length; first += size) {
    const records = state.nodes.slice(first, first + size);
    const shown = new Set(records.flatMap((record) => record.judged.map((sync) => state.stateOf(record, sync))));
    if (shown.has('in-sync')) shown.delete('grandmaster');
    // Before the run starts, a node that is not there yet is no fault.
    const worst = Number.isNaN(state.modelNs) ? 'starting' : STATES_WORST_FIRST.find((each) => shown.has(each));
    const nodes = records.length > 1 ? `${first}-${first + records.length - 1}` : first;
    emit('ptpemu_group_state', worst && NODE_STATES.indexOf(worst), { group: first / size, nodes });
  }
}
