// Every metric's name, type, labels and help text.
import type { StandbyState } from '../../device/contract.ts';
import { HEALTHS, NODE_STATES } from '../../hosts/live/state/api-types.ts';

export interface MetricSpec {
  readonly type: 'gauge' | 'counter';
  readonly labels: readonly string[];
  /** `none` is a count, a flag or a code. */
  readonly unit: 'seconds' | 'ratio' | 'per second' | 'celsius' | 'none';
  readonly help: string;
}

/** The value of `ptp_standby_state` is an index into this list. */
export const STANDBY_STATES: readonly StandbyState[] = ['out-of-sync', 'init', 'not-redundant', 'redundant'];

/** The label `domain` of a hop's series for the clocks that applications read under hot standby. */
export const APPLICATION = 'application';

const codes = (names: readonly string[]) => `${names.map((name, code) => `${code} ${name}`).join(', ')}.`;

const NODE = ['node'];
/** The label `domain` is there only when the network has several. */
const SYNC = ['node', 'domain'];
const HOP = ['hop', 'domain', 'last'];
const PORT = ['node', 'port'];
const gauge = (unit: MetricSpec['unit'], labels: string[], help: string): MetricSpec => ({
  type: 'gauge',
  labels,
  unit,
  help,
});
const counter = (labels: string[], help: string): MetricSpec => ({ type: 'counter', labels, unit: 'none', help });
const seconds = (help: string, labels = SYNC) => gauge('seconds', labels, help);

