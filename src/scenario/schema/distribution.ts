// The scenario syntax of a random quantity, such as a residence time.
import * as z from 'zod';
import { constant } from '../../physics/distribution.ts';
import type { Distribution } from '../../physics/specs.ts';
import { mismatch } from '../../support/refusal.ts';
import { LIMITS } from '../limits.ts';
import { amountOf, type Dimension, expectedOf, FREQUENCY_OFFSET, HEATING_RATE, TIME } from '../units.ts';
import { expecting, list, mapping, pair, quantity } from './fields.ts';

export const DISTRIBUTION_KINDS = ['uniform', 'normal', 'choice'] as const;

const SIX_SIGMA = { min: -6, max: 6 };

/** Whether a normal distribution, of any quantity, has the bound that it would get by default. */
export const isSixSigmaBound = (normal: Record<string, unknown>, bound: 'min' | 'max'): boolean =>
  [TIME, FREQUENCY_OFFSET, HEATING_RATE].some((dimension) => {
    const amount = amountOf(dimension, `${normal.mean}`) + SIX_SIGMA[bound] * amountOf(dimension, `${normal.sd}`);
    return !Number.isNaN(amount) && dimension.format(amount) === normal[bound];
  });

/** A constant or a distribution, whose every draw lies from `min` to `max`. */
export function distribution(dimension: Dimension, min: number, max: number) {
  const value = quantity(dimension, min, max);
  const amount = (text: string) => amountOf(dimension, text);
  const uniform = pair(value, '[lowest, highest]').refine(
    ([low, high]) => !(amount(low) > amount(high)),
    expecting('the lowest value first'),
  );
  const normal = mapping({
    mean: value.describe('The mean, before the bounds apply.'),
    sd: quantity(dimension, 0, max - min).describe('The standard deviation.'),
    min: value.optional().describe('Lower draws become this. By default 6 sd below the mean, or the least allowed.'),
    max: value.optional().describe('Higher draws become this. By default 6 sd above the mean, or the most allowed.'),
  })
    .refine(
      ({ mean, min = mean, max = mean }) => !(amount(min) > amount(mean) || amount(mean) > amount(max)),
      expecting('min, mean and max in rising order'),
    )
    .overwrite(({ mean, sd, ...bounds }) => ({
      mean,
      sd,
      min: bounds.min ?? dimension.format(Math.max(min, amount(mean) + SIX_SIGMA.min * amount(sd))),
      max: bounds.max ?? dimension.format(Math.min(max, amount(mean) + SIX_SIGMA.max * amount(sd))),
    }));
  const random = mapping({
    uniform: uniform.optional().describe('Any value from the first to the second.'),
    normal: normal.optional().describe('A normal distribution with bounds.'),
    choice: list(value, 1, LIMITS.choices).optional().describe('One of these values, each as likely.'),
  }).superRefine((input, context) => {
    if (context.issues.length > 0 || Object.keys(input).length === 1) return;
    context.addIssue(mismatch('exactly one of uniform, normal or choice', input));
  });
  const expected = `${expectedOf(dimension)}, or a distribution, such as { uniform: [lowest, highest] }`;
  return z.union([value, random], expecting(expected));
}

export type DistributionDocument = z.output<ReturnType<typeof distribution>>;

export function toDistribution(dimension: Dimension, document: DistributionDocument): Distribution {
  const amount = (text: string) => amountOf(dimension, text);
  if (typeof document === 'string') return constant(amount(document));
  const { uniform, normal, choice = [] } = document;
  if (uniform) return { kind: 'uniform', min: amount(uniform[0]), max: amount(uniform[1]) };
  if (!normal) return { kind: 'choice', values: choice.map(amount) };
  const { mean, sd, min = mean, max = mean } = normal;
  return { kind: 'normal', mean: amount(mean), sd: amount(sd), min: amount(min), max: amount(max) };
}
