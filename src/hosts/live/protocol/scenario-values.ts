// A compiled scenario as protobuf values. What several nodes share is sent once.
import type { Network } from '../../../scenario/model.ts';
import { schemaOf } from './schema.ts';

/** A part of a compiled scenario. One with no field set stands for undefined. */
export interface Value {
  readonly number?: number;
  readonly text?: string;
  readonly flag?: boolean;
  readonly list?: { readonly items?: readonly Value[]; readonly numbers?: readonly number[] };
  readonly record?: { readonly keys?: readonly string[]; readonly values?: readonly Value[] };
}

export interface PackedNetwork {
  readonly rest: Value;
  readonly nodeKeys: readonly string[];
  readonly nodeValues: readonly Value[];
  readonly choices: readonly number[];
}

const valueSchema = schemaOf<Value>('Value');

export function toValue(data: unknown): Value {
  if (typeof data === 'number') return { number: data };
  if (typeof data === 'string') return { text: data };
  if (typeof data === 'boolean') return { flag: data };
  if (Array.isArray(data)) {
    return { list: data.every((item) => typeof item === 'number') ? { numbers: data } : { items: data.map(toValue) } };
  }
  if (!data) return {};
  return { record: { keys: Object.keys(data), values: Object.values(data).map(toValue) } };
}

const recordOf = (keys: readonly string[], values: readonly unknown[]) =>
  Object.fromEntries(keys.map((key, index) => [key, values[index]]).filter(([, value]) => value !== undefined));

export function fromValue<T>({ number, text, flag, list, record }: Value): T {
  if (record) return recordOf(record.keys ?? [], record.values?.map(fromValue) ?? []);
  return (list ? (list.numbers ?? list.items?.map(fromValue) ?? []) : (number ?? text ?? flag)) as T;
}

export function packNetwork({ nodes, ...rest }: Network): PackedNetwork {
  const nodeKeys = [...new Set(nodes.flatMap(Object.keys))];
  const nodeValues: Value[] = [];
  const indexes = new Map<string, number>();
  const indexOf = (data: unknown): number => {
    const value = toValue(data);
    const encoded = Buffer.from(valueSchema.encode(value)).toString('latin1');
    const index = indexes.get(encoded) ?? nodeValues.push(value) - 1;
    indexes.set(encoded, index);
    return index;
  };
  const choices = nodes.flatMap((node) => nodeKeys.map((key) => indexOf(Reflect.get(node, key))));
  return { rest: toValue(rest), nodeKeys, nodeValues, choices };
}

export function unpackNetwork({ rest, nodeKeys, nodeValues, choices }: PackedNetwork): Network {
  const values = nodeValues.map(fromValue);
  const chosen = choices.map((index) => values[index]);
  const { length } = nodeKeys;
  const nodes = Array.from({ length: choices.length / length }, (_, node) =>
    recordOf(nodeKeys, chosen.slice(node * length, (node + 1) * length)),
  );
  return { ...fromValue<Network>(rest), nodes };
}
