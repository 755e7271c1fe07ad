// The contents of a run's summary.json, which docs/reference/files.md defines. summary.ts names the types.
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
  domain: count
    .optional()
    .describe('The domainNumber. Absent when there is one domain, and for the samples that hot standby selected.'),
  hop: count,
  node: count,
  samples: count.describe('The number of Syncs that the node used.'),
  meanNs: known.describe('The mean of TE, which is cTE.'),
  sdNs: known.describe('The standard deviation of TE.'),
  maxAbsNs: known.describe('The largest magnitude of TE.'),
  filteredMaxAbsNs: known.describe(
    'The largest filtered TE at a Sync. After holdover the filter remembers it, unless the clock is stepped.',
  ),
  minNs: known,
  maxNs: known,
  dteMaxAbsNs: known.describe("The largest distance of TE from its own run's cTE."),
  clockErrorMaxAbsNs: known.describe(
    'Holdover included. A start-up is left out, unless the node is still in it when the run ends.',
  ),
  offsetMaxAbsNs: known,
  targetErrorMaxAbsNs: known.describe("The ClockTarget's largest error, holdover included."),
  maxOutstandingSyncs: known.describe('The most Syncs that awaited a Follow_Up at once.'),
  holdoverSamples: count,
  holdoverErrorMaxAbsNs: known
    .optional()
    .describe('The clock error while there were no Syncs, where it stands in for TE.'),
  holdoverFilteredMaxAbsNs: known.optional(),
  startUpClockErrorMaxAbsNs: known.optional(),
  stepMaxAbsNs: known.optional().describe('The largest step of the steered clock. Its first setting is not one.'),
  stack: z.string().optional().describe('Only for a stack, like the next four: its type. Its values of TE are null.'),
  clockErrorMeanNs: known.optional().describe('The mean of the true clock error at the Syncs, start-up aside.'),
  clockErrorSdNs: known.optional().describe('Its standard deviation.'),
  offsetMeanNs: known.optional().describe('The mean of the offsets that the daemon logged at those Syncs.'),
  pathDelayMeanNs: known.optional().describe('The mean of the path delays that it logged.'),
});

export const nodeSchema = z.object({
  node: count,
  name: z.string(),
  lockS: known.describe(
    'The time from the start to its first lock. Null if it never locked, or did so before the recording began.',
  ),
  finalState: z
    .enum(['grandmaster', 'in-sync', 'out-of-sync', 'stopped', 'switch'])
    .nullable()
    .describe('Its state at the end.'),
  samples: count
    .optional()
    .describe('Its Syncs and holdover samples in `hops`, so that a missing entry there is noticed.'),
  finalStandbyState: z
    .enum(['init', 'redundant', 'not-redundant', 'out-of-sync'])
    .optional()
    .describe('Only with hot standby, for a node that was running at the end.'),
  stack: z
    .object({ type: z.string(), portStates: z.array(z.string()).optional(), grandmaster: z.string().optional() })
    .optional()
    .describe(
      "Only for a stack: its `type` and, where its log gave them, its own `portStates` and its `grandmaster`'s clockIdentity at the end.",
    ),
});

/** The largest difference between two running clocks. `behind` and `ahead` are nodes, and only a study has `seed`. */
const difference = z.object({ ns: known, atS: z.number(), behind: count, ahead: count, seed: count.optional() });

const differenceFields = {
  clockDifference: difference
    .nullable()
    .optional()
    .describe('The largest difference between any two running clocks. `behind` and `ahead` are nodes.'),
  pairDifference: difference
    .nullable()
    .optional()
    .describe("The same between the scenario's `comparedNodes`. Absent when it names none."),
  absoluteError: difference
    .omit({ behind: true, ahead: true })
    .extend({ node: count })
    .nullable()
    .optional()
    .describe("The largest magnitude of any running clock's error against true time. Absent with no `timeSource`."),
};

