import type { NetworkInfo, NodeStatus } from '../state/api-types.ts';

/** The neighbour that each node's Syncs come from. A switch reports none, so the path is traced back through it. */
export function upstreamsOf({ nodes: places, links }: NetworkInfo, nodes: readonly NodeStatus[]): Map<number, number> {
  const upstreams = new Map(nodes.flatMap(({ node, upstream }) => (upstream === undefined ? [] : [[node, upstream]])));
  // Iteration also visits the entries that it adds.
  for (const node of upstreams.values()) {
    if (nodes[node]?.state !== 'switch') continue;
    const neighbours = links.filter((link) => link.includes(node)).flat();
    const nearer = neighbours.find((other) => places[other]?.hop === (places[node]?.hop ?? 0) - 1);
    if (nearer !== undefined) upstreams.set(node, nearer);
  }
  return upstreams;
}
