// The links of a topology, and the shortest paths over them.
import { refuse } from '../../support/refusal.ts';
import { LIMITS } from '../limits.ts';
import type { DistributionDocument } from '../schema/distribution.ts';
import type { Scenario } from '../schema/scenario.ts';

export interface ListedLink {
  readonly link: readonly [number, number];
  readonly delay?: DistributionDocument;
  readonly asymmetry?: DistributionDocument;
}

/** Where a node is in the tree of shortest paths from the grandmaster. */
export interface TreePosition {
  readonly hop: number;
  /** An index into the links. The grandmaster has none. */
  readonly upstreamLink?: number;
}

export function linksOf({ topology, hops }: Pick<Scenario, 'topology' | 'hops'>): ListedLink[] {
  if (Array.isArray(topology)) return topology.map((item) => (Array.isArray(item) ? { link: item } : item));
  const fanout = typeof topology === 'object' ? topology.fanout : topology === 'tree' ? 2 : 1;
  const links = Array.from({ length: hops }, (_, i): ListedLink => ({ link: [Math.floor(i / fanout), i + 1] }));
  if (topology !== 'ring') return links;
  if (hops < 2) refuse('hops', `expected at least 2 for a ring, which makes 3 nodes, but got ${hops}`);
  return [...links, { link: [hops, 0] }];
}

export const lastNodeOf = (links: readonly ListedLink[]): number =>
  links.reduce((last, { link }) => Math.max(last, ...link), 0);

/** For each node, the indices of its links, in the order of its ports. */
export function linksByNode(links: readonly ListedLink[]): number[][] {
  const byNode = Array.from({ length: lastNodeOf(links) + 1 }, (): number[] => []);
  links.forEach(({ link }, index) => {
    for (const node of link) byNode[node]?.push(index);
  });
  const crowded = byNode.findIndex((indices) => indices.length > LIMITS.portsPerNode);
  if (crowded >= 0) refuse('topology', `node ${crowded} has more than the limit of ${LIMITS.portsPerNode} links`);
  return byNode;
}

export const otherEnd = ([a, b]: readonly [number, number], node: number): number => (a === node ? b : a);

/** Breadth first, so that of two paths of equal length the one whose links are listed first is taken. */
export function reachedFrom(
  links: readonly ListedLink[],
  byNode: readonly number[][],
  root: number,
): Map<number, TreePosition> {
  const positions = new Map<number, TreePosition>([[root, { hop: 0 }]]);
  for (const [node, { hop }] of positions) {
    for (const index of byNode[node] ?? []) {
      const peer = otherEnd((links[index] as ListedLink).link, node);
      if (!positions.has(peer)) positions.set(peer, { hop: hop + 1, upstreamLink: index });
    }
  }
  return positions;
}
