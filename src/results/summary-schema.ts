import { z } from 'zod';
import type { Scenario } from '../scenario/load.ts';
import type { Findings } from './run-statistics.ts';
import type { Summary } from './summary.ts';

// A key that is added later must be optional here: every older file has to open.

export const known = z.number().nullable();
export const count = z.number().int().nonnegative();
export const nodeList = z.array(count);

/** Not loaded as a scenario, as a later version's keys must not keep its results from being read. */
export const scenarioSchema = z.custom<Scenario>(
  (value) => z.object({ name: z.string(), seed: z.number() }).safeParse(value).success,
  'expected a scenario with a name and a seed',
);

export const hopSchema = z.object({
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
});

const recoverySchema = z.object({
  recoveryS: known,
  notRecovered: nodeList,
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
};

export const divergenceSchema = z.object({ hop: count, node: count, sdNs: known });

const findingsFields = {
  divergence: divergenceSchema.nullable(),
  hops: z.array(hopSchema),
  nodes: z.array(
    z.object({
      node: count,
      name: z.string(),
      lockS: known,
      finalState: z.enum(['grandmaster', 'in-sync', 'out-of-sync', 'stopped']).nullable(),
    }),
  ),
  faults: z.array(
    recoverySchema.extend({
      ...faultFields,
      untilS: z.number(),
      worstTeNode: known,
      worstClockErrorNode: known,
      during: recoverySchema.nullable(),
    }),
  ),
};

export const findingsSchema: z.ZodType<Findings> = z.object(findingsFields);

export const versionFields = { formatVersion: z.number(), ptpemuVersion: z.string() };

/** What a run and each point of a study have in common. */
export const resultFields = {
  seed: z.number(),
  startS: z.number(),
  durationS: z.number(),
  settleS: z.number(),
  scenario: scenarioSchema,
  limit: z
    .object({
      limitNs: z.number().positive(),
      result: z.enum(['met', 'missed', 'unknown']),
      maxAbsNs: known,
      hop: known,
      node: known,
      firstHopOver: known,
      nodesWithoutTe: nodeList,
    })
    .nullable(),
};

export const summarySchema = z.object({
  ...versionFields,
  mode: z.enum(['run', 'simulate']),
  interrupted: z.boolean(),
  ...resultFields,
  ...findingsFields,
}) satisfies z.ZodType<Summary>;
