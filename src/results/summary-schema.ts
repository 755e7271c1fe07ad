// The contents of a run's summary.json, which docs/run-files.md defines. summary.ts names the types.
// A key that is added later must be optional, as every older file has to open. So a key that may be absent is one that
// files of earlier versions lack, unless its comment says otherwise.
import * as z from 'zod';
import type { Scenario } from '../scenario/load/load.ts';
import { RESULTS } from '../verdict/judge.ts';
import { MEASURES } from './measures.ts';

/** A number that is null when it is unknown. */
export const known = z.number().nullable();
export const count = z.number().int().nonnegative();
const nodeList = z.array(count);

/** Not loaded as a scenario, as a later version's keys must not keep its results from being read. */
export const keptScenario = z.custom<Scenario>(
  (value) => z.object({ name: z.string(), seed: z.number() }).safeParse(value).success,
  'expected a scenario with a name and a seed',
);

/** One node at one distance from its grandmaster, after the settling time. */
export const hopSchema = z.object({
  /** The domainNumber. Absent when there is one domain, and for the samples that hot standby selected. */
  domain: count.optional(),
  hop: count,
  node: count,
  /** Syncs received. */
  samples: count,
  /** The mean of TE, which is cTE. */
  meanNs: known,
  sdNs: known,
  maxAbsNs: known,
  filteredMaxAbsNs: known,
  minNs: known,
  maxNs: known,
  /** The largest distance of TE from its own run's cTE. */
  dteMaxAbsNs: known,
  /** Holdover included. A start-up is left out, unless the node is still in it when the run ends. */
  clockErrorMaxAbsNs: known,
  offsetMaxAbsNs: known,
  targetErrorMaxAbsNs: known,
  maxOutstandingSyncs: known,
  holdoverSamples: count,
  /** The clock error while there were no Syncs, where it stands in for TE. */
  holdoverErrorMaxAbsNs: known.optional(),
  holdoverFilteredMaxAbsNs: known.optional(),
  startUpClockErrorMaxAbsNs: known.optional(),
  /** The largest step of the steered clock. Its first setting is not one. */
  stepMaxAbsNs: known.optional(),
});

export const nodeSchema = z.object({
  node: count,
  name: z.string(),
  /** From the start of the run. Null if the node never locked, or did so before the recording began. */
  lockS: known,
  finalState: z.enum(['grandmaster', 'in-sync', 'out-of-sync', 'stopped', 'switch']).nullable(),
  /** Its Syncs and holdover samples in `hops`, so that a missing entry there is noticed. */
  samples: count.optional(),
  /** Only with hot standby, for a node that was running at the end. */
  finalStandbyState: z.enum(['init', 'redundant', 'not-redundant', 'out-of-sync']).optional(),
});

/** The largest difference between two running clocks. `behind` and `ahead` are nodes, and only a study has `seed`. */
const difference = z.object({ ns: known, atS: z.number(), behind: count, ahead: count, seed: count.optional() });

const differenceFields = {
  /** Between any two clocks. Null if there never were two. */
  clockDifference: difference.nullable().optional(),
  /** Between the scenario's `comparedNodes`. Absent when it names none. */
  pairDifference: difference.nullable().optional(),
};

/** The state of the network in the time after a fault's start or end. */
const recoverySchema = z.object({
  /** Until the last reachable node was locked for good. Null if one never was, or if none was reachable. */
  recoveryS: known,
  notRecovered: nodeList,
  /** Those of `notRecovered` that were locked at their last sample, but for too few Syncs to tell. Absent if none. */
  unconfirmed: nodeList.optional(),
  /** Stopped, or with no path to a possible grandmaster. */
  unreachable: nodeList,
  /** More than one means that the network has split. */
  grandmasters: nodeList,
});

/** What a run and a study both say of a fault. Recovery counts from `endS`, or from `atS` if the fault did not end. */
export const faultSchema = recoverySchema.extend({
  description: z.string(),
  atS: z.number(),
  endS: known,
  /** False when the fault lies outside the recorded time, so that nothing else here is known. */
  observed: z.boolean(),
  /** Magnitudes, with each node's start-up left out. */
  worstTeNs: known,
  worstClockErrorNs: known,
  worstStepNs: known.optional(),
  ...differenceFields,
});

/** `sdNs` is null when TE was beyond what a number can hold. */
export const divergenceSchema = z.object({ hop: count, node: count, sdNs: known });

/** Spans of model time, each with the nodes that it concerns. Only a study has `seed`. */
const episodes = z.array(z.object({ fromS: z.number(), toS: z.number(), nodes: nodeList, seed: count.optional() }));