/** The state of the network in the time after a fault's start or end. */
const recoverySchema = z.object({
  recoveryS: known.describe(
    'From `endS`, or else `atS`, until every reachable node was locked for good. It is 0 if none lost its lock, and null if one did not recover or none was reachable.',
  ),
  notRecovered: nodeList.describe(
    'Reachable nodes that had no lock at `untilS`, or were watched for too short a time to show one.',
  ),
  unconfirmed: nodeList
    .optional()
    .describe(
      'Those of `notRecovered` that were locked at their last sample, but for too few Syncs to tell. Absent if none.',
    ),
  unreachable: nodeList.describe('Nodes that were stopped, or had no path to a possible grandmaster.'),
  grandmasters: nodeList.describe('The grandmasters at `untilS`. More than one means that the network has split.'),
});

/** What a run and a study both say of a fault. Recovery counts from `endS`, or from `atS` if the fault did not end. */
export const faultSchema = recoverySchema.extend({
  description: z.string(),
  atS: z.number(),
  endS: known,
  observed: z
    .boolean()
    .describe('False when the fault lies outside the recorded time, so that nothing else here is known.'),
  worstTeNs: known.describe(
    'The largest magnitude at any node. Like the other worst values, it leaves out each start-up.',
  ),
  worstClockErrorNs: known,
  worstStepNs: known.optional(),
  ...differenceFields,
});

/** `sdNs` is null when TE was beyond what a number can hold. `measure` is there if it is of a stack's clock error. */
export const divergenceSchema = z.object({
  hop: count,
  node: count,
  sdNs: known,
  measure: z.literal('clock').optional(),
});

/** Spans of model time, each with the nodes that it concerns. Only a study has `seed`. */
const episodes = z.array(z.object({ fromS: z.number(), toS: z.number(), nodes: nodeList, seed: count.optional() }));

/** The findings that a study has too. */
export const networkFields = {
  splits: episodes.optional().describe('When several nodes were grandmasters at once, after the settling time.'),
  unmeasured: episodes
    .optional()
    .describe('When running nodes gave no sample with a known error, after the settling time.'),
  unread: episodes.optional().describe("When running nodes' clocks were not read, after the settling time."),
  grandmasterSteps: z
    .array(z.object({ node: count, atS: z.number(), ns: z.number() }))
    .optional()
    .describe('The magnitudes of clock steps that no sample shows. Absent if there are none.'),
  ...differenceFields,
  limitedServos: z
    .array(z.object({ node: count, syncs: count, fromS: z.number(), toS: z.number(), seed: count.optional() }))
    .optional()
    .describe(
      'The nodes whose servo sat at `servo.maxFrequency` after the settling time, if any: for how many Syncs, and the times of the first and last. A study gives its first such replication.',
    ),
  refusedPorts: z
    .array(z.object({ node: count, port: count, peer: known, atS: z.number(), delayNs: known }))
    .optional()
    .describe(
      'Ports that `meanLinkDelayThresh` made not asCapable, if any. `port` counts from 1, and `peer` is null for an external port.',
    ),
};

/** What a run's samples showed. */
export const findingsSchema = z.object({
  ...networkFields,
  domainHops: z
    .array(hopSchema)
    .optional()
    .describe("Only with hot standby: every domain's samples, whether they were selected or not."),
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
    .optional()
    .describe(
      'The error that each outside relay and its two cables added to the Syncs after the settling time. Absent if none.',
    ),
  divergence: divergenceSchema.nullable().describe('Where the run diverged, or null.'),
  hops: z
    .array(hopSchema)
    .describe(
      'An entry for each node and each hop at which it was after the settling time, in order of hop. With hot standby, they cover the selected samples.',
    ),
  nodes: z.array(nodeSchema).describe('An entry for each node.'),
  faults: z
    .array(
      faultSchema.extend({
        untilS: z
          .number()
          .describe(
            'The end of the time that these values cover: the next start or end of a fault, or the end of the run.',
          ),
        worstTeNode: known,
        worstClockErrorNode: known,
        worstStepNode: known.optional(),
        during: recoverySchema
          .nullable()
          .describe('For a fault that ended: the recovery while it lasted, counted from `atS`.'),
      }),
    )
    .describe('What each of `scenario.faults` did, in their order.'),
});

