// Puts numbers in place of the names of nodes. What is not a name is left for the schema to judge.
import { refuse, shown } from '../../support/refusal.ts';
import type { NamedNodes } from '../../support/text.ts';
import { nodesIn, numberedItem, numbersIn, plainName } from '../names.ts';
import { isMapping, type Mapping } from '../schema/merge.ts';
import { cablesOf } from './cables.ts';

/** A list of links in numbers. The names that it had become the `name` of each node's entry in `nodes`. */
export function withCables(document: Mapping): Mapping {
  const { topology, nodes = {} } = document;
  if (!Array.isArray(topology) || !isMapping(nodes)) return document;
  const given = Object.entries(nodes).flatMap(([key, own]) =>
    isMapping(own) && own.name !== undefined ? [{ key, name: plainName(String(own.name)) }] : [],
  );
  const known = new Map(given.flatMap(({ key, name }) => (/^\d+$/.test(key) ? [[name, Number(key)]] : [])));
  const { links, names } = cablesOf(topology, known);
  const renamed = names.length > 0 && given.find(({ key, name }) => names[Number(key)] !== name);
  if (renamed)
    refuse(
      `nodes.${renamed.key}.name`,
      `the nodes have their names from topology, so ${shown(renamed.name)} cannot be given here`,
    );
  const entries = names.map((name, id) => [
    id,
    isMapping(nodes[id] ?? {}) ? { name, ...Object(nodes[id]) } : nodes[id],
  ]);
  return { ...document, topology: links, nodes: { ...nodes, ...Object.fromEntries(entries) } };
}

export function numbered(document: Mapping, nodes: NamedNodes): Mapping {
  const { grandmaster, comparedNodes } = document;
  const result = { ...document };
  if (grandmaster !== undefined) result.grandmaster = numbersIn(grandmaster, nodes, 'grandmaster');
  for (const key of ['faults', 'domains', 'externalPorts']) {
    const items = document[key];
    if (Array.isArray(items)) result[key] = items.map((item, index) => numberedItem(item, nodes, `${key}.${index}`));
  }
  const compared: unknown = typeof comparedNodes === 'string' ? [comparedNodes] : comparedNodes;
  if (Array.isArray(compared) && compared.some((item) => typeof item === 'string')) {
    const ids = compared.flatMap((item) => (typeof item === 'string' ? nodesIn(item, nodes, 'comparedNodes') : item));
    result.comparedNodes = [...new Set(ids)];
  }
  return result;
}
