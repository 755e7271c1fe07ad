import * as z from 'zod';
import type { Scenario } from '../scenario/load.ts';
import { RESULTS } from '../verdict/judge.ts';
import { MEASURES } from './measures.ts';
import { outsideRelaySchema } from './outside-relays.ts';
import type { Findings, Summary, Verdict } from './summary.ts';

// A key that is added later must be optional here: every older file has to open.

export const known = z.number().nullable();
export const count = z.number().int().nonnegative();
export const nodeList = z.array(count);

/** Not loaded as a scenario, as a later version's keys must not keep its results from being read. */
export const scenarioSchema = z.custom<Scenario>(
  (value) => z.object({ name: z.string(), seed: z.number() }).safeParse(value).success,
  'expected a scenario with a name and a seed',
);

const difference = z
  .object({ ns: known, atS: z.number(), behind: count, ahead: count, seed: count.optional() })
  .nullable()
  .optional();

export const hopSchema = z.object({
  domain: count.optional(),
  hop: count,
  node: count,
  samples: count,
  meanNs: known,
  sdNs: known,
  maxAbsNs: known,
  filteredMaxAbsNs: known,
  minNs: known,
  maxNs: known,
  dteMaxAbsNs: known,
  clockErrorMaxAbsNs: known,
  offsetMaxAbsNs: known,
  targetErrorMaxAbsNs: known,
  maxOutstandingSyncs: known,
  holdoverSamples: count,
  holdoverErrorMaxAbsNs: known.optional(),
  holdoverFilteredMaxAbsNs: known.optional(),
  startUpClockErrorMaxAbsNs: known.optional(),
  stepMaxAbsNs: known.optional(),
});

const recoverySchema = z.object({
  recoveryS: known,
  notRecovered: nodeList,
  unconfirmed: nodeList.optional(),
  unreachable: nodeList,
  grandmasters: nodeList,
});

export const faultFields = {
  description: z.string(),
  atS: z.number(),
  endS: known,
  observed: z.boolean(),
  worstTeNs: known,
  worstClockErrorNs: known,
  worstStepNs: known.optional(),
  clockDifference: difference,
  pairDifference: difference,
};

export const divergenceSchema = z.object({ hop: count, node: count, sdNs: known });

const episodes = z.array(z.object({ fromS: z.number(), toS: z.number(), nodes: nodeList, seed: count.optional() }));

/** The findings that a study has too. */
export const networkFields = {
  splits: episodes.optional(),
  unmeasured: episodes.optional(),
  unread: episodes.optional(),
  grandmasterSteps: z.array(z.object({ node: count, atS: z.number(), ns: z.number() })).optional(),
  clockDifference: difference,
  pairDifference: difference,
  refusedPorts: z
    .array(z.object({ node: count, port: count, peer: known, atS: z.number(), delayNs: known }))
    .optional(),
};

const findingsFields = {
  ...networkFields,
  domainHops: z.array(hopSchema).optional(),
  outsideRelays: z.array(outsideRelaySchema).optional(),
  divergence: divergenceSchema.nullable(),
  hops: z.array(hopSchema),
  nodes: z.array(
    z.object({
      node: count,
      name: z.string(),
      lockS: known,
      finalState: z.enum(['grandmaster', 'in-sync', 'out-of-sync', 'stopped', 'switch']).nullable(),
      samples: count.optional(),
      finalStandbyState: z.enum(['init', 'redundant', 'not-redundant', 'out-of-sync']).optional(),
    }),
  ),
  faults: z.array(
    recoverySchema.extend({
      ...faultFields,
      untilS: z.number(),
      worstTeNode: known,
      worstClockErrorNode: known,
      worstStepNode: known.optional(),
      during: recoverySchema.nullable(),
    }),
  ),
};

export const findingsSchema: z.ZodType<Findings> = z.object(findingsFields);

export const versionFields = {
  formatVersion: z.number(),
  ptpemuVersion: z.string(),
  plugins: z
    .array(z.object({ name: z.string(), sha256: z.string() }))
    .readonly()
    .optional(),
};

const findingSchema = z.object({
  measure: z.enum(MEASURES).default('te'),
  limitNs: z.number().positive(),
  result: z.enum(RESULTS),
  maxAbsNs: known,
  hop: known,
  node: known,
  behind: count.optional(),
  during: z.enum(['holdover', 'start-up']).nullable(),
  firstHopOver: known,
  covers: z.string().default(''),
  doubts: z.array(z.object({ why: z.string(), remedy: z.string() })).default([]),
});

export const verdictSchema = findingSchema.omit({ during: true }).extend({
  nodesWithoutTe: nodeList,
  judged: z.array(findingSchema).default([]),
  notJudged: z.array(findingSchema).default([]),
  splits: episodes.default([]),
  unmeasured: episodes.default([]),
  incomplete: z.boolean().default(false),
  shortOfCycle: z.object({ judgedS: z.number(), cycleS: z.number() }).nullable().default(null),
  slowServos: z.object({ timeConstantS: z.number(), neededS: z.number() }).nullable().default(null),
}) satisfies z.ZodType<Verdict>;

/** What a run and each point of a study have in common. */
export const resultFields = {
  seed: z.number(),
  startS: z.number(),
  durationS: z.number(),
  settleS: z.number(),
  scenario: scenarioSchema,
  oscillatorCycleS: z.number().optional(),
  ticksKeepStep: z.boolean().optional(),
  limit: verdictSchema.nullable(),
};

export const summarySchema = z.object({
  ...versionFields,
  mode: z.enum(['run', 'simulate']),
  interrupted: z.boolean(),
  plannedDurationS: known.optional(),
  ...resultFields,
  ...findingsFields,
}) satisfies z.ZodType<Summary>;
