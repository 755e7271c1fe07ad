import type { StandbyState } from '../../device/contract.ts';
import type { Measure } from '../../results/measures.ts';

// The JSON that the monitor serves. What is unknown is left out, or null in a row.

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

/** Where several nodes share a mark, it shows the first of these that any of them is in. */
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

export type { Measure };

/** What the live views hold each measure to, in ns. */
export interface ShownLimits {
  readonly te: number;
  readonly filtered: number;
  readonly clock: number;
  readonly jump?: number;
  readonly apart?: number;
}

export interface NetworkInfo {
  readonly scenario: string;
  readonly seed: number;
  /** The speed that the run aims at. */
  readonly speed: number;
  /** Whether the run slows down when the host cannot keep up. */
  readonly autoSpeed: boolean;
  /** The same as `limitsNs.te`. */
  readonly limitNs: number;
  readonly limitsNs: ShownLimits;
  readonly settleS: number;
  /** Their domainNumbers. */
  readonly domains: readonly number[];
  readonly hotStandby: boolean;
  readonly cteWindowS: number;
  readonly peakWindowS: number;
  /** `hop` is by the shortest path from the configured grandmaster. */
  readonly nodes: readonly { readonly name: string; readonly hop: number; readonly external: boolean }[];
  readonly links: readonly (readonly [number, number])[];
}

/** A node in one domain. While it starts up, it has no errors. */
export interface SyncStatus {
  readonly state: ShownState;
  readonly hop?: number;
  readonly grandmaster?: number;
  /** The neighbour that the node takes its time from. */
  readonly upstream?: number;
  readonly teNs?: number;
  readonly cteNs?: number;
  readonly dteNs?: number;
  /** How much of the cTE window has been filled. It is the span of `cteNs` and of the next three. */
  readonly windowS?: number;
  readonly sdNs?: number;
  readonly minTeNs?: number;
  readonly maxTeNs?: number;
  readonly filteredTeNs?: number;
  readonly clockErrorNs?: number;
  /** The largest absolute clock error in the peak window. */
  readonly maxAbsClockErrorNs?: number;
  readonly offsetNs?: number;
  readonly linkDelayNs?: number;
}

/** Of the application's clock under hot standby, and otherwise of the first domain. */
export interface NodeStatus extends SyncStatus {
  readonly node: number;
  /** Only with several domains. */
  readonly domains?: readonly (SyncStatus & { readonly domain: number })[];
  /** Only under hot standby, as is the next. */
  readonly standbyState?: StandbyState;
  readonly selectedDomain?: number;
  readonly rateRatioPpm?: number;
  readonly temperatureC?: number;
  readonly lagS?: number;
}

/** A node's worst state in the domains that are judged. Under hot standby, only the application's clock is. */
export function judgedStateOf({ state, domains }: NodeStatus, hotStandby: boolean): ShownState {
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
  /** Left out while no end is known. Equal to `atS` for an event such as a step. */
  readonly endS?: number;
  readonly node?: number;
  readonly link?: readonly [number, number];
  /** As it would stand in a scenario's `faults`. */
  readonly fault: unknown;
}

/** The largest absolute value at any node in the peak window. */
export interface Worst {
  readonly node: number;
  readonly absNs: number;
}

export interface ShownDifference {
  readonly nodes: readonly [behind: number, ahead: number];
  readonly ns: number;
  /** With several domains and no hot standby, only the clocks of this one are compared. */
  readonly domain?: number;
}

export interface RunStatus {
  /** `good` only while every node is in sync with one grandmaster, within the limits. */
  readonly health: (typeof HEALTHS)[number];
  /** Why the health is `bad` or `unknown`, as short phrases. */
  readonly problems: readonly string[];
  readonly overLimit: readonly Measure[];
  /** The speed that the run has held over the peak window. */
  readonly speed: number;
  /** Left out until the run starts. */
  readonly modelTimeS?: number;
  readonly nodesUp: number;
  /** With several domains and no hot standby, this and the next are of the domain that lacks the most nodes. */
  readonly nodesInSync: number;
  /** The nodes that should be in sync: all but the grandmasters. */
  readonly followers: number;
  /** The most that any one domain has. */
  readonly grandmasters: number;
  readonly worstClockError?: Worst;
  /** Where a node has no Syncs, its clock error stands in for TE. */
  readonly worstTe?: Worst;
  readonly worstFilteredTe?: Worst;
  /** The offset is all that is known with an outside grandmaster. */
  readonly worstOffset?: Worst;
  /** The two running clocks that were farthest apart in the peak window. */
  readonly largestDifference?: ShownDifference;
  /** The same for the scenario's `comparedNodes`. */
  readonly comparedDifference?: ShownDifference;
  readonly lagS?: number;
  /** Indexes into `NetworkInfo.links`. */
  readonly cutLinks: readonly number[];
  readonly nodes: readonly NodeStatus[];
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
];
/** The worst of all nodes in one second of wall time. */
export type LagRow = [timeS: number, worstLagS: Value, worstClockErrorNs?: Value, largestDifferenceNs?: Value];

/** One event of the stream. The first has `network` and all the history; later ones have only new rows. */
export interface Update {
  readonly network?: NetworkInfo;
  readonly status: RunStatus;
  /** Left out when nothing about them has changed. */
  readonly faults?: readonly FaultStatus[];
  /** For the nodes that the stream was asked for, in ns. */
  readonly samples: Readonly<Record<number, readonly SampleRow[]>>;
  readonly lag: readonly LagRow[];
}
