import { refuse } from '../refusal.ts';
import { compile } from './compile.ts';
import { droppedSettings } from './dropped-settings.ts';
import { layersOf } from './files/layers.ts';
import { checkSize } from './files/yaml.ts';
import { isMapping, type Mapping, merge } from './merge.ts';
import { completeOverrides } from './overrides.ts';
import { DEFAULT_PRESET } from './presets.ts';
import { nodeSettings } from './schema/node.ts';
import { parseWith } from './schema/parse.ts';
import { type Scenario, scenarioSchema } from './schema/scenario.ts';
import { layerOf, parseSettings } from './set-option.ts';
import { lastNodeOf, linksOf } from './topology.ts';
import { inlineTraces } from './trace/inline.ts';
import { formatDuration, nsOf } from './units.ts';
import { unreachedNodes } from './unreached-nodes.ts';

export type { Scenario };

/** The command line's flags of the same names. They apply after `set`. */
export interface ScenarioOverrides {
  /** Each is KEY=VALUE, with a dotted key and a YAML value. */
  readonly set?: readonly string[];
  readonly hops?: number;
  readonly seed?: number;
  readonly duration?: string;
  readonly settle?: string;
}

interface Stacked {
  readonly document: Mapping;
  /** The document as it stood after each file. */
  readonly bases: readonly Mapping[];
  /** True when `settle` was chosen without this `duration` in mind. */
  readonly settleInherited: boolean;
}

function stack(source: string | object, overrides: ScenarioOverrides, onNote: (text: string) => void): Stacked {
  const { set = [], hops, seed, duration, settle } = overrides;
  let document: Mapping = nodeSettings.parse({});
  const add = (layer: Mapping): Mapping => {
    const before = document;
    document = merge(document, layer) as Mapping;
    for (const note of droppedSettings(before, document)) onNote(note);
    return layer;
  };
  const bases: Mapping[] = [];
  const files = layersOf(source).map((layer) => {
    // A list of links says how many nodes there are, whatever was inherited.
    if (Array.isArray(layer.topology)) add({ hops: null });
    add(layer);
    bases.push(document);
    return layer;
  });
  const settings = parseSettings(set);
  const changes = settings.map((setting) => add(layerOf(document, setting)));
  const flags: Mapping = Object.assign({}, ...changes, JSON.parse(JSON.stringify({ hops, seed, duration, settle })));
  if (Array.isArray(flags.topology) && !('hops' in flags)) add({ hops: null });
  add({ hops, seed, duration, settle });
  const lastToGive = (key: string) => [...files, flags].findLastIndex((layer) => (layer[key] ?? null) !== null);
  return { document, bases, settleInherited: lastToGive('settle') < lastToGive('duration') };
}

function resolve({ document: { nodes = {}, ...document }, settleInherited }: Stacked): Scenario {
  const common = parseWith(scenarioSchema, document);
  const links = linksOf(common);
  const hops = lastNodeOf(links);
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
    nodes: isMapping(nodes) ? completeOverrides(nodes, common, hops) : nodes,
  });
}

/**
 * Resolves and checks a scenario: a preset's name, the path of a YAML or JSON file or of a run's summary.json, or a
 * document such as `{ extends: 'iec60802', hops: 5 }`. Throws an InputError that names the wrong key.
 * `onNote` is told what was read from each trace's file, and which settings a change of type has dropped.
 * `onWarning` is told of a change that some nodes do not inherit.
 */
export function loadScenario(
  source: string | object = DEFAULT_PRESET,
  overrides: ScenarioOverrides = {},
  onNote: (text: string) => void = () => {},
  onWarning: (text: string) => void = onNote,
): Scenario {
  const stacked = stack(source, overrides, onNote);
  const resolved = resolve(stacked);
  const nodes = Object.entries(resolved.nodes).map(
    ([key, own]) => [key, inlineTraces(own, onNote, `nodes.${key}.`)] as const,
  );
  const scenario = { ...inlineTraces(resolved, onNote), nodes: Object.fromEntries(nodes) };
  checkSize(scenario, 'scenario');
  compile(scenario);
  const changed = { ...resolved, nodes: stacked.document.nodes };
  for (const text of new Set(stacked.bases.flatMap((base) => unreachedNodes(base, changed, resolved.hops))))
    onWarning(text);
  return scenario;
}
