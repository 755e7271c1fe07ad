import type { NodeState, StandbyState } from '../device/contract.ts';
import type { PluginRecord } from '../plugins/source.ts';
import type { Scenario } from '../scenario/load.ts';
import type { Result } from '../verdict/judge.ts';
import type { Doubt } from '../verdict/ledger.ts';
import type { Measure } from './measures.ts';
import type { OutsideRelaySummary } from './outside-relays.ts';

export { FORMAT_VERSION } from '../scenario/limits.ts';

// A key that may be absent is one that files of earlier versions lack, unless its comment says otherwise.

/** One node at one distance from its grandmaster, after the settling time. What is unknown is null. */
export interface HopSummary {
  /** The domainNumber. Absent when there is one domain, and for the samples that hot standby selected. */
  readonly domain?: number;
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
  /** Holdover included. A start-up is left out, unless the node is still in it when the run ends. */
  readonly clockErrorMaxAbsNs: number | null;
  readonly offsetMaxAbsNs: number | null;
  readonly targetErrorMaxAbsNs: number | null;
  readonly maxOutstandingSyncs: number | null;
  readonly holdoverSamples: number;
  /** The clock error while there were no Syncs, where it stands in for TE. */
  readonly holdoverErrorMaxAbsNs?: number | null;
  readonly holdoverFilteredMaxAbsNs?: number | null;
  readonly startUpClockErrorMaxAbsNs?: number | null;
  /** The largest step of the steered clock. Its first setting is not one. */
  readonly stepMaxAbsNs?: number | null;
}

export interface NodeSummary {
  readonly node: number;
  readonly name: string;
  /** From the start of the run. Null if the node never locked, or did so before the recording began. */
  readonly lockS: number | null;
  readonly finalState: NodeState | null;
  /** Its Syncs and holdover samples in `hops`, so that an entry which is lost from there shows. */
  readonly samples?: number;
  /** Only with hot standby, for a node that was running at the end. */
  readonly finalStandbyState?: StandbyState;
}

/** The largest difference between two running clocks, which needs no grandmaster as a reference. */
export interface ClockDifference {
  readonly ns: number | null;
  readonly atS: number;
  /** The two nodes. */
  readonly behind: number;
  readonly ahead: number;
  /** Only in a study. */
  readonly seed?: number;
}

export interface Differences {
  /** Between any two. Null if there never were two. */
  readonly clockDifference?: ClockDifference | null;
  /** Between the scenario's `comparedNodes`. Absent when it names none. */
  readonly pairDifference?: ClockDifference | null;
}

export interface RefusedPort {
  readonly node: number;
  /** The portNumber, from 1. */
  readonly port: number;
  /** Null for an external port. */
  readonly peer: number | null;
  readonly atS: number;
  readonly delayNs: number | null;
}

/** How the network came through the time after a fault's start or end. */
export interface NotRecovered {
  readonly notRecovered: readonly number[];
  /** Those of them that were locked when last heard, but for too few Syncs to tell. Absent if there are none. */
  readonly unconfirmed?: readonly number[];
}

export interface Recovery extends NotRecovered {
  /** Until the last reachable node was locked for good. Null if one never was, or if none was reachable. */
  readonly recoveryS: number | null;
  /** Stopped, or with no path to a possible grandmaster. */
  readonly unreachable: readonly number[];
  /** More than one means that the network has split. */
  readonly grandmasters: readonly number[];
}

/** The recovery counts from `endS`, or from `atS` when the fault had no end within the run. */
export interface FaultSummary extends Recovery, Differences {
  readonly description: string;
  readonly atS: number;
  readonly endS: number | null;
  /** The end of the time that these values cover: the next start or end of a fault, or the end of the run. */
  readonly untilS: number;
  /** False when the fault lies outside the recorded time, so that nothing else here is known. */
  readonly observed: boolean;
  /** Magnitudes, with each node's start-up left out. */
  readonly worstTeNs: number | null;
  readonly worstTeNode: number | null;
  readonly worstClockErrorNs: number | null;
  readonly worstClockErrorNode: number | null;
  readonly worstStepNs?: number | null;
  readonly worstStepNode?: number | null;
  /** For a fault that ended: the recovery while it lasted, counted from `atS`. */
  readonly during: Recovery | null;
}

export interface Divergence {
  readonly hop: number;
  readonly node: number;
  /** Null when TE was beyond what a number can hold. */
  readonly sdNs: number | null;
}

/** A step of a clock that no sample shows. */
export interface Step {
  readonly node: number;
  readonly atS: number;
  /** The magnitude. */
  readonly ns: number;
}

