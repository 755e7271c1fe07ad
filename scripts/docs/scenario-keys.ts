// The tables of presets and scenario keys, from the JSON Schema that the zod schema gives.
import { stringify } from 'yaml';
import { scenarioJsonSchema } from '../../src/scenario/files/json-schema.ts';
import { presetNames } from '../../src/scenario/files/presets.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { nodeShape } from '../../src/scenario/schema/node.ts';
import * as units from '../../src/scenario/units.ts';
import { code, codes, table } from './markdown.ts';

interface Schema {
  $ref?: string;
  anyOf?: Schema[];
  allOf?: Schema[];
  type?: string | string[];
  enum?: string[];
  pattern?: string;
  minimum?: number;
  maximum?: number;
  items?: Schema | Schema[];
  properties?: Record<string, Schema>;
  description?: string;
  default?: unknown;
}

const root = scenarioJsonSchema() as Record<'properties' | 'definitions', Record<string, Schema>>;
const oscillatorTerm = root.definitions.oscillatorTerm as Schema;

/** The forms that a value may take. An oscillator's terms have a table of their own. */
function formsOf(schema: Schema): Schema[] {
  if (schema.$ref) {
    const target = schema.$ref
      .split('/')
      .slice(1)
      .reduce<Schema>((outer, name) => Object(outer)[name], root);
    return target === oscillatorTerm ? [] : formsOf(target);
  }
  return (schema.anyOf ?? schema.allOf)?.flatMap(formsOf) ?? [schema];
}

const isDistribution = (form: Schema) => form.properties?.uniform !== undefined;

const dimensions = Object.values(units).filter((each): each is units.Dimension => Object.hasOwn(each, 'units'));

/** A quantity's pattern ends with its units. */
const dimensionOf = (pattern: string) =>
  dimensions.find((each) => pattern.replace('[uµμ]s', 'us').includes(`(${Object.keys(each.units).join('|')})`));

function valuesOf(form: Schema): string[] {
  if (form.enum) return form.enum.map(code);
  if (form.type === 'boolean') return ['`true`', '`false`'];
  if (form.type === 'array') return ['a list'];
  if (form.type === 'integer') return [`${form.minimum} to ${form.maximum}`];
  if (form.type === 'number') return ['a number'];
  const dimension = form.pattern && dimensionOf(form.pattern);
  if (dimension) return ['%' in dimension.units ? 'a percentage' : dimension.noun];
  return form.type === 'string' ? ['text'] : [];
}

interface Key {
  path: string;
  schema: Schema;
  /** The values of `type` or `method` with which the key exists. Empty if it exists with all. */
  variants: string[];
}

const isSelector = (name: string) => name === 'type' || name === 'method';

/** The keys inside a value, at every depth. One that several variants share is listed once. */
function keysInside(schema: Schema, path: string): Key[] {
  const forms = formsOf(schema).filter((form) => !isDistribution(form));
  const mappings = forms.flatMap(({ properties }) => (properties ? [properties] : []));
  const namesOf = ({ type, method }: Record<string, Schema>) =>
    formsOf(type ?? method ?? {}).flatMap((form) => form.enum ?? []);
  const keys = new Map<string, Key>();
  for (const mapping of mappings) {
    for (const [name, inner] of Object.entries(mapping)) {
      const identity = JSON.stringify([name, inner]);
      const key = keys.get(identity) ?? { path: path ? `${path}.${name}` : name, schema: inner, variants: [] };
      if (!isSelector(name)) key.variants.push(...namesOf(mapping));
      keys.set(identity, key);
    }
  }
  const names = mappings.flatMap(namesOf);
  const described = [...keys.values()].filter((key) => key.schema.description);
  // Only `type` may lack a description. Its values then share one row.
  const selector = [...keys.values()].find((key) => !key.schema.description);
  return [
    ...(selector ? [{ ...selector, schema: { enum: names, description: 'Selects the other keys.' } }] : []),
    ...described.flatMap((key) => [
      key.variants.length === names.length ? { ...key, variants: [] } : key,
      ...keysInside(key.schema, key.path),
    ]),
    ...forms.flatMap(({ items }) => (items && !Array.isArray(items) ? keysInside(items, `${path}[]`) : [])),
  ];
}

function rowOf({ path, schema, variants }: Key): string[] {
  const forms = formsOf(schema);
  const fallback = stringify(schema.default, { flow: true, lineWidth: 0 })?.trim();
  return [
    code(path),
    [...new Set(forms.flatMap(valuesOf))].join(', ') + (forms.some(isDistribution) ? ' ~' : ''),
    fallback && fallback !== '{}' ? code(fallback) : '',
    `${variants.length > 0 ? `Only for ${codes(variants)}. ` : ''}${schema.description ?? ''}`,
  ];
}

const keyTable = (keys: Key[]) => table(['Key', 'Values', 'Default', 'Meaning'], keys.map(rowOf));

const topLevel = (isWanted: (name: string) => boolean) =>
  keysInside({ properties: root.properties }, '').filter(({ path }) => isWanted(path.replace(/[.[].*/, '')));

const itemOf = (name: string) => formsOf(root.properties[name] as Schema)[0]?.items as Schema;

export const scenarioTables = (): Record<string, string> => ({
  presets: table(
    ['Preset', 'Hops', 'Models'],
    presetNames().map((name) => {
      const { hops, description = '' } = loadScenario(name);
      return [code(name), String(hops), description];
    }),
  ),
  'network-keys': keyTable(
    topLevel((name) => !(name in nodeShape)).filter(({ path }) => !/^(faults|externalPorts)\[/.test(path)),
  ),
  'node-keys': keyTable(topLevel((name) => name in nodeShape)),
  'oscillator-keys': keyTable(keysInside(oscillatorTerm, '')),
  'fault-keys': keyTable(keysInside(itemOf('faults'), '')),
  'external-port-keys': keyTable(keysInside(itemOf('externalPorts'), '')),
});
