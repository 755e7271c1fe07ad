// The entries of `nodes`: which nodes each selects, and what it inherits.
import { isDeepStrictEqual } from 'node:util';
import { escaped, mismatch, refuse } from '../../support/refusal.ts';
import type { NamedNodes } from '../../support/text.ts';
import { nodesIn } from '../names.ts';
import { isMapping, type Mapping, merge } from './merge.ts';
import type { NodeOverride } from './node.ts';
import type { Scenario } from './scenario.ts';

interface Selection {
  readonly key: string;
  /** In order. */
  readonly ids: readonly number[];
  /** How many nodes the key spans. A pattern is wider than a name, even if it matches only that. */
  readonly width: number;
}

const NUMBERS = /^(\d{1,9}|last)(?: ?[-–] ?(\d{1,9}|last))?$/;

export function selectionOf(key: string, nodes: NamedNodes): Selection {
  const lastNode = nodes.length - 1;
  const [, from, to = from] = NUMBERS.exec(key) ?? [];
  if (!from) {
    if (!key.includes('..') && nodes.every(({ name }) => name === undefined))
      refuse('nodes', mismatch("a node's number, a range such as 1-10, last, or 1-last", key));
    const ids = nodesIn(key, nodes, 'nodes');
    return { key, ids, width: ids.length + (key.includes('*') ? 0.5 : 0) };
  }
  const [first, last] = [from, to].map((end) => (end === 'last' ? lastNode : Number(end))) as [number, number];
  if (first > lastNode) refuse(`nodes.${key}`, `there is no node ${first}; expected a node from 0 to ${lastNode}`);
  if (first > last) refuse(`nodes.${key}`, 'expected the lower number first');
  const ids = Array.from({ length: Math.min(last, lastNode) - first + 1 }, (_, i) => first + i);
  return { key, ids, width: last - first + 1 };
}

/** In the order in which they apply: the widest first, so that the narrowest wins. */
const selectionsOf = (keys: readonly string[], nodes: NamedNodes): Selection[] =>
  keys
    .map((key) => selectionOf(key, nodes))
    .sort((a, b) => b.width - a.width || (a.ids[0] ?? 0) - (b.ids[0] ?? 0) || (a.key < b.key ? -1 : 1));

/** The name of each node, which only an entry under a number can give. */
export function namesOf(entries: unknown, lastNode: number): NamedNodes {
  const nodes = new Array<{ name?: string }>(lastNode + 1).fill({});
  const nameIn = (key: string): unknown => Object(Object(entries)[key]).name;
  const keys = Object.keys(Object(entries)).filter((key) => nameIn(key) !== undefined);
  const odd = keys.find((key) => !NUMBERS.test(key));
  if (odd !== undefined) refuse(`nodes.${odd}.name`, "a name can be given only under a node's number");
  for (const { key, ids } of selectionsOf(keys, nodes)) for (const id of ids) nodes[id] = { name: String(nameIn(key)) };
  return nodes;
}

/** Of two entries for the very same nodes, neither is the narrower. Between numbers, the order of the keys still decides. */
function checkTwins(twinKey: string, twin: Mapping, ownKey: string, own: Mapping): void {
  const key = Object.keys(own).find((each) => each in twin && !isDeepStrictEqual(own[each], twin[each]));
  if (key === undefined || (NUMBERS.test(twinKey) && NUMBERS.test(ownKey))) return;
  refuse(`nodes.${ownKey}.${key}`, `${escaped(twinKey)} sets it too, for the same nodes. Give it under one of the two`);
}

/**
 * An entry inherits only from those that enclose it, so where two overlap in part, the narrower would silently undo the
 * rest of a mapping that the wider has changed. Ranges of numbers have always done so, and still do.
 */
function checkOverlap(widerKey: string, wider: Mapping, ownKey: string, own: Mapping, whole: Mapping): void {
  if (NUMBERS.test(widerKey) && NUMBERS.test(ownKey)) return;
  const differs = (key: string) =>
    [own, whole].some((change) => !isDeepStrictEqual(merge(wider[key], change[key]), whole[key]));
  const key = Object.keys(own).find((each) => each in wider && differs(each));
  if (key === undefined) return;
  refuse(
    `nodes.${ownKey}.${key}`,
    `${escaped(widerKey)} sets other parts of ${key} for only some of these nodes. Repeat those parts here, or split this entry`,
  );
}

/** Makes the whole value of one key of an entry of `nodes`, from what the entry inherits and what it gives. */
type Fill = (inherited: unknown, own: unknown, entry: string, key: string) => unknown;

/** Fills in each overridden part, such as `servo: { tick: 4ns }`, from the ranges around it and then the scenario. */
export function completeOverrides(nodes: Mapping, common: Mapping, names: NamedNodes, fill: Fill = merge): Mapping {
  const completed = { ...nodes };
  const byIds = new Map<string, string[]>();
  const ranges: { key: string; ids: Set<number> }[] = [];
  for (const selection of selectionsOf(Object.keys(nodes), names)) {
    const override = nodes[selection.key];
    if (!isMapping(override)) continue;
    const twins = byIds.get(selection.ids.join()) ?? [];
    for (const twin of twins) checkTwins(twin, nodes[twin] as Mapping, selection.key, override);
    byIds.set(selection.ids.join(), [...twins, selection.key]);
    const around = ranges.filter(({ ids }) => selection.ids.every((id) => ids.has(id)));
    const inherited = (key: string) =>
      [common, ...around.map((range) => completed[range.key] as Mapping)].findLast((from) => key in from)?.[key];
    const entries = Object.entries(override).map(([key, value]) => [
      key,
      fill(inherited(key), value, selection.key, key),
    ]);
    for (const other of ranges.filter((range) => !around.includes(range))) {
      if (selection.ids.some((id) => other.ids.has(id)))
        checkOverlap(other.key, completed[other.key] as Mapping, selection.key, override, Object.fromEntries(entries));
    }
    if (entries.length > 0) completed[selection.key] = Object.fromEntries(entries);
    else delete completed[selection.key];
    if (entries.length > 0 && selection.width > 1) ranges.push({ ...selection, ids: new Set(selection.ids) });
  }
  return completed;
}

/** What `nodes` sets for each node. Nodes that the same entries select share one object. */
export function overridesByNode({ nodes, hops }: Scenario): NodeOverride[] {
  const overrides = new Array<NodeOverride>(hops + 1).fill({});
  for (const { key, ids } of selectionsOf(Object.keys(nodes), namesOf(nodes, hops))) {
    const next = new Map<NodeOverride, NodeOverride>();
    for (const id of ids) {
      const earlier = overrides[id] as NodeOverride;
      overrides[id] = next.get(earlier) ?? { ...earlier, ...nodes[key] };
      next.set(earlier, overrides[id]);
    }
  }
  return overrides;
}