/** A span of model time, and the nodes that it concerns. */
export interface Episode {
  readonly fromS: number;
  readonly toS: number;
  readonly nodes: readonly number[];
  /** Only in a study. */
  readonly seed?: number;
}

/** One measure against one limit. */
export interface Finding {
  readonly measure: Measure;
  readonly limitNs: number;
  readonly result: Result;
  readonly maxAbsNs: number | null;
  readonly hop: number | null;
  readonly node: number | null;
  /** Only for `apart`, which has no hop: the node whose clock was behind that of `node`. */
  readonly behind?: number;
  /** What the node was in when it gave `maxAbsNs`. Null in normal work. */
  readonly during: 'holdover' | 'start-up' | null;
  /** The first hop that passed the limit. */
  readonly firstHopOver: number | null;
  /** The extent of the claim, in words. */
  readonly covers: string;
  /** Why the result is unknown, and what would settle it. */
  readonly doubts: readonly Doubt[];
}

/** `result` is that of all the limits together. The other values of a finding are those of the one that decided it. */
export interface Verdict extends Omit<Finding, 'during'> {
  readonly nodesWithoutTe: readonly number[];
  readonly judged: readonly Finding[];
  /** The measures that have no limit, but are beyond the value of the one that was given. */
  readonly notJudged: readonly Finding[];
  readonly splits: readonly Episode[];
  readonly unmeasured: readonly Episode[];
  /** Whether the results are from an earlier version, which kept too little to judge them by. */
  readonly incomplete: boolean;
  /** Set when the time judged is shorter than the oscillators' cycle. */
  readonly shortOfCycle: { readonly judgedS: number; readonly cycleS: number } | null;
  /** Set when a limit is missed, and the servos need a longer settling time than they had. */
  readonly slowServos: { readonly timeConstantS: number; readonly neededS: number } | null;
}

/** What a run's samples showed. */
export interface Findings extends Differences {
  readonly divergence: Divergence | null;
  readonly hops: readonly HopSummary[];
  /** Only with hot standby: every domain's samples, whether they were selected or not. */
  readonly domainHops?: readonly HopSummary[];
  readonly nodes: readonly NodeSummary[];
  readonly faults: readonly FaultSummary[];
  /** When several nodes were grandmasters at once, after the settling time. */
  readonly splits?: readonly Episode[];
  /** When running nodes gave no sample with a known error, after the settling time. */
  readonly unmeasured?: readonly Episode[];
  /** When running nodes' clocks were not read, after the settling time. */
  readonly unread?: readonly Episode[];
  /** These three are absent when there are none. */
  readonly grandmasterSteps?: readonly Step[];
  readonly refusedPorts?: readonly RefusedPort[];
  readonly outsideRelays?: readonly OutsideRelaySummary[];
}

/** The contents of a run's summary.json. docs/run-files.md defines each value. */
export interface Summary extends Findings {
  readonly formatVersion: number;
  readonly ptpemuVersion: string;
  /** The modules of `--plugin`. Absent when there were none. */
  readonly plugins?: readonly PluginRecord[];
  readonly mode: 'run' | 'simulate';
  readonly seed: number;
  readonly interrupted: boolean;
  /** The model time at which the run began. `durationS` and `settleS` count from it. */
  readonly startS: number;
  readonly durationS: number;
  /** Null for a run that was to go on until it was stopped. */
  readonly plannedDurationS?: number | null;
  readonly settleS: number;
  /** The longest cycle or trace of any oscillator, or 0. */
  readonly oscillatorCycleS?: number;
  /** Whether errors of granularity cancel, because ticks keep step with the messages. */
  readonly ticksKeepStep?: boolean;
  readonly limit: Verdict | null;
  readonly scenario: Scenario;
}

/** Rounds to a picosecond. Adding zero turns -0 into 0. */
export const knownNs = (ns: number): number | null => (Number.isFinite(ns) ? Math.round(ns * 1e3) / 1e3 + 0 : null);

export const seconds = (ns: number): number => Math.round(ns) / 1e9;

/** Adds times so that equal sums of whole nanoseconds compare as equal. */
export const sumS = (aS: number, bS: number): number => seconds(Math.round(aS * 1e9) + Math.round(bS * 1e9));

type Place = Pick<HopSummary, 'domain' | 'hop' | 'node'>;

export const byHopAndNode = (a: Place, b: Place): number =>
  (a.domain ?? 0) - (b.domain ?? 0) || a.hop - b.hop || a.node - b.node;
