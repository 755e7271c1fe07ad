// Parses --set KEY=VALUE into a change to a scenario.
import { escaped, mismatch, refuse } from '../../support/refusal.ts';
import { parseYaml } from '../files/yaml.ts';
import { LIMITS } from '../limits.ts';
import { isMapping, KIND_KEYS, type Mapping, merge } from '../schema/merge.ts';

interface Setting {
  readonly path: readonly string[];
  readonly value: unknown;
}

const LISTS = ['faults', 'externalPorts'];

function parseSetting(text: string): Setting {
  const [, key = '', value = ''] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  // The two dots of a range, as in nodes.sw-1..6.residence, divide nothing.
  const path = key
    .trim()
    .replace(/\[(\d+)\]/g, '.$1')
    .split(/(?<!\d\.(?=\.\w))\.(?!(?<=\d\.)\.\w)/);
  if (path.includes('') || path.includes('__proto__') || path.length > LIMITS.nesting || value.trim() === '') {
    refuse('--set', mismatch('KEY=VALUE, such as residence=1ms or nodes.17.residence=12ms', text));
  }
  if (path[0] === 'extends') refuse('--set extends', 'give the scenario to start from as the SCENARIO argument');
  return { path, value: parseYaml(value, `--set ${escaped(key)}`) };
}

/**
 * Parses each KEY=VALUE in order, except that a `type` or `method` goes before its siblings, which it would wipe out.
 */
export function parseSettings(texts: readonly string[]): Setting[] {
  const settings: Setting[] = [];
  for (const setting of texts.map(parseSetting)) {
    const parent = setting.path.slice(0, -1);
    const isKind = ({ path }: Setting) => path.length === parent.length + 1 && KIND_KEYS.includes(path.at(-1) ?? '');
    const isSibling = (other: Setting) =>
      other.path.length > parent.length && !isKind(other) && parent.every((key, i) => key === other.path[i]);
    let place = settings.length;
    if (isKind(setting)) {
      const first = settings.findIndex(isSibling);
      const isOverruled = ({ path }: Setting) => path.every((key, i) => key === setting.path[i]);
      if (first >= 0) place = Math.max(first, settings.findLastIndex(isOverruled) + 1);
    }
    settings.splice(place, 0, setting);
  }
  return settings;
}

/** The change that a setting makes to `base`, from `depth` keys down. Lists replace, so a change holds the whole list. */
function changeOf(base: unknown, setting: Setting, depth: number): unknown {
  const { path, value } = setting;
  const key = path[depth];
  if (key === undefined) return value;
  const where = path.slice(0, depth).join('.');
  const items = base === undefined && LISTS.includes(where) ? [] : base;
  if (!Array.isArray(items) || (where === 'topology' && !/^\d+$/.test(key))) {
    return { [key]: changeOf(isMapping(base) ? base[key] : undefined, setting, depth + 1) };
  }
  const index = /^\d+$/.test(key) ? Number(key) : Number.NaN;
  if (!(index <= items.length)) {
    refuse(
      `--set ${path.join('.')}`,
      `${escaped(where)} is a list: ${mismatch(`a position from 0 to ${items.length}`, key)}`,
    );
  }
  const change = changeOf(items[index], setting, depth + 1);
  return items.toSpliced(index, 1, ...(change === null ? [] : [merge(items[index], change)]));
}

export const layerOf = (document: Mapping, setting: Setting): Mapping => changeOf(document, setting, 0) as Mapping;
