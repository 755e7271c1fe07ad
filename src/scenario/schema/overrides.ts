// The entries of `nodes`: which nodes each selects, and what it inherits.
import { mismatch, refuse } from '../../support/refusal.ts';
import { isMapping, type Mapping, merge } from './merge.ts';
import type { NodeOverride } from './node.ts';
import type { Scenario } from './scenario.ts';

interface Selection {
  readonly key: string;
  readonly first: number;
  readonly last: number;
}

export function selectionOf(key: string, lastNode: number): Selection {
  const [, from, to = from] = /^(\d{1,9}|last)(?: ?[-–] ?(\d{1,9}|last))?$/.exec(key) ?? [];
  if (!from) refuse('nodes', mismatch("a node's number, a range such as 1-10, last, or 1-last", key));
  const [first, last] = [from, to].map((end) => (end === 'last' ? lastNode : Number(end))) as [number, number];
  if (first > lastNode) refuse(`nodes.${key}`, `there is no node ${first}; expected a node from 0 to ${lastNode}`);
  if (first > last) refuse(`nodes.${key}`, 'expected the lower number first');
  return { key, first, last };
}

/** In the order in which they apply: the widest first, so that the narrowest wins. */
const selectionsOf = (nodes: object, lastNode: number): Selection[] =>
  Object.keys(nodes)
    .map((key) => selectionOf(key, lastNode))
    .sort((a, b) => b.last - b.first - (a.last - a.first) || a.first - b.first || (a.key < b.key ? -1 : 1));

/** Makes the whole value of one key of an entry of `nodes`, from what the entry inherits and what it gives. */
type Fill = (inherited: unknown, own: unknown, entry: string, key: string) => unknown;

/** Fills in each overridden part, such as `servo: { tick: 4ns }`, from the ranges around it and then the scenario. */
export function completeOverrides(nodes: Mapping, common: Mapping, lastNode: number, fill: Fill = merge): Mapping {
  const completed = { ...nodes };
  const ranges: Selection[] = [];
  for (const selection of selectionsOf(nodes, lastNode)) {
    const override = nodes[selection.key];
    if (!isMapping(override)) continue;
    const around = ranges.filter(({ first, last }) => first <= selection.first && selection.last <= last);
    const inherited = (key: string) =>
      [common, ...around.map((range) => completed[range.key] as Mapping)].findLast((from) => key in from)?.[key];
    const entries = Object.entries(override).map(([key, value]) => [
      key,
      fill(inherited(key), value, selection.key, key),
    ]);
    if (entries.length > 0) completed[selection.key] = Object.fromEntries(entries);
    else delete completed[selection.key];
    if (entries.length > 0 && selection.last > selection.first) ranges.push(selection);
  }
  return completed;
}

/** What `nodes` sets for each node. Nodes that the same entries select share one object. */
export function overridesByNode({ nodes, hops }: Scenario): NodeOverride[] {
  const overrides = new Array<NodeOverride>(hops + 1).fill({});
  for (const { key, first, last } of selectionsOf(nodes, hops)) {
    const next = new Map<NodeOverride, NodeOverride>();
    overrides.slice(first, last + 1).forEach((earlier, i) => {
      const merged = next.get(earlier) ?? { ...earlier, ...nodes[key] };
      next.set(earlier, merged);
      overrides[first + i] = merged;
    });
  }
  return overrides;
}
