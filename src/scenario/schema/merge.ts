// The rules by which a file or a flag changes the scenario that it extends.

import { DISTRIBUTION_KINDS } from './distribution.ts';
import { GAIN_FORMS } from './estimators.ts';
import { TRACE_FILE_KEYS } from './oscillator.ts';
import { familyOf } from './stack-types.ts';

export type Mapping = Record<string, unknown>;

export const isMapping = (value: unknown): value is Mapping =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const KIND_KEYS = ['type', 'method'];

/** Sets of keys that stand in place of each other. */
const FORMS: readonly (readonly string[])[] = [...DISTRIBUTION_KINDS.map((kind) => [kind]), ...GAIN_FORMS];

const formOf = (mapping: Mapping) => FORMS.find((keys) => keys.some((key) => key in mapping));

/** Two builds of a daemon are of one kind, so that they can be compared with one configuration. */
const kindOf = (type: unknown) => familyOf(type) ?? type;

/** The settings of one kind mean nothing to another, so they are not inherited. */
function replaces(base: Mapping, change: Mapping): boolean {
  // A whole normal distribution must not be clipped by the bounds of the one that it replaces.
  if ('mean' in change && 'sd' in change) return true;
  const [from, to] = [formOf(base), formOf(change)];
  if (from && to && from !== to) return true;
  return KIND_KEYS.some((key) => key in base && key in change && kindOf(base[key]) !== kindOf(change[key]));
}

/** Mappings merge key by key, null takes a key away, and all else replaces. Neither argument is changed. */
export function merge(base: unknown, change: unknown): unknown {
  if (Array.isArray(change)) return change.map((item) => merge(undefined, item));
  if (!isMapping(change)) return change;
  const merged = new Map(isMapping(base) && !replaces(base, change) ? Object.entries(base) : []);
  // The oscillator that a servo steers is hardware, and stays whichever method steers it.
  if (isMapping(base) && 'type' in base && 'oscillator' in base) merged.set('oscillator', base.oscillator);
  // A trace's own points take the place of an inherited file.
  if ('timesS' in change) for (const key of TRACE_FILE_KEYS) merged.delete(key);
  for (const [key, value] of Object.entries(change)) {
    if (value === null) merged.delete(key);
    else if (value !== undefined) merged.set(key, merge(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}
