// The states, faults and rows that the monitor serves. What is unknown is null in a row.

/** The value of `ptpemu_node_state` is an index into this list. */
export const NODE_STATES = [
  'down',
  'starting',
  'stopped',
  'out-of-sync',
  'holdover',
  'in-sync',
  'grandmaster',
  'switch',
] as const;
export type ShownState = (typeof NODE_STATES)[number];

/** Where several nodes share a symbol, it shows the first of these that any of them is in. */
export const STATES_WORST_FIRST: readonly ShownState[] = [
  'down',
  'stopped',
  'holdover',
  'out-of-sync',
  'starting',
  'grandmaster',
  'in-sync',
  'switch',
];

/** The value of `ptpemu_health` is an index into this list. */
export const HEALTHS = ['starting', 'good', 'bad', 'unknown'] as const;

interface NodeStates {
  readonly state: ShownState;
  readonly domains?: readonly NodeStates[];
}

/** A node's worst state in the domains that are judged. Under hot standby, only the application's clock is. */
export function judgedStateOf({ state, domains }: NodeStates, hotStandby: boolean): ShownState {
  if (hotStandby) return state;
  return STATES_WORST_FIRST.find((shown) => domains?.some((each) => each.state === shown)) ?? state;
}

export interface FaultStatus {
  /** Counts from 1: the scenario's faults, and then live ones in their order of arrival. */
  readonly id: number;
  readonly type: string;
  readonly description: string;
  readonly origin: 'scenario' | 'live';
  readonly state: 'pending' | 'active' | 'over';
  readonly atS: number;
  /** Left out while no end is known. Equal to `atS` for a fault that does not last, such as a phase step. */
  readonly endS?: number;
  readonly node?: number;
  readonly link?: readonly [number, number];
  /** As it would stand in a scenario's `faults`. */
  readonly fault: unknown;
}

type Value = number | null;
export type SampleRow = [
  timeS: number,
  te: Value,
  dte: Value,
  filteredTe: Value,
  clockError: Value,
  offset: Value,
  inSync: 0 | 1,
  /** Only for a stack, whose daemon may log no offset at a Sync. Any other node lacks one only in holdover. */
  holdover?: 0 | 1,
];
/** The worst of all nodes in one second of wall time. */
export type LagRow = [
  timeS: number,
  worstLagS: Value,
  worstClockErrorNs?: Value,
  largestDifferenceNs?: Value,
  worstAbsoluteNs?: Value,
];
