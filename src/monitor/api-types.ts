import type { NODE_STATES } from './metric-catalog.ts';

// The JSON that the monitor serves. What is unknown is left out, or null in a row.

export type ShownState = (typeof NODE_STATES)[number];

export interface NetworkInfo {
  readonly scenario: string;
  readonly seed: number;
  readonly speed: number;
  readonly limitNs: number;
  readonly cteWindowS: number;
  readonly peakWindowS: number;
  /** `hop` is by the shortest path from the configured grandmaster. */
  readonly nodes: readonly { readonly name: string; readonly hop: number; readonly external: boolean }[];
  readonly links: readonly (readonly [number, number])[];
}

export interface NodeStatus {
  readonly node: number;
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
  readonly offsetNs?: number;
  readonly linkDelayNs?: number;
  readonly rateRatioPpm?: number;
  readonly temperatureC?: number;
  readonly lagS?: number;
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

export interface RunStatus {
  /** Left out until the run starts. */
  readonly modelTimeS?: number;
  readonly nodesUp: number;
  readonly nodesInSync: number;
  /** The nodes that should be in sync: all but the grandmasters. */
  readonly followers: number;
  /** The largest absolute TE in the peak window. */
  readonly worstTe?: { readonly node: number; readonly absNs: number };
  /** The same for the offset, which is all that is known with an outside grandmaster. */
  readonly worstOffset?: RunStatus['worstTe'];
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
export type LagRow = [timeS: number, worstS: Value];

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
