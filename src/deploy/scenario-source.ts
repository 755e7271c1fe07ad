import { InputError } from '../errors.ts';

/** How the monitor's container gets the scenario. The nodes get it from the monitor. */
export type ScenarioSource =
  | { readonly kind: 'arguments'; readonly words: readonly string[] }
  | { readonly kind: 'inline'; readonly lines: readonly string[] }
  | { readonly kind: 'file' };

export const SCENARIO_FILE = 'scenario.json';

/** Linux starts no program with an environment variable of 128 KiB or more. */
const MAX_INLINE_BYTES = 120_000;

/** JSON in which nothing is special to YAML (characters past ASCII), Compose (`$`) or Swarm's templates (`{{`). */
const inertJson = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[$\u007f-\uffff]|\{(?=\{)/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export function inlineScenario(scenario: object): ScenarioSource {
  const entries = Object.entries(scenario).filter(([, value]) => value !== undefined);
  const members = entries.map(
    ([key, value], index) => `  ${inertJson(key)}: ${inertJson(value)}${index < entries.length - 1 ? ',' : ''}`,
  );
  const bytes = members.join('\n').length;
  if (bytes > MAX_INLINE_BYTES) {
    throw new InputError(
      `the scenario has ${bytes} bytes, and a stack file can hold ${MAX_INLINE_BYTES}. Add --out DIR, which gives it a file of its own.`,
    );
  }
  return { kind: 'inline', lines: ['{', ...members, '}'] };
}
