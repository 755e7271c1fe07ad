// A resolved scenario copies inherited values into the entries of `nodes`, where a later change no longer reaches
// them. So a folder of results also keeps the scenario as it was written, and a new run starts from that.

import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { unlessRefused } from '../../support/errors.ts';
import { type Layers, layersOf, withFiles } from '../files/layers.ts';
import { LIMITS } from '../limits.ts';
import { namedFault } from '../names.ts';
import { isSixSigmaBound } from '../schema/distribution.ts';
import { isMapping, type Mapping, merge } from '../schema/merge.ts';
import { nodeOverride } from '../schema/node.ts';
import { completeOverrides, namesOf } from '../schema/overrides.ts';
import type { Scenario } from '../schema/scenario.ts';
import { TraceFiles } from '../trace/files.ts';
import { inlineTraces } from '../trace/inline.ts';
import { nsOf } from '../units.ts';
import { mergeLayers, resolve, type ScenarioOverrides } from './resolve.ts';

export const WRITTEN_FILE = 'scenario-as-written.json';

/** The document that each loaded scenario came from. It is kept apart, as a scenario is plain JSON that users hold. */
export const writtenForms = new WeakMap<Scenario, { readonly written: Mapping; readonly files: TraceFiles }>();

const partOf = (value: unknown, key: string | number): unknown => Object(value)[key];

/** Undefined if the layers are not a valid scenario. */
const loadedOrNone = (layers: readonly Mapping[], files: TraceFiles): Scenario | undefined =>
  unlessRefused(() => inlineTraces(resolve(mergeLayers(layers)), files));

/** The document with a copy of each file that it names, so that it runs when they are gone. */
function withCopies(document: Mapping, { copies }: TraceFiles): Mapping {
  const traceFiles: Mapping = {};
  const renamed = withFiles(document, (file) => {
    const copy = copies.get(file);
    if (copy) traceFiles[copy.name] = copy.base64;
    return copy?.name ?? file;
  }) as Mapping;
  return Object.keys(traceFiles).length > 0 ? { ...renamed, traceFiles } : renamed;
}

const outlasts = (settle: unknown, duration: unknown): boolean =>
  typeof settle === 'string' && typeof duration === 'string' && nsOf(settle) >= nsOf(duration);

/** Names from the topology are numbered afresh when that changes, so a fault must keep to its node's name. */
function faultsAsWritten({ faults, nodes, hops }: Scenario, written: Mapping | undefined) {
  const names = namesOf(nodes, hops).map((node, id) =>
    partOf(partOf(written?.nodes, id), 'name') === undefined && Array.isArray(written?.topology) ? node : {},
  );
  return faults.map((fault) => namedFault(fault, names));
}

/**
 * One document that resolves to `scenario`: the one that `loaded` came from, with each key that has changed since, such
 * as a live run's `faults`. Undefined for a scenario that was not loaded from a written one.
 */
export function asWritten(scenario: Scenario, loaded = scenario): Mapping | undefined {
  const { written, files } = writtenForms.get(loaded) ?? {};
  if (!files || files.lacksCopy) return undefined;
  const changed: Mapping = { formatVersion: scenario.formatVersion, name: scenario.name };
  // One key may decide another's default, as `duration` does that of `settle`.
  for (;;) {
    const document = { ...changed, ...written, ...changed };
    // The `settle` that a short run cut down must come back in a longer one.
    if (!('settle' in changed) && outlasts(document.settle, document.duration)) document.inheritsSettle = true;
    const { inheritsSettle, ...keys } = document;
    const resolved = loadedOrNone([keys, inheritsSettle ? { duration: keys.duration } : {}], files);
    if (!resolved) return undefined;
    const key = Object.keys({ ...resolved, ...scenario }).find(
      (each) => !(each in changed) && !isDeepStrictEqual(partOf(resolved, each), partOf(scenario, each)),
    );
    if (key === undefined) return withCopies(document, files);
    changed[key] = key === 'faults' ? faultsAsWritten(scenario, written) : partOf(scenario, key);
  }
}

/** The written scenario beside a summary, if it resolves to the summary's own. An earlier release may have reused the folder. */
export function writtenBeside(summary: string, resolved: Mapping, onNote: (text: string) => void): Layers | undefined {
  const path = join(dirname(summary), WRITTEN_FILE);
  if (!existsSync(path)) return undefined;
  const kept = unlessRefused(() => layersOf(path));
  const loaded = kept && loadedOrNone(kept.layers, new TraceFiles(kept.copies));
  if (loaded && isDeepStrictEqual(loaded, loadedOrNone([resolved], new TraceFiles({})))) return kept;
  onNote(`${path} is not the scenario of ${summary}, so it is not used. To run it, name the file itself`);
  return undefined;
}

/** A resolved scenario without the bounds that it derived for normal distributions, which would clip a changed one. */
export function withoutDerivedBounds(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutDerivedBounds);
  if (!isMapping(value)) return value;
  const isDerived = (key: string) => (key === 'min' || key === 'max') && isSixSigmaBound(value, key);
  const kept = Object.entries(value).filter(([key]) => !isDerived(key));
  return Object.fromEntries(kept.map(([key, inner]) => [key, withoutDerivedBounds(inner)]));
}

/** As little of `own` as gives the same value when it is merged into `inherited`. */
function withoutCopies(inherited: unknown, own: unknown): unknown {
  if (!isMapping(own)) return own;
  const whole = merge(inherited, own);
  let kept = own;
  for (const key of Object.keys(own)) {
    const { [key]: value, ...others } = kept;
    const shorter = [others, { ...kept, [key]: withoutCopies(partOf(inherited, key), value) }];
    kept = shorter.find((each) => isDeepStrictEqual(merge(inherited, each), whole)) ?? kept;
  }
  return kept;
}

/**
 * Where an entry of `nodes` in the first layer repeats a value that it would inherit, the value may be meant or be a
 * copy. This resolves the scenario with all such values left out, and names the keys that then differ from `resolved`.
 */
export function ambiguousKeys(
  [first = {}, ...later]: readonly Mapping[],
  overrides: ScenarioOverrides,
  resolved: Scenario,
): string[] {
  const { nodes, ...common } = mergeLayers([first]).document;
  if (!isMapping(nodes)) return [];
  const shortest: Record<string, Mapping> = {};
  const names = namesOf(resolved.nodes, Math.max(resolved.hops, Number(common.hops ?? LIMITS.hops)));
  unlessRefused(() =>
    completeOverrides(nodes, common, names, (inherited, own, entry, key) => {
      shortest[entry] = { ...shortest[entry], [key]: withoutCopies(inherited, own) };
      return merge(inherited, own);
    }),
  );
  const changed = mergeLayers([{ ...first, nodes: { ...nodes, ...shortest } }, ...later], overrides).document.nodes;
  const keys: string[] = [];
  completeOverrides(Object(changed), resolved, namesOf(resolved.nodes, resolved.hops), (inherited, own, entry, key) => {
    const whole = merge(inherited, own);
    const parsed = nodeOverride.safeParse({ [key]: whole }).data;
    const given = partOf(resolved.nodes[entry], key);
    if (isMapping(own) && !isDeepStrictEqual(partOf(parsed, key), given)) keys.push(`nodes.${entry}.${key}`);
    return whole;
  });
  return keys;
}
