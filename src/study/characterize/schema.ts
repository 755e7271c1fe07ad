// The results of `characterize`. A figure that does not apply, or was not measured, is absent.
import * as z from 'zod';
import { keptScenario } from '../../results/summary-schema.ts';
import { RESULTS } from '../../verdict/judge.ts';

const figure = z.number().optional();
const curve = z.array(z.object({ s: z.number(), ns: z.number() }));
/** Why figures are absent that would apply to the device, as a clause. */
const why = z.string().optional();

export const QUANTITIES = { time: 'Ns', clock: 'Ns', rateRatio: 'Ppm', drift: 'PpmPerS' } as const;
export type Quantity = keyof typeof QUANTITIES;
const STATISTICS = ['Mean', 'Sd', 'Min', 'Max'] as const;
type Statistic = (typeof STATISTICS)[number];
type ErrorKey = { [Of in Quantity]: `${Of}${Statistic}${(typeof QUANTITIES)[Of]}` }[Quantity];

/** Such as `timeSdNs`. */
export const errorKey = (of: Quantity, statistic: Statistic) => `${of}${statistic}${QUANTITIES[of]}` as ErrorKey;
export const quantities = Object.keys(QUANTITIES) as Quantity[];

const errorFields = quantities.flatMap((of) => STATISTICS.map((statistic) => [errorKey(of, statistic), figure]));
const events = { clockSteps: figure, syncsAtLimit: figure };
const errors = z.object({
  result: z.enum(['measured', 'not-settled', 'too-long', 'no-single-cycle']),
  why,
  ...events,
  durationS: figure,
  grandmasterDriftPpmPerS: figure,
  ...(Object.fromEntries(errorFields) as Record<ErrorKey, typeof figure>),
});

const gain = z.object({
  result: z.enum(['measured', 'not-linear', 'not-settled']),
  why,
  bandwidthHz: figure,
  /** In place of `bandwidthHz`, where that is outside the measured band. */
  bandwidthAboveHz: figure,
  bandwidthBelowHz: figure,
  peakingDb: figure,
  peakHz: figure,
  /** How far the gain at the peak differed between two amplitudes, or two periods. */
  peakingUncertaintyDb: figure,
  points: z.array(z.object({ hz: z.number(), db: z.number() })).optional(),
});

const step = z.object({
  result: z.enum(['measured', 'not-settled']),
  why,
  overshootPercent: figure,
  peakNs: figure,
  settlingS: figure,
  ...events,
  points: curve,
});

/** The worst of `cuts` trials. It has `atLeastS` in place of `withinS` if the clock stayed within the limit in all. */
const holdover = z.object({ withinS: figure, atLeastS: figure, cuts: figure, why, points: curve.optional() });

const ruling = z.object({
  title: z.string(),
  result: z.enum(RESULTS),
  found: z.string(),
  covers: z.string(),
  doubts: z.array(z.object({ why: z.string(), remedy: z.string() })).readonly(),
});

const device = z.object({
  label: z.string(),
  node: z.number(),
  name: z.string(),
  description: z.string(),
  result: z.enum(['locked', 'never-locks']),
  why,
  syncIntervalS: z.number(),
  warmUpS: z.number(),
  limitNs: z.number(),
  amplitudeNs: z.number(),
  /** Its own figures are for a steady grandmaster and a constant temperature. */
  generation: errors.extend({ drifting: errors.optional(), temperature: errors.optional() }).optional(),
  /** Its own figures are for the steered clock, and `sent` has those for the time that is sent on. */
  transfer: gain.partial().extend({ sent: gain.optional() }).optional(),
  response: z.object({ lockS: figure, phaseStep: step, frequencyStep: step }).optional(),
  holdover: holdover.extend({ temperature: holdover.optional() }).optional(),
  notes: z.array(z.string()),
  verdicts: z.array(ruling),
  scenario: keptScenario,
});

export const characterizationSchema = z.discriminatedUnion('mode', [
  device.extend({ mode: z.literal('characterize') }),
  z.object({ mode: z.literal('characterize-several'), devices: z.array(device) }),
]);

export type Errors = z.infer<typeof errors>;
export type Gain = z.infer<typeof gain>;
export type StepResponse = z.infer<typeof step>;
export type Holdover = z.infer<typeof holdover>;
export type DeviceResult = z.infer<typeof device>;
export type Characterization = z.infer<typeof characterizationSchema>;