/** The findings that a study has too. */
export const networkFields = {
  /** When several nodes were grandmasters at once, after the settling time. */
  splits: episodes.optional(),
  /** When running nodes gave no sample with a known error, after the settling time. */
  unmeasured: episodes.optional(),
  /** When running nodes' clocks were not read, after the settling time. */
  unread: episodes.optional(),
  /** The magnitudes of clock steps that no sample shows. Absent if there are none. */
  grandmasterSteps: z.array(z.object({ node: count, atS: z.number(), ns: z.number() })).optional(),
  ...differenceFields,
  /** `port` is the portNumber, from 1, and `peer` is null for an external port. Absent if there are none. */
  refusedPorts: z
    .array(z.object({ node: count, port: count, peer: known, atS: z.number(), delayNs: known }))
    .optional(),
};

/** What a run's samples showed. */
export const findingsSchema = z.object({
  ...networkFields,
  /** Only with hot standby: every domain's samples, whether they were selected or not. */
  domainHops: z.array(hopSchema).optional(),
  /** The error that each outside relay and its two cables added to the Syncs after the settling time. Absent if none. */
  outsideRelays: z
    .array(
      z.object({
        fromNode: z.number(),
        toNode: z.number(),
        samples: z.number(),
        meanNs: known,
        sdNs: known,
        maxAbsNs: known,
      }),
    )
    .optional(),
  divergence: divergenceSchema.nullable(),
  hops: z.array(hopSchema),
  nodes: z.array(nodeSchema),
  faults: z.array(
    faultSchema.extend({
      /** The end of the time that these values cover: the next start or end of a fault, or the end of the run. */
      untilS: z.number(),
      worstTeNode: known,
      worstClockErrorNode: known,
      worstStepNode: known.optional(),
      /** For a fault that ended: the recovery while it lasted, counted from `atS`. */
      during: recoverySchema.nullable(),
    }),
  ),
});

export const versionFields = {
  formatVersion: z.number(),
  ptpemuVersion: z.string(),
  /** The modules of `--plugin`. Absent when there were none. */
  plugins: z.array(z.object({ name: z.string(), sha256: z.string() })).optional(),
};

/** One measure against one limit. */
const limitResultSchema = z.object({
  measure: z.enum(MEASURES).default('te'),
  limitNs: z.number().positive(),
  result: z.enum(RESULTS),
  maxAbsNs: known,
  hop: known,
  node: known,
  /** Only for `apart`, which has no hop: the node whose clock was behind that of `node`. */
  behind: count.optional(),
  /** The state of the node when it gave `maxAbsNs`. Null in normal operation. */
  during: z.enum(['holdover', 'start-up']).nullable(),
  /** The first hop that passed the limit. */
  firstHopOver: known,
  /** The nodes and the time that were judged, in words. */
  covers: z.string().default(''),
  /** Why the result is unknown, and what would settle it. */
  doubts: z.array(z.object({ why: z.string(), remedy: z.string() })).default([]),
});

/** `result` is that of all the limits together. The other values of a limit are those of the one that decided it. */
const verdictSchema = limitResultSchema.omit({ during: true }).extend({
  nodesWithoutTe: nodeList,
  judged: z.array(limitResultSchema).default([]),
  /** The measures that have no limit, but are beyond the value of the one that was given. */
  notJudged: z.array(limitResultSchema).default([]),
  splits: episodes.default([]),
  unmeasured: episodes.default([]),
  /** Whether the results are from an earlier version, which kept too little to judge them by. */
  incomplete: z.boolean().default(false),
  /** Set when the time judged is shorter than the oscillators' cycle. */
  shortOfCycle: z.object({ judgedS: z.number(), cycleS: z.number() }).nullable().default(null),
  /** Set when a limit is missed, and the servos need a longer settling time than they had. */
  slowServos: z.object({ timeConstantS: z.number(), neededS: z.number() }).nullable().default(null),
});

/** What a run and each point of a study have in common. */
export const resultSchema = z.object({
  seed: z.number(),
  /** The model time at which the run began. `durationS` and `settleS` count from it. */
  startS: z.number(),
  durationS: z.number(),
  settleS: z.number(),
  scenario: keptScenario,
  /** The longest cycle or trace of any oscillator, or 0. */
  oscillatorCycleS: z.number().optional(),
  /** Whether errors of granularity cancel, because ticks keep step with the messages. */
  ticksKeepStep: z.boolean().optional(),
  limit: verdictSchema.nullable(),
});

export const summarySchema = z.object({
  ...versionFields,
  mode: z.enum(['run', 'simulate']),
  interrupted: z.boolean(),
  /** Null for a run that was to go on until it was stopped. */
  plannedDurationS: known.optional(),
  ...resultSchema.shape,
  ...findingsSchema.shape,
});
