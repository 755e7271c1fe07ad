// Generates the JSON Schema of scenario files, for completion and checks in editors.
import * as z from 'zod';
import { isMapping, type Mapping } from '../schema/merge.ts';
import { scenarioSchema } from '../schema/scenario.ts';
import { STACK_TYPE } from '../schema/stack.ts';
import { writtenTopology } from '../schema/topology.ts';
import { presetNames } from './presets.ts';

/** What the loader accepts in a looser form than it resolves to. */
const LOOSER: Record<string, Mapping> = {
  node: { type: 'string' },
  probability: { type: 'string', pattern: '^[0-9.eE+-]+\\s*%$' },
  messageTypes: { $ref: '#/definitions/messageTypes/anyOf/0/items' },
  stack: { type: 'string', pattern: STACK_TYPE.source },
};

/** A file holds changes to what it extends: outside a list, any key may be left out, or be null. */
function asChanges(schema: unknown, inList: boolean): unknown {
  if (Array.isArray(schema)) return schema.map((item) => asChanges(item, inList));
  if (!isMapping(schema)) return schema;
  const nullable = (inner: unknown) => {
    const { description, default: fallback, anyOf, ...rest } = asChanges(inner, inList) as Mapping;
    return { description, default: fallback, anyOf: [...((anyOf as unknown[]) ?? [rest]), { type: 'null' }] };
  };
  const entries = Object.entries(schema).flatMap(([key, value]): [string, unknown][] => {
    if (key === 'required') return inList ? [[key, value]] : [];
    if (key === 'default') return [[key, value]];
    if (key === 'additionalProperties' && isMapping(value)) return [[key, nullable(value)]];
    if (key === 'properties' && isMapping(value)) {
      const each = (inner: unknown) => (inList ? asChanges(inner, true) : nullable(inner));
      return [[key, Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, each(inner)]))]];
    }
    return [[key === 'oneOf' ? 'anyOf' : key, asChanges(value, inList || key === 'items')]];
  });
  const result = Object.fromEntries(entries);
  // Zero needs no unit.
  return /\\s\*\(/.test(String(schema.pattern))
    ? { ...result, type: ['string', 'number'], minimum: 0, maximum: 0 }
    : result;
}

/** The loader also checks ranges and combinations, which a JSON Schema cannot. */
export function scenarioJsonSchema(): Mapping {
  const generated = z.toJSONSchema(scenarioSchema.extend({ topology: writtenTopology }), {
    target: 'draft-7',
    io: 'input',
  });
  const schema = asChanges(generated, false) as Mapping & Record<'definitions' | 'properties', Record<string, Mapping>>;
  for (const [name, looser] of Object.entries(LOOSER)) {
    schema.definitions[name] = { anyOf: [schema.definitions[name], looser] };
  }
  // One pattern may stand for all the nodes to compare.
  Object(schema.properties.comparedNodes?.anyOf)[0].minItems = 1;
  schema.properties.extends = { ...schema.properties.extends, examples: presetNames() };
  return JSON.parse(JSON.stringify({ title: 'ptpemu scenario', ...schema }));
}
