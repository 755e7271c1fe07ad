// Merges a scenario's files and flags into one document, and fills in what that leaves out.

import { isDeepStrictEqual } from 'node:util';
import { refuse } from '../../support/refusal.ts';
import { lastNodeOf, linksOf } from '../compile/topology.ts';
import { checkOptionsHaveStack, withConfigs } from '../files/stack-configs.ts';
import { linkDelayFilter, packetSelection, servo } from '../schema/estimators.ts';
import { isMapping, type Mapping, merge } from '../schema/merge.ts';
import { nodeSettings } from '../schema/node.ts';
import { completeOverrides, namesOf } from '../schema/overrides.ts';
import { parseWith } from '../schema/parse.ts';
import { type Scenario, scenarioSchema } from '../schema/scenario.ts';
import { formatDuration, nsOf } from '../units.ts';
import { numbered, withCables } from './numbered.ts';
import { layerOf, parseSettings } from './set-option.ts';

/** The parts whose types have settings in common. */
const PARTS = { servo, linkDelayFilter, packetSelection };

/** Another type starts from its own defaults. These notes name the settings that it lost so, and would have taken. */
function droppedSettings(before: Mapping, after: Mapping): string[] {
  return Object.entries(PARTS).flatMap(([part, schema]) => {
    const [from, to] = [before[part], after[part]];
    if (!isMapping(from) || !isMapping(to) || to.type === undefined || from.type === to.type) return [];
    const alone = schema.safeParse(to);
    const matters = (key: string) => {
      const kept = schema.safeParse({ [key]: from[key], ...to });
      return alone.success && kept.success && !isDeepStrictEqual(kept.data, alone.data);
    };
    const dropped = Object.keys(from).filter(matters);
    const keys = dropped.map((key) => `${part}.${key}`).join(' and ');
    return dropped.length > 0
      ? `another ${part}.type does not inherit ${keys}. To keep a setting, give it together with the type`
      : [];
  });
}

/** A null in an entry of `nodes` takes away only what that same entry gave. */
const idleNulls = (before: Mapping, layer: Mapping): string[] =>
  Object.entries(Object(layer.nodes)).flatMap(([entry, own]) =>
    Object.entries(Object(own))
      .filter(([key, value]) => value === null && !(key in Object(Object(before.nodes)[entry])))
      .map(
        ([key]) =>
          `nodes.${entry}.${key}: null has no effect, as that entry gives no ${key}. Take it from the entry or level that does`,
      ),
  );

/** The command line's flags of the same names. They apply after `set`. */
export interface ScenarioOverrides {
  /** Each is KEY=VALUE, with a dotted key and a YAML value. */
  readonly set?: readonly string[];
  readonly hops?: number;
  readonly seed?: number;
  readonly duration?: string;
  readonly settle?: string;
}

interface Merged {
  /** Without the keys that nothing gave. */
  readonly written: Mapping;
  /** With the defaults of the nodes' keys, which a part of a mapping is merged into. */
  readonly document: Mapping;
  /** True when `settle` was chosen without this `duration` in mind. */
  readonly settleInherited: boolean;
}

export function mergeLayers(
  files: readonly Mapping[],
  { set = [], hops, seed, duration, settle }: ScenarioOverrides = {},
  onNote?: (text: string) => void,
): Merged {
  const defaults: Mapping = nodeSettings.parse({});
  let document = defaults;
  const add = (layer: Mapping): Mapping => {
    const before = document;
    document = merge(document, layer) as Mapping;
    for (const note of [...droppedSettings(before, document), ...idleNulls(before, layer)]) onNote?.(note);
    return layer;
  };
  for (const layer of files) {
    // A list of links says how many nodes there are, whatever was inherited.
    if (Array.isArray(layer.topology)) add({ hops: null });
    add(layer);
  }
  const changes = parseSettings(set).map((setting) => add(withConfigs(layerOf(document, setting), '.')));
  const flags: Mapping = Object.assign({}, ...changes, JSON.parse(JSON.stringify({ hops, seed, duration, settle })));
  if (Array.isArray(flags.topology) && !('hops' in flags)) add({ hops: null });
  add({ hops, seed, duration, settle });
  const lastToGive = (key: string) => [...files, flags].findLastIndex((layer) => (layer[key] ?? null) !== null);
  const written = Object.fromEntries(Object.entries(document).filter(([key]) => lastToGive(key) >= 0));
  return { written, document, settleInherited: lastToGive('settle') < lastToGive('duration') };
}

/** A node that changes a normal distribution's mean or deviation must not inherit bounds that followed from the old ones. */
function withWrittenNormals(parsed: unknown, written: unknown): unknown {
  if (!isMapping(parsed) || !isMapping(written)) return parsed;
  if ('normal' in written) return written;
  return Object.fromEntries(
    Object.entries(parsed).map(([key, value]) => [key, withWrittenNormals(value, written[key])]),
  );
}

const outline = scenarioSchema.pick({ topology: true, hops: true }).strip();

export function resolve({ document: given, settleInherited }: Merged): Scenario {
  const { nodes = {}, ...document } = withCables(given);
  const links = linksOf(parseWith(outline, document));
  const hops = lastNodeOf(links);
  const names = namesOf(nodes, hops);
  const common = parseWith(scenarioSchema, numbered(document, names));
  checkOptionsHaveStack(document.stack, nodes);
  if ('hops' in document && hops !== common.hops) {
    refuse(
      'hops',
      `the links in topology name nodes 0 to ${hops}, so expected ${hops} or no hops, but got ${common.hops}`,
    );
  }
  const laysOutTrees = common.hotStandby || common.domains?.some(({ blocked }) => blocked !== undefined);
  const durationNs = common.duration === undefined ? Infinity : nsOf(common.duration);
  return parseWith(scenarioSchema, {
    ...common,
    hops,
    // A connected network with as many links as nodes has a loop, which needs an election unless the domains cut it.
    roles: common.roles ?? (links.length > hops && !laysOutTrees ? 'elected' : 'configured'),
    ...(settleInherited && nsOf(common.settle) >= durationNs && { settle: formatDuration(Math.floor(durationNs / 2)) }),
    nodes: isMapping(nodes) ? completeOverrides(nodes, withWrittenNormals(common, document) as Mapping, names) : nodes,
  });
}
