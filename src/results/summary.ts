// The types of a run's summary, whose keys summary-schema.ts explains, and the rounding of its numbers.
import type * as z from 'zod';
import type { Scenario } from '../scenario/load/load.ts';
import type { findingsSchema, hopSchema, networkFields, summarySchema } from './summary-schema.ts';

/** Read-only at every depth. A scenario keeps its own type, so that it can be run again. */
type Frozen<T> = T extends Scenario ? T : T extends object ? { readonly [Key in keyof T]: Frozen<T[Key]> } : T;

/** The type of a part of a file of results. */
export type Saved<Schema extends z.ZodType> = Frozen<z.infer<Schema>>;

/** The contents of a run's summary.json. docs/reference/files.md defines each value. */
export interface Summary extends Saved<typeof summarySchema> {}
/** One node at one distance from its grandmaster, after the settling time. What is unknown is null. */
export interface HopSummary extends Saved<typeof hopSchema> {}
export type Findings = Saved<typeof findingsSchema>;
/** The findings that a study's summary has too. */
export type NetworkFindings = Pick<Findings, keyof typeof networkFields>;

type ItemOf<Key extends keyof Findings> = Extract<Findings[Key], readonly unknown[]>[number];

export type NodeSummary = ItemOf<'nodes'>;
export type FaultSummary = ItemOf<'faults'>;
export type Episode = ItemOf<'splits'>;
export type Step = ItemOf<'grandmasterSteps'>;
export type RefusedPort = ItemOf<'refusedPorts'>;
export type OutsideRelaySummary = ItemOf<'outsideRelays'>;
export type Differences = Pick<Findings, 'clockDifference' | 'pairDifference' | 'absoluteError'>;
export type LimitedServo = ItemOf<'limitedServos'>;
export type ClockDifference = NonNullable<Findings['clockDifference']>;
export type Divergence = NonNullable<Findings['divergence']>;
export type Recovery = NonNullable<FaultSummary['during']>;
export type NotRecovered = Pick<Recovery, 'notRecovered' | 'unconfirmed'>;
export type Verdict = NonNullable<Summary['limit']>;
export type LimitResult = Verdict['judged'][number];

/** Rounds to a picosecond. Adding zero turns -0 into 0. */
export const knownNs = (ns: number): number | null => (Number.isFinite(ns) ? Math.round(ns * 1e3) / 1e3 + 0 : null);

export const seconds = (ns: number): number => Math.round(ns) / 1e9;

/** Adds times so that equal sums of whole nanoseconds compare as equal. */
export const sumS = (aS: number, bS: number): number => seconds(Math.round(aS * 1e9) + Math.round(bS * 1e9));

type HopKey = Pick<HopSummary, 'domain' | 'hop' | 'node'>;

export const byHopAndNode = (a: HopKey, b: HopKey): number =>
  (a.domain ?? 0) - (b.domain ?? 0) || a.hop - b.hop || a.node - b.node;
