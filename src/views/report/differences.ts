// Finds what differs between the scenarios of a report's sections, and puts it into words.
import { isDeepStrictEqual } from 'node:util';
import { groups } from 'd3-array';
import { stringify } from 'yaml';
import { networkOf } from '../../results/limits/evidence.ts';
import { describeFaultAt } from '../../scenario/fault-text.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { counted, nameOf, nodeList } from '../../support/text.ts';
import type { Section } from './section.ts';

/** The limits are shown anyway, and the rest changes no result. */
const UNSHOWN = ['name', 'description', 'formatVersion', 'limit', 'limits'];
const MAX_VALUE = 70;

export interface Difference {
  readonly key: string;
  /** Of each section that has a scenario. */
  readonly values: ReadonlyMap<Section, string>;
}

const isGroup = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null;

/** The scenario with nodes by name and faults in words. */
function readable(scenario: Scenario): Record<string, unknown> {
  const keys = Object.fromEntries(Object.entries(scenario).filter(([key]) => !UNSHOWN.includes(key)));
  const network = networkOf(scenario);
  if (!network) return keys;
  const name = (id: number) => nameOf(id, network.nodes);
  const nodes = Object.entries(scenario.nodes).map(([id, { name: _, ...own }]) => [
    /^\d+$/.test(id) ? name(+id) : id,
    own,
  ]);
  const faults = network.faults.map((fault) => describeFaultAt(fault, network));
  const links =
    Array.isArray(scenario.topology) &&
    scenario.topology.map((entry) => {
      const { link, ...own } = Array.isArray(entry) ? { link: entry } : entry;
      return [link.map(name).sort().join(' – '), Object.keys(own).length > 0 ? own : 'cabled'];
    });
  return {
    ...keys,
    ...(links && { topology: Object.fromEntries(links) }),
    nodes: Object.fromEntries(nodes.filter(([, own]) => Object.keys(own ?? {}).length > 0)),
    grandmaster: name(network.grandmaster),
    comparedNodes: network.comparedNodes && nodeList(network.comparedNodes, network.nodes),
    faults: faults.join(', ') || undefined,
  };
}

const cut = (text: string) => (text.length <= MAX_VALUE ? text : `${text.slice(0, MAX_VALUE)}…`);
const linesOf = (text: string) => text.split(/[\r\n]/).flatMap((line) => line.trim().replace(/\s+/g, ' ') || []);

/** A scenario keeps a stack's configuration file as its name and its text. */
const byFileName = (_key: unknown, value: unknown) => (isGroup(value) && 'text' in value ? value.name : value);

/** `all` are the values that it is compared with. Of a text, only the lines that some of them lack are given. */
function textOf(value: unknown, all: readonly unknown[]): string {
  if (value === undefined) return 'none';
  if (typeof value === 'string' && all.some((other) => typeof other === 'string' && other.includes('\n'))) {
    const others = all.map((other) => new Set(linesOf(String(other))));
    const own = linesOf(value).filter((line) => !others.every((lines) => lines.has(line)));
    return cut(own.join('; ')) || 'only the shared lines';
  }
  if (!isGroup(value)) return String(value);
  const text = stringify(value, byFileName, {
    collectionStyle: 'flow',
    lineWidth: 0,
    flowCollectionPadding: false,
  }).trim();
  const count = Object.keys(value).length;
  return text.length > MAX_VALUE && count > 12 ? counted(count, 'item') : cut(text);
}

/** The deepest keys at which the values part. */
function partings(
  values: readonly unknown[],
  path: readonly string[] = [],
): { path: readonly string[]; texts: string[] }[] {
  if (values.every((value) => isDeepStrictEqual(value, values[0]))) return [];
  const shapeOf = (value: unknown) => (Array.isArray(value) ? 'list' : isGroup(value) && (value.type ?? 'map'));
  const shape = shapeOf(values[0]);
  if (!shape || shape === 'list' || !values.every((value) => shapeOf(value) === shape))
    return [{ path, texts: values.map((value) => textOf(value, values)) }];
  const maps = values.filter(isGroup);
  return [...new Set(maps.flatMap(Object.keys))].flatMap((key) =>
    partings(
      maps.map((map) => map[key]),
      [...path, key],
    ),
  );
}

const isPlaced = ([first, place]: readonly string[]) =>
  place !== undefined && (first === 'nodes' || first === 'topology');

/** Undefined unless there are two scenarios to compare. */
export function differencesOf(sections: readonly Section[]): Difference[] | undefined {
  const compared = sections.filter(({ scenario }) => isGroup(scenario));
  if (compared.length < 2) return undefined;
  const all = partings(compared.map(({ scenario }) => readable(scenario as Scenario)));
  // A pattern such as `drive-*` changes many nodes in the same way, which is one difference.
  const alike = groups(all, ({ path, texts }) => JSON.stringify([isPlaced(path) ? path.toSpliced(1, 1) : path, texts]));
  return alike.map(([, same]) => {
    const { path, texts } = same[0] as (typeof all)[number];
    const places = few(
      same.map(({ path }) => path[1] ?? ''),
      1,
    );
    return {
      key: isPlaced(path) ? [path.slice(2).join('.'), places].filter(Boolean).join(' of ') : path.join('.'),
      values: new Map(compared.map((section, i) => [section, texts[i] ?? ''])),
    };
  });
}

/** The first few of these, and how many more there are. */
export const few = (items: readonly string[], most: number, separator = ', '): string =>
  items.length > most + 1
    ? `${items.slice(0, most).join(separator)} and ${items.length - most} more`
    : items.join(separator);

/** Such as `hops: 5`, for each key in which this section is set apart. What its name says is not repeated. */
export const settingsOf = (section: Section, differences: readonly Difference[] = []): string[] =>
  differences.flatMap(({ key, values }) => {
    const value = values.get(section);
    const isSaid =
      value !== undefined &&
      (section.title === value || section.label.includes(key === 'faults' ? value : `${key}=${value}`));
    return value === undefined || isSaid ? [] : `${key}: ${value}`;
  });
