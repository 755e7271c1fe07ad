// The building blocks of the scenario's schema.
import * as z from 'zod';
import { mismatch, oneOf, suggestion } from '../../support/refusal.ts';
import { MAX_MODEL_NS } from '../limits.ts';
import { amountOf, type Dimension, expectedOf, TIME } from '../units.ts';

/** Makes every error of a schema say what was expected and what was given. */
export const expecting = (expected: string, known: readonly string[] = []) => ({
  error: ({ input }: { input?: unknown }) => mismatch(expected, input) + suggestion(input, known),
});

export const word = <const Words extends readonly [string, ...string[]]>(...words: Words) =>
  z.enum(words, expecting(oneOf(words), words));

export const flag = () => z.boolean(expecting('true or false'));

export const integer = (min: number, max: number) =>
  z
    .int(expecting(`a whole number from ${min} to ${max}`))
    .min(min)
    .max(max);

export const number = (min: number, max: number) =>
  z
    .number(expecting(`a number from ${min} to ${max}`))
    .min(min)
    .max(max);

/** YAML reads a name such as 2024 as a number. */
export const text = (maxLength: number) =>
  z.preprocess(
    (value) => (typeof value === 'number' ? String(value) : value),
    z
      .string(expecting(`text of 1 to ${maxLength} characters`))
      .min(1)
      .max(maxLength),
  );

export const list = <Item extends z.ZodType>(item: Item, min: number, max: number) =>
  z
    .array(item, expecting(min === max ? `a list of ${min} items` : `a list of ${min} to ${max} items`))
    .min(min)
    .max(max);

export const pair = <Item extends z.ZodType>(item: Item, expected: string) =>
  z.tuple([item, item], expecting(expected));

export function mapping<Shape extends z.ZodRawShape>(shape: Shape) {
  const keys = Object.keys(shape);
  const expected = keys.length > 14 ? 'the keys in docs/reference/scenario-keys.md' : oneOf(keys);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key${suggestion(issue.keys[0], keys) || `; expected ${expected}`}`
        : mismatch(`keys and their values (${expected})`, issue.input),
  });
}

/** Mappings that are told apart by one key, such as `type`. */
export function variants<const Options extends readonly [z.ZodObject, ...z.ZodObject[]]>(
  key: string,
  options: Options,
) {
  const names = options.flatMap((option) => (option.shape[key] as z.ZodEnum).options as string[]);
  return z.discriminatedUnion(key, options, {
    error: ({ code, input }) => {
      if (code !== 'invalid_union') return mismatch(`keys and their values, such as { ${key}: ${names[0]} }`, input);
      const given = (input as Record<string, unknown>)[key];
      return mismatch(oneOf(names), given) + suggestion(given, names);
    },
  });
}

/** A number with a unit. It stays text, in its one spelling, so that equal scenarios resolve to equal documents. */
export function quantity(dimension: Dimension, min: number, max: number, whole = false) {
  const expected = expectedOf(dimension);
  const range = `${dimension.noun} from ${dimension.format(min)} to ${dimension.format(max)}`;
  const units = Object.keys(dimension.units).join('|').replace('us', '[uµμ]s');
  const checked = z
    .string(expecting(expected))
    .superRefine((input, context) => {
      const value = amountOf(dimension, input);
      if (Number.isNaN(value)) context.addIssue(mismatch(expected, input));
      else if (value < min || value > max) context.addIssue(mismatch(range, input));
      else if (whole && !Number.isInteger(value)) context.addIssue(mismatch('whole nanoseconds', input));
    })
    .overwrite((input) =>
      Number.isNaN(amountOf(dimension, input)) ? input : dimension.format(amountOf(dimension, input)),
    )
    .meta({ pattern: `^\\s*[-+−]?[0-9.]+([eE][-+]?[0-9]+)?\\s*(${units})\\s*$` });
  return z.preprocess((value) => (value === 0 ? '0' : value), checked);
}

export const time = (minNs: number, maxNs: number) => quantity(TIME, minNs, maxNs);

/** An instant or a span of model time. */
export const modelTime = (minNs = 0) => quantity(TIME, minNs, MAX_MODEL_NS, true);