/** `ptp_` metrics describe the emulated network, and `ptpemu_` metrics the emulator. */
export const METRICS = {
  ptp_worst_error_seconds: seconds('Largest absolute value of a measure at any node in the peak window.', ['measure']),
  ptp_error_over_limit_seconds: seconds('The same at one node. Absent while it is within the limit.', [
    'node',
    'measure',
  ]),
  ptp_clock_difference_max_seconds: seconds('Largest difference between two running clocks in the peak window.', [
    'domain',
  ]),
  ptp_compared_difference_max_seconds: seconds("The same between the scenario's comparedNodes, if it names any.", [
    'domain',
  ]),
  ptp_grandmasters: gauge('none', [], 'Nodes that serve their own time. With several domains, the most in any one.'),
  ptp_standby_state: gauge('none', NODE, `Under hot standby: ${codes(STANDBY_STATES)}`),
  ptp_nodes_not_redundant: gauge(
    'none',
    [],
    'Under hot standby, nodes that have lost their redundancy, or not gained it in start-up.',
  ),
  ptp_only_redundancy_lost: gauge(
    'none',
    [],
    'Under hot standby, 1 while redundancy is lost but the clocks are in sync and within the limits, otherwise 0.',
  ),
  ptp_worst_standby_state: gauge('none', [], 'The lowest ptp_standby_state of any node.'),
  ptp_selected_domain: gauge('none', NODE, "Under hot standby, the domain that feeds the application's clock."),

  ptp_time_error_seconds: seconds('TE at the latest Sync. Positive is ahead of the grandmaster.'),
  ptp_time_error_min_seconds: seconds('Lowest TE in the peak window.'),
  ptp_time_error_max_seconds: seconds('Highest TE in the peak window.'),
  ptp_time_error_max_abs_seconds: seconds('Largest absolute TE in the peak window.'),
  ptp_constant_time_error_seconds: seconds('cTE: the mean of TE over the cTE window.'),
  ptp_dynamic_time_error_seconds: seconds('dTE: TE at the latest Sync, minus cTE.'),
  ptp_dynamic_time_error_min_seconds: seconds('Lowest TE on the present path in the peak window, minus cTE.'),
  ptp_dynamic_time_error_max_seconds: seconds('Highest TE on the present path in the peak window, minus cTE.'),
  ptp_time_error_stddev_seconds: seconds('Standard deviation of TE over the cTE window.'),
  ptp_filtered_time_error_seconds: seconds('TE after the endpoint filter, at the latest Sync.'),
  ptp_filtered_time_error_max_abs_seconds: seconds('Largest absolute filtered TE in the peak window.'),
  ptp_clock_error_seconds: seconds('True error of the steered clock. It goes on in holdover.'),
  ptp_clock_error_max_abs_seconds: seconds('Largest absolute clock error in the peak window.'),
  ptp_offset_seconds: seconds('The steered clock minus the time from the latest Sync, as a real device reports it.'),
  ptp_offset_max_abs_seconds: seconds('Largest absolute offset in the peak window.'),
  ptp_in_sync: gauge('none', SYNC, '1 in sync, 0 out of sync or stopped. Absent for a grandmaster, and in start-up.'),
  ptp_sync_losses_total: counter(SYNC, 'Times that the node went from in sync to out of sync.'),
  ptp_clock_target_error_seconds: seconds('True error of the ClockTarget, if the node has one.'),
  ptp_clock_target_in_sync: gauge('none', SYNC, '1 while the ClockTarget is in sync, if the node has one.'),

  ptp_hop_dte_seconds: seconds('The latest dTE at a hop. Of several nodes there, the farthest from zero.', HOP),
  ptp_hop_dte_min_seconds: seconds('Lowest dTE at a hop in the peak window.', HOP),
  ptp_hop_dte_max_seconds: seconds('Highest dTE at a hop in the peak window.', HOP),
  ptp_hop_dte_max_abs_seconds: seconds('Largest absolute dTE at a hop in the peak window.', HOP),
  ptp_hop_dte_window_min_seconds: seconds('Lowest dTE at a hop that Syncs reach, over the cTE window.', HOP),
  ptp_hop_dte_window_max_seconds: seconds('Highest dTE at a hop that Syncs reach, over the cTE window.', HOP),
  ptp_hop_dte_stddev_seconds: seconds('Largest standard deviation of dTE at a hop, over the cTE window.', HOP),
  ptp_hop_stack_error_seconds: seconds(
    'The latest clock error of the stacks at a hop, which have no dTE. Of several, the farthest from zero.',
    HOP,
  ),
  ptp_hop_stack_error_max_abs_seconds: seconds(
    'Largest absolute clock error of the stacks at a hop in the peak window.',
    HOP,
  ),
  ptp_hop_nodes_without_syncs: gauge(
    'none',
    HOP,
    'Nodes whose Syncs have stopped, by their last hop. Absent for none.',
  ),

  ptp_hop: gauge('none', SYNC, 'Links from the grandmaster along the active path.'),
  ptp_path_info: gauge(
    'none',
    [...SYNC, 'hop', 'grandmaster'],
    'Always 1. Join on node to plot against the active hop. In holdover it gives the last path.',
  ),
  ptp_rate_offset_ratio: gauge('ratio', NODE, 'Measured rate ratio to the grandmaster, minus 1.'),
  ptp_true_rate_offset_ratio: gauge('ratio', NODE, 'True rate ratio to the grandmaster, minus 1.'),
  ptp_rate_drift_per_second: gauge('per second', NODE, 'Measured drift of the rate ratio.'),
  ptp_true_rate_drift_per_second: gauge('per second', NODE, 'True drift of the rate ratio.'),
  ptp_link_delay_seconds: seconds('Measured mean delay of the link that the latest Sync came over.'),
  ptp_residence_time_seconds: seconds('How long the node held the latest Sync that it relayed.', NODE),
  ptp_temperature_celsius: gauge('celsius', NODE, 'Temperature of the oscillator, if its model has one.'),

  ptp_port_as_capable: gauge('none', PORT, '1 while the port is asCapable. Ports count from 1.'),
  ptp_stack_port_info: gauge(
    'none',
    [...PORT, 'state'],
    "Always 1. Gives a port's state as its daemon logged it, such as SLAVE.",
  ),
  ptp_lost_syncs_total: counter(NODE, 'Gaps in the sequenceIds of received Syncs.'),
  ptp_lost_pdelay_responses_total: counter(NODE, 'Pdelay exchanges that got no usable answer.'),
  ptp_messages_sent_total: counter(['node', 'type'], 'Messages sent, such as type Follow_Up. Absent until the first.'),
  ptp_messages_received_total: counter(['node', 'type'], 'Messages received. Absent until the first of a type.'),
  ptp_messages_dropped_total: counter(['node', 'reason'], 'Messages dropped. Absent until the first for a reason.'),

  ptpemu_node_info: gauge('none', ['node', 'name'], "Always 1. Gives the node's name in the scenario."),
  ptpemu_stack_info: gauge(
    'none',
    ['node', 'type'],
    'Always 1, for a node that a daemon runs. Gives its type, such as ptp4l.',
  ),
  ptpemu_node_up: gauge('none', NODE, "1 while the node's process is connected to the monitor, otherwise 0."),
  ptpemu_node_state: gauge('none', SYNC, codes(NODE_STATES)),
  ptpemu_group_state: gauge('none', ['group', 'nodes'], 'The worst state in each of up to five runs of nodes.'),
  ptpemu_node_restarts_total: counter(NODE, "Restarts of the node's process."),
  ptpemu_lag_seconds: seconds('Wall time by which the node runs behind. It never becomes time error.', NODE),
  ptpemu_lag_max_seconds: seconds('Largest lag in the peak window.', NODE),
  ptpemu_worst_lag_seconds: seconds('Largest lag of any node in the peak window.', []),
  ptpemu_median_lag_seconds: seconds("The median of the nodes' lags.", []),
  ptpemu_junk_datagrams_total: counter(NODE, 'Malformed or foreign datagrams that were dropped.'),
  ptpemu_lost_datagrams_total: counter(NODE, 'Datagrams that the host lost, not the model.'),

  ptpemu_fault_active: gauge(
    'none',
    ['id', 'type', 'description'],
    '1 while a fault lasts, and for at least one peak window from its start. Otherwise absent.',
  ),
  ptpemu_faults_total: counter([], 'Faults that have begun, scheduled or live.'),
  ptpemu_run_info: gauge('none', ['scenario', 'seed'], "Always 1. Gives the scenario's name and seed."),
  ptpemu_nodes: gauge('none', [], 'Nodes in the scenario, grandmasters included.'),
  ptpemu_followers: gauge('none', [], 'Nodes that are in sync when all is well.'),
  ptpemu_nodes_in_sync: gauge(
    'none',
    [],
    'Nodes that are in sync. With several domains, in the one that lacks the most.',
  ),
  ptpemu_health: gauge('none', [], `The run as a whole: ${codes(HEALTHS)}`),
  ptpemu_model_time_seconds: gauge('seconds', [], 'Model time. Absent until the run starts.'),
  ptpemu_speed_ratio: gauge('ratio', [], 'Model time per unit of wall time, as the host manages it.'),
  ptpemu_batch_seconds: gauge(
    'seconds',
    [],
    'The model time that a node may do in one turn: 0.025 while turns are short.',
  ),
  ptpemu_limit_seconds: seconds('What each measure is held to: te, filtered, clock, jump, apart or absolute.', [
    'measure',
  ]),
  ptpemu_time_error_limit_seconds: gauge('seconds', [], 'The limit on absolute TE.'),
  ptpemu_cte_window_seconds: gauge('seconds', [], 'Length of the cTE window, in model time.'),
  ptpemu_peak_window_seconds: gauge('seconds', [], 'Length of the peak window, in wall time.'),
} as const satisfies Record<string, MetricSpec>;

export type MetricName = keyof typeof METRICS;

export type Labels = Record<string, string | number>;

/** Takes one series. A value that is undefined or NaN is left out. */
export type Emit = (name: MetricName, value: number | undefined, labels?: Labels) => void;
