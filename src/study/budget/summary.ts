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
  draws: z
    .array(z.object({ count, mean: z.number(), sd: z.number(), maxAbs: z.number() }))
    .optional()
    .describe("TE at the places where the peak's upper and lower bounds are highest. Earlier versions kept none."),
  seenNs: z.number().optional().describe('The largest TE in the simulations.'),
  replications: count.describe('The simulations behind `others`.'),
  others: z
    .array(
      z.object({
        measure: z.enum(OTHER_MEASURES),
        maxAbsNs: known,
        hop: count.nullable(),
        node: count.nullable(),
        behind: count.optional(),
        limitNs: z.number().optional(),
      }),
    )
    .describe('The largest value of each other measure, and its limit if it has one.'),
  doubts: z.array(z.string()).describe('Why no limit can be called met.'),
  remedies: z.array(z.string()).optional().describe('What would settle each.'),
  result: z.enum(RESULTS).describe('The worst result of all the limits.'),
});

export type BudgetLimit = z.output<typeof limitSchema>;

/** The result of `ptpemu budget`. docs/reference/files.md defines each value. */
export const budgetSchema = z.object({
  ...versionFields,
  mode: z.literal('budget'),
  method: z.enum(['montecarlo', 'simulation']).describe('How the variants were run.'),
  runs: count.describe('Monte Carlo runs, or replications, for each variant.'),
  durationS: z.number().describe('The length of each simulation.'),
  hop: count,
  node: count,
  totalSdNs: z.number(),
  totalMeanNs: z.number(),
  totalMaxAbsNs: z.number(),
  totalPeakNs: z.number(),
  sources: z
    .array(z.object({ name: z.enum(SOURCE_NAMES).describe('The source.'), ...part }))
    .describe('Each source of error, with its `share` of the variance.'),
  remainder: z
    .object(part)
    .describe('What the sources do not add up to. `sdNs` is negative where their errors partly cancel.'),
  servo: z
    .object({
      clockErrorSdNs: z.number(),
      clockErrorMaxAbsNs: z.number(),
      teSdNs: z.number(),
      sdNs: z.number(),
      share: z.number(),
    })
    .nullable()
    .describe(
      'From simulation. `sdNs` is what the servo adds to TE, negative where it smooths, and `share` is of the clock error.',
    ),
  improvements: z
    .array(
      z.object({
        key: z.string(),
        change: z.string(),
        totalSdNs: z.number(),
        totalMeanNs: z.number(),
        peakNs: z.number(),
        gain: z.number(),
      }),
    )
    .describe('The best first. `gain` is the share by which the peak falls.'),
  limit: limitSchema.describe(
    'The verdict on the whole network. `hop`, `node` and `domain` tell where the peak of TE is highest.',
  ),
  notes: z.array(z.string()).describe('What qualifies the result.'),
  scenario: keptScenario,
});

export type BudgetSummary = z.output<typeof budgetSchema>;
