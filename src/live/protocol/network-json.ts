import type { Network, NodeConfig } from '../../scenario/model.ts';

const INFINITE = '$infinite';

/** JSON that keeps the infinities, which a compiled scenario uses for "no limit". */
export const toJson = (value: unknown): string =>
  JSON.stringify(value, (_, item) =>
    item === Infinity || item === -Infinity ? { [INFINITE]: Math.sign(item) } : item,
  );

export const fromJson = <T>(text: string): T =>
  JSON.parse(text, (_, item) => (item?.[INFINITE] ? item[INFINITE] * Infinity : item));

interface PackedNetwork {
  readonly rest: Omit<Network, 'nodes'>;
  readonly values: string[];
  /** For each node and key, an index into `values`. */
  readonly nodes: Record<string, number>[];
}

/** Most settings, and any oscillator trace, are the same for all nodes. Each distinct value is sent and held once. */
export function packNetwork({ nodes, ...rest }: Network): string {
  const indexes = new Map<string, number>();
  const indexOf = (value: unknown) => {
    const text = toJson(value);
    if (!indexes.has(text)) indexes.set(text, indexes.size);
    return indexes.get(text);
  };
  const packed = nodes.map((node) =>
    Object.fromEntries(
      Object.entries(node).flatMap(([key, value]) => (value === undefined ? [] : [[key, indexOf(value)]])),
    ),
  );
  return toJson({ rest, values: [...indexes.keys()], nodes: packed });
}

export function unpackNetwork(text: string): Network {
  const packed = fromJson<PackedNetwork>(text);
  const values = packed.values.map(fromJson);
  const nodes = packed.nodes.map(
    (node) =>
      Object.fromEntries(Object.entries(node).map(([key, index]) => [key, values[index]])) as unknown as NodeConfig,
  );
  return { ...packed.rest, nodes };
}
