import type { NodeState } from '../device/contract.ts';
import type { Scenario } from '../scenario/load.ts';

export { FORMAT_VERSION } from '../scenario/limits.ts';

/** One node at one distance from its grandmaster, after the settling time. What is unknown is null. */
export interface HopSummary {
  readonly hop: number;
  readonly node: number;
  /** Syncs received. */
  readonly samples: number;
  /** The mean of TE, which is cTE. */
  readonly meanNs: number | null;
  readonly sdNs: number | null;
  readonly maxAbsNs: number | null;
  readonly filteredMaxAbsNs: number | null;
  readonly minNs: number | null;
  readonly maxNs: number | null;
  /** The largest distance of TE from its own run's cTE. */
  readonly dteMaxAbsNs: number | null;
  /** Holdover included. */
  readonly clockErrorMaxAbsNs: number | null;
  readonly offsetMaxAbsNs: number | null;
  readonly targetErrorMaxAbsNs: number | null;
  readonly maxOutstandingSyncs: number | null;
  readonly holdoverSamples: number;
}

export interface NodeSummary {
  readonly node: number;
  readonly name: string;
  /** From the start of the run. Null if the node never locked, or did so before the recording began. */
  readonly lockS: number | null;
  readonly finalState: NodeState | null;
}

/** How the network came through the time after a fault's start or end. */
export interface Recovery {
  /** Until the last reachable node was locked for good. Null if one never was, or if none was reachable. */
  readonly recoveryS: number | null;
  readonly notRecovered: readonly number[];
  /** Stopped, or with no path to a possible grandmaster. */
  readonly unreachable: readonly number[];
  /** More than one means that the network has split. */
  readonly grandmasters: readonly number[];
}

/** The recovery counts from `endS`, or from `atS` when the fault had no end within the run. */
export interface FaultSummary extends Recovery {
  readonly description: string;
  readonly atS: number;
  readonly endS: number | null;
  /** The end of the time that these values cover: the next start or end of a fault, or the end of the run. */
  readonly untilS: number;
  /** False when the fault lies outside the recorded time, so that nothing else here is known. */
  readonly observed: boolean;
  /** Magnitudes. */
  readonly worstTeNs: number | null;
  readonly worstTeNode: number | null;
  readonly worstClockErrorNs: number | null;
  readonly worstClockErrorNode: number | null;
  /** For a fault that ended: the recovery while it lasted, counted from `atS`. */
  readonly during: Recovery | null;
}

export interface Divergence {
  readonly hop: number;
  readonly node: number;
  /** Null when TE was beyond what a number can hold. */
  readonly sdNs: number | null;
}

export interface Verdict {
  readonly limitNs: number;
  /** `unknown` when no TE passed the limit, but some node that should have a TE has none. */
  readonly result: 'met' | 'missed' | 'unknown';
  readonly maxAbsNs: number | null;
  readonly hop: number | null;
  readonly node: number | null;
  /** The first hop whose TE passed the limit. */
  readonly firstHopOver: number | null;
  readonly nodesWithoutTe: readonly number[];
}

/** The contents of a run's summary.json. docs/run-files.md defines each value. */
export interface Summary {
  readonly formatVersion: number;
  readonly ptpemuVersion: string;
  readonly mode: 'run' | 'simulate';
  readonly seed: number;
  readonly interrupted: boolean;
  /** The model time at which the run began. `durationS` and `settleS` count from it. */
  readonly startS: number;
  readonly durationS: number;
  readonly settleS: number;
  readonly limit: Verdict | null;
  readonly divergence: Divergence | null;
  readonly scenario: Scenario;
  readonly hops: readonly HopSummary[];
  readonly nodes: readonly NodeSummary[];
  readonly faults: readonly FaultSummary[];
}

/** Rounds to a picosecond. Adding zero turns -0 into 0. */
export const knownNs = (ns: number): number | null => (Number.isFinite(ns) ? Math.round(ns * 1e3) / 1e3 + 0 : null);

export const seconds = (ns: number): number => Math.round(ns) / 1e9;

export const byHopAndNode = (a: { hop: number; node: number }, b: { hop: number; node: number }): number =>
  a.hop - b.hop || a.node - b.node;
