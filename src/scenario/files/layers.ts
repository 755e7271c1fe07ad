// Finds and reads a scenario and the files that it extends.
import { existsSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, parse, resolve } from 'node:path';
import { escaped, mismatch, refuse, suggestion } from '../../support/refusal.ts';
import { FORMAT_VERSION, LIMITS } from '../limits.ts';
import { isMapping, type Mapping } from '../schema/merge.ts';
import type { Copies } from '../trace/files.ts';
import { presetNames, presetPath } from './presets.ts';
import { findConfig, isConfigName, scenarioOfConfig, withConfigs } from './stack-configs.ts';
import { readTextFile } from './text-file.ts';
import { checkSize, parseYaml } from './yaml.ts';

const within = (dir: string, path: string): string => (isAbsolute(path) ? path : join(dir, path));

/** A document with each trace's `file` replaced. */
export function withFiles(value: unknown, replace: (file: string) => string): unknown {
  if (Array.isArray(value)) return value.map((item) => withFiles(item, replace));
  if (!isMapping(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [
      key,
      key === 'file' && typeof inner === 'string' ? replace(inner) : withFiles(inner, replace),
    ]),
  );
}

function locate(name: string, dir: string, key: string): string {
  const presets = presetNames();
  if (presets.includes(name)) return presetPath(name);
  const path = (isConfigName(name) && findConfig(name, dir)) || within(dir, name);
  if (name !== '' && existsSync(path)) return statSync(path).isDirectory() ? join(path, 'summary.json') : path;
  const hint = suggestion(name, presets) || '. "ptpemu scenarios" lists the presets';
  return refuse(key, mismatch("a preset's name or a file that exists", name) + hint);
}

function checkVersion({ formatVersion }: Mapping, source: string): void {
  if (typeof formatVersion !== 'number' || formatVersion <= FORMAT_VERSION) return;
  refuse(source, `formatVersion is ${formatVersion}, but this ptpemu reads up to ${FORMAT_VERSION}. Upgrade ptpemu`);
}

/** The documents that make up a scenario, the most basic first. */
export interface Layers {
  readonly layers: readonly Mapping[];
  /** Of the traces' files, which a scenario as written holds. */
  readonly copies: Copies;
  /** The name of the summary that the first layer was taken from, if it was. */
  readonly summary?: string;
}

const NO_SINGLE_SCENARIO =
  'these are the results of a sweep or a search, which has no single scenario to run. Give the scenario that it ' +
  'started from, with --sweep or --find to repeat it, or with --set for one of its points';

/** A summary of results stands for the scenario in it. */
function scenarioIn(document: unknown, source: string): Mapping {
  if (!isMapping(document))
    refuse(source, mismatch('keys and their values, such as "hops: 10"', document ?? undefined));
  checkVersion(document, source);
  if ('formatVersion' in document && 'points' in document) refuse(source, NO_SINGLE_SCENARIO);
  return 'formatVersion' in document && isMapping(document.scenario) ? scenarioIn(document.scenario, source) : document;
}

function withBases(given: unknown, own: Mapping, dir: string, source: string, through: readonly string[]): Layers {
  const document = scenarioIn(given, source);
  const { extends: base, $schema: _, traceFiles = {}, inheritsSettle, ...keys } = { ...own, ...document };
  if (!isMapping(traceFiles) || Object.values(traceFiles).some((copy) => typeof copy !== 'string'))
    refuse(`${source}: traceFiles`, 'expected the copies of files that a run kept, by their names');
  const copies = traceFiles as Copies;
  // A trace's `file` is relative to the scenario file that names it, whichever file extends that one.
  const layer = withFiles(withConfigs(keys, dir), (file) =>
    Object.hasOwn(copies, file) ? file : within(dir, file),
  ) as Mapping;
  // A `settle` gives way only to the shorter `duration` of a later layer.
  const layers = inheritsSettle === true ? [layer, { duration: layer.duration }] : [layer];
  if (base === undefined || base === null) return { layers, copies, ...(document !== given && { summary: source }) };
  if (typeof base !== 'string') refuse(`${source}: extends`, mismatch("a preset's name or a file", base));
  const bases = layersOfFile(locate(base, dir, `${source}: extends`), through);
  return { ...bases, layers: [...bases.layers, ...layers], copies: { ...bases.copies, ...copies } };
}

function layersOfFile(path: string, through: readonly string[]): Layers {
  const chain = [...through, path];
  if (through.some((earlier) => resolve(earlier) === resolve(path))) {
    refuse('extends', `these files form a cycle: ${escaped(chain.join(' -> '))}`);
  }
  if (chain.length > LIMITS.extendsDepth)
    refuse('extends', `more than the limit of ${LIMITS.extendsDepth} files in a row`);
  // A name and a description belong to one file, so they are not inherited.
  const own = { name: parse(path).name.slice(0, 200), description: null };
  const document = isConfigName(path) ? scenarioOfConfig(path) : parseYaml(readTextFile(path), path);
  return withBases(document, own, dirname(path), path, chain);
}

export function layersOf(source: string | object): Layers {
  if (typeof source === 'string') return layersOfFile(locate(source, '.', 'scenario'), []);
  checkSize(source, 'scenario');
  return withBases(source, {}, '.', 'scenario', []);
}
