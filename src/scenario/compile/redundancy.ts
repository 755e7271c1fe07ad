// Two trees, from a primary and a standby grandmaster, whose paths to a node share only what the cabling forces them to.
// The nodes are put in an order in which each has a neighbour before it and one after it: an st-numbering, built from
// ears as in RFC 7811. One tree only climbs that order and the other only descends it, so their paths cannot meet.
import { type ListedLink, otherEnd, type TreePosition } from './topology.ts';

type LinksByNode = readonly (readonly number[])[];

/** For each of the two domains and each node, the links on which the node may send that domain on. */
export function redundantLinks(
  links: readonly ListedLink[],
  byNode: LinksByNode,
  primary: number,
  standby: number,
): number[][][] {
  const peerOf = (node: number, link: number) => otherEnd((links[link] as ListedLink).link, node);
  const order = [primary, standby];
  const placed = new Set(order);
  /** A loop that hangs on one node has that node at both ends of its order, so its last link runs against the order. */
  const reversed = new Set<number>();
  /** Links that are the only way on, and so carry both domains. */
  const bridges = new Set<number>();

  /** The shortest path over new nodes from `start` to another placed node, or else back to `start`, or else one link. */
  function earFrom(start: number, first: number) {
    const paths = new Map<number, number | undefined>([[peerOf(start, first), undefined]]);
    const pathTo = (node: number | undefined) => {
      const path: number[] = [];
      for (let at = node; at !== undefined; at = paths.get(at)) path.push(at);
      return path.reverse();
    };
    let back = { node: peerOf(start, first), link: first };
    for (const [node] of paths) {
      for (const link of byNode[node] ?? []) {
        const peer = peerOf(node, link);
        if (peer === start && back.link === first) back = { node, link };
        else if (peer !== start && placed.has(peer)) return { path: pathTo(node), end: peer };
        else if (peer !== start && !paths.has(peer)) paths.set(peer, node);
      }
    }
    (back.link === first ? bridges : reversed).add(back.link);
    return { path: pathTo(back.node), end: start };
  }

  // A Set's iterator also visits what is added meanwhile. Short ears near the grandmasters keep the paths short.
  for (const start of placed) {
    for (const link of byNode[start] ?? []) {
      if (placed.has(peerOf(start, link))) continue;
      const { path, end } = earFrom(start, link);
      const [from, to] = [order.indexOf(start), order.indexOf(end)];
      order.splice(Math.min(from, to) + 1, 0, ...(from > to ? path.toReversed() : path));
      for (const node of path) placed.add(node);
    }
  }
  const ranks = new Map(order.map((node, rank) => [node, rank]));
  const climbs = (node: number, link: number) =>
    (ranks.get(peerOf(node, link)) ?? 0) > (ranks.get(node) ?? 0) !== reversed.has(link);
  return [true, false].map((up) =>
    byNode.map((own, node) => own.filter((link) => climbs(node, link) === up || bridges.has(link))),
  );
}

/** The links and nodes whose failure takes a tree from a node. Links count from 0, and nodes down from -1. */
export function pathIn(links: readonly ListedLink[], tree: readonly TreePosition[], node: number): number[] {
  const parts: number[] = [];
  for (let link = tree[node]?.upstreamLink; link !== undefined; link = tree[node]?.upstreamLink) {
    node = otherEnd((links[link] as ListedLink).link, node);
    parts.push(link, -1 - node);
  }
  return parts;
}

/** How many single failures break both paths. */
export function sharedCount(one: readonly number[], other: readonly number[]): number {
  const parts = new Set(one);
  return other.filter((part) => parts.has(part)).length;
}
