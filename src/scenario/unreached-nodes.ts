import { isDeepStrictEqual } from 'node:util';
import { isMapping, KIND_KEYS, type Mapping, merge } from './merge.ts';
import { completeOverrides } from './overrides.ts';
import { scenarioSchema } from './schema/scenario.ts';

const partOf = (value: unknown, key: string): unknown => (isMapping(value) ? value[key] : undefined);

interface Versions {
  readonly own: unknown;
  readonly inherited: unknown;
}

const partsOf = ({ own, inherited }: Versions, key: string): Versions => ({
  own: partOf(own, key),
  inherited: partOf(inherited, key),
});

/** An entry's value without the parts that repeat what it inherited before, and no longer does. `onCopy` gets each. */
function withoutCopies(before: Versions, now: Versions, path: string, onCopy: (path: string) => void): unknown {
  if (!isMapping(now.own)) return now.own;
  const parts = Object.entries(now.own).flatMap(([key, own]) => {
    const [was, is] = [partsOf(before, key), partsOf(now, key)];
    if (isMapping(own)) return [[key, withoutCopies(was, is, `${path}.${key}`, onCopy)]];
    const isCopy = isDeepStrictEqual(own, was.own) && isDeepStrictEqual(own, was.inherited);
    if (!isCopy || isDeepStrictEqual(own, is.inherited)) return [[key, own]];
    onCopy(`${path}.${key}`);
    return [];
  });
  return Object.fromEntries(parts);
}

function describeCopies(path: string, entries: readonly string[]): string {
  const names = entries.map((entry) => `nodes.${entry}`);
  const flags = names.map((name) => `--set ${name}.${path}=null`).join(' ');
  const isKind = KIND_KEYS.some((key) => path.endsWith(`.${key}`));
  return (
    `the change of ${path} does not reach ${names.join(', ')}, where the earlier value is spelt out. ` +
    `To reach there too, add ${flags}${isKind ? ', which also clears the settings beside it, and then set those again' : ''}`
  );
}

/**
 * A resolved scenario, such as a run's, spells out what its entries of `nodes` inherited, and a copy cannot be told
 * from a value that was meant. A warning for each such value that keeps a change from `base` to `changed` from its nodes.
 */
export function unreachedNodes({ nodes: from, ...base }: Mapping, changed: Mapping, lastNode: number): string[] {
  const to = changed.nodes;
  if (!isMapping(from) || !isMapping(to)) return [];
  const before = new Map<string, Versions>();
  const kept = Object.fromEntries(Object.entries(from).filter(([entry]) => entry in to));
  // Parsing gives each quantity the spelling that it has in `changed`.
  const common = Object.keys(kept).length > 0 && scenarioSchema.safeParse(base).data;
  if (!common) return [];
  completeOverrides(kept, common, lastNode, (inherited, own, entry, key) => {
    before.set(`${entry}.${key}`, { own, inherited });
    return merge(inherited, own);
  });
  const entriesByPath = new Map<string, string[]>();
  completeOverrides(to, changed, lastNode, (inherited, own, entry, key) => {
    const was = before.get(`${entry}.${key}`);
    const note = (path: string) => entriesByPath.set(path, [...(entriesByPath.get(path) ?? []), entry]);
    // Without its copies, a range passes the change on, so the entries within it are found too.
    return merge(inherited, was ? withoutCopies(was, { own, inherited }, key, note) : own);
  });
  return [...entriesByPath].map(([path, entries]) => describeCopies(path, entries));
}
