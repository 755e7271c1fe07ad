// The schema of an error budget's saved result.
import * as z from 'zod';
import { count, keptScenario, known, versionFields } from '../../results/summary-schema.ts';
import { RESULTS } from '../../verdict/judge.ts';

const SOURCE_NAMES = [
  'timestampError',
  'timestampGranularity',
  'oscillator',
  'linkDelayEstimation',
  'linkAsymmetry',
  'queueing',
] as const;
export type SourceName = (typeof SOURCE_NAMES)[number];

/** `share` is of the total's variance. */
const part = { sdNs: z.number(), meanNs: z.number(), share: z.number() };

export const OTHER_MEASURES = ['filtered', 'clock', 'jump', 'apart'] as const;

/** Of the whole network. `hop`, `node` and `domain` tell where the peak of TE is highest. */
const limitSchema = z.object({
  limitNs: z.number(),
  cteMarginNs: z.number(),
  domain: count.optional(),
  hop: count,
  node: count,
  peakNs: z.number(),
  maxAbsNs: z.number(),
  spareNs: z.number(),
  /** TE at the places where the peak's upper and lower bounds are highest. Earlier versions kept none. */
  draws: z.array(z.object({ count, mean: z.number(), sd: z.number(), maxAbs: z.number() })).optional(),
  /** The largest TE in the simulations. */
  seenNs: z.number().optional(),
  /** The simulations behind `others`. */
  replications: count,
  others: z.array(
    z.object({
      measure: z.enum(OTHER_MEASURES),
      maxAbsNs: known,
      hop: count.nullable(),
      node: count.nullable(),
      behind: count.optional(),
      limitNs: z.number().optional(),
    }),
  ),
  /** Why no limit can be called met. */
  doubts: z.array(z.string()),
  /** What would settle each. */
  remedies: z.array(z.string()).optional(),
  /** The worst of all the limits'. */
  result: z.enum(RESULTS),
});

export type BudgetLimit = z.output<typeof limitSchema>;

/** The result of `ptpemu budget`. docs/budget.md defines each value. */
export const budgetSchema = z.object({
  ...versionFields,
  mode: z.literal('budget'),
  method: z.enum(['montecarlo', 'simulation']),
  /** Monte Carlo runs, or replications, for each variant. */
  runs: count,
  /** Of each simulation. */
  durationS: z.number(),
  hop: count,
  node: count,
  totalSdNs: z.number(),
  totalMeanNs: z.number(),
  totalMaxAbsNs: z.number(),
  totalPeakNs: z.number(),
  sources: z.array(z.object({ name: z.enum(SOURCE_NAMES), ...part })),
  /** What the sources do not add up to. `sdNs` is negative where their errors partly cancel. */
  remainder: z.object(part),
  /** From simulation. `sdNs` is what the servo adds to TE, negative where it smooths, and `share` is of the clock error. */
  servo: z
    .object({
      clockErrorSdNs: z.number(),
      clockErrorMaxAbsNs: z.number(),
      teSdNs: z.number(),
      sdNs: z.number(),
      share: z.number(),
    })
    .nullable(),
  /** The best first. `gain` is the share by which the peak falls. */
  improvements: z.array(
    z.object({
      key: z.string(),
      change: z.string(),
      totalSdNs: z.number(),
      totalMeanNs: z.number(),
      peakNs: z.number(),
      gain: z.number(),
    }),
  ),
  limit: limitSchema,
  notes: z.array(z.string()),
  scenario: keptScenario,
});

export type BudgetSummary = z.output<typeof budgetSchema>;