export const versionFields = {
  formatVersion: z
    .number()
    .describe('Later versions of ptpemu read this format, and may add keys and columns. A newer format is refused.'),
  ptpemuVersion: z.string(),
  plugins: z
    .array(z.object({ name: z.string(), sha256: z.string() }))
    .optional()
    .describe('The modules of `--plugin`. Absent when there were none.'),
};

/** One measure against one limit. */
const limitResultSchema = z.object({
  measure: z.enum(MEASURES).default('te'),
  limitNs: z.number().positive(),
  result: z.enum(RESULTS).describe('The verdict. For `limit` itself, it is that of all the limits together.'),
  maxAbsNs: known.describe('The worst value, which was at `hop` and `node`.'),
  hop: known,
  node: known,
  behind: count
    .optional()
    .describe('Only for `apart`, which has no hop: the node whose clock was behind that of `node`.'),
  during: z
    .enum(['holdover', 'start-up'])
    .nullable()
    .describe('The state of the node when it gave `maxAbsNs`. Null in normal operation.'),
  firstHopOver: known.describe('The first hop that passed the limit.'),
  covers: z.string().default('').describe('The nodes and the time that were judged, in words.'),
  doubts: z
    .array(z.object({ why: z.string(), remedy: z.string() }))
    .default([])
    .describe('Why the result is unknown, and what would settle it.'),
});

/** `result` is that of all the limits together. The other values of a limit are those of the one that decided it. */
const verdictSchema = limitResultSchema.omit({ during: true }).extend({
  nodesWithoutTe: nodeList.describe('Running nodes with no known error at all after the settling time.'),
  judged: z.array(limitResultSchema).default([]).describe('The result of each limit.'),
  notJudged: z
    .array(limitResultSchema)
    .default([])
    .describe('The measures that have no limit, but passed the limit on TE, or else the largest limit given.'),
  splits: episodes.default([]),
  unmeasured: episodes.default([]),
  incomplete: z
    .boolean()
    .default(false)
    .describe('Whether the results are from an earlier version, which kept too little to judge them by.'),
  shortOfCycle: z
    .object({ judgedS: z.number(), cycleS: z.number() })
    .nullable()
    .default(null)
    .describe("Set when the time judged is shorter than the oscillators' cycle."),
  slowServos: z
    .object({ timeConstantS: z.number(), neededS: z.number() })
    .nullable()
    .default(null)
    .describe('Set when a limit is missed, and the servos need a longer settling time than they had.'),
});

/** What a run and each point of a study have in common. */
export const resultSchema = z.object({
  seed: z.number(),
  startS: z.number().describe('The model time at which the run began. `durationS` and `settleS` count from it.'),
  durationS: z.number().describe('How long the run really lasted.'),
  settleS: z.number(),
  scenario: keptScenario.describe(
    'The resolved scenario, with the real duration and the faults that were injected live, so that it replays the run.',
  ),
  oscillatorCycleS: z.number().optional().describe('The longest cycle or trace of any oscillator, or 0.'),
  ticksKeepStep: z
    .boolean()
    .optional()
    .describe('Whether errors of granularity cancel, because ticks keep step with the messages.'),
  limit: verdictSchema
    .nullable()
    .describe('The verdict, or null with no limit. Its values are those of the limit that decided it.'),
});

export const summarySchema = z.object({
  ...versionFields,
  mode: z.enum(['run', 'simulate']).describe('What made the file.'),
  interrupted: z.boolean().describe('Whether the run ended early.'),
  plannedDurationS: known.optional().describe('Null for a run that was to go on until it was stopped.'),
  ...resultSchema.shape,
  ...findingsSchema.shape,
});
