// Places a network's nodes in a picture: a chain in rows, a small ring as a loop, and anything else in layers.

import type { NetworkInfo } from '../../../hosts/live/state/status.ts';
import type { Pixel } from '../../plot/spec.ts';

/** Where the nodes and links are drawn, in pixels. */
export interface NetworkLayout {
  readonly width: number;
  readonly height: number;
  /** The room that each node has. */
  readonly cell: number;
  readonly points: readonly Pixel[];
  /** For each link, the corners that it turns between its first node and its second. */
  readonly corners: ReadonlyMap<number, readonly Pixel[]>;
}

type Graph = Pick<NetworkInfo, 'nodes' | 'links'>;

const [MIN_CELL, MAX_CELL] = [16, 52];
/** Nodes get smaller as they get many, so that a long chain stays about this high. */
const CHAIN_HEIGHT = 230;
/** But up to this many keep a cell with room for a number and for a finger on the link, however narrow the page. */
const [MAX_ROOMY_NODES, ROOMY_CELL] = [128, 43];
const MAX_LOOP_NODES = 40;
const clampCell = (cell: number) => Math.max(MIN_CELL, Math.min(MAX_CELL, cell));

function neighboursOf({ nodes, links }: Graph): number[][] {
  const neighbours = nodes.map((): number[] => []);
  for (const [a, b] of links) {
    neighbours[a]?.push(b);
    neighbours[b]?.push(a);
  }
  return neighbours.map((list) => list.sort((a, b) => a - b));
}

/** The nodes in their order along a chain or a ring, or undefined for any other shape. */
function walk(neighbours: number[][], root: number): number[] | undefined {
  if (neighbours.some((list) => list.length > 2)) return undefined;
  const end = neighbours[root]?.length === 1 ? root : neighbours.findIndex((list) => list.length === 1);
  const seen = new Set([end < 0 ? root : end]);
  for (const node of seen) {
    const next = neighbours[node]?.find((other) => !seen.has(other));
    if (next !== undefined) seen.add(next);
  }
  return seen.size === neighbours.length ? [...seen] : undefined;
}

function place(order: number[], pointAt: (index: number) => Pixel): Pixel[] {
  const points: Pixel[] = [];
  for (const [index, node] of order.entries()) points[node] = pointAt(index);
  return points;
}

/** Rows that run left to right and back. A ring's closing link goes round the outside. */
function snake(order: number[], { links }: Graph, width: number): NetworkLayout {
  const wanted = Math.max(
    Math.sqrt((width * CHAIN_HEIGHT) / order.length),
    order.length <= MAX_ROOMY_NODES ? ROOMY_CELL : 0,
  );
  const fit = Math.max(2, Math.floor(width / clampCell(wanted)) - 1);
  const columns = Math.ceil(order.length / Math.ceil(order.length / fit));
  const step = Math.min(2 * MAX_CELL, width / (columns + 0.5));
  const cell = clampCell(Math.min(step, width / fit));
  const points = place(order, (index) => {
    const row = Math.floor(index / columns);
    const column = row % 2 ? columns - 1 - (index % columns) : index % columns;
    return [(column + 0.75) * step, (row + 0.45) * cell];
  });
  const [first, last] = [order[0] ?? 0, order.at(-1) ?? 0];
  const closing = order.length > 2 ? links.findIndex((link) => link.includes(first) && link.includes(last)) : -1;
  const [x, y] = points[last] ?? [0, 0];
  const below = y + Math.max(0.7 * cell, Math.min(cell, 27));
  const round: Pixel[] = [
    [x, below],
    [2, below],
    [2, 0.45 * cell],
  ];
  const corners = new Map(closing < 0 ? [] : [[closing, links[closing]?.[0] === last ? round : round.toReversed()]]);
  return { width: (columns + 0.5) * step, height: below + (closing < 0 ? 0 : 8), cell, points, corners };
}

/** An oval with straight sides, on which the nodes are evenly spaced, with the first at its left end. */
function loop(order: number[], available: number): NetworkLayout {
  const radius = Math.min(80, available / 2 - MAX_CELL);
  const arc = Math.PI * radius;
  const straight = Math.max(0, Math.min(available - 2 * radius - 2 * MAX_CELL, order.length * MAX_CELL - arc));
  const half = arc + straight;
  const [centreX, centreY] = [straight / 2 + radius + MAX_CELL, radius + 22];
  const points = place(order, (index) => {
    const along = (2 * half * index) / order.length;
    const side = along < half ? -1 : 1;
    const run = Math.max(0, Math.min(straight, (along % half) - arc / 2));
    const angle = ((along % half) - run) / radius;
    return [
      centreX + side * (straight / 2 - run + radius * Math.cos(angle)),
      centreY + side * radius * Math.sin(angle),
    ];
  });
  return {
    width: 2 * centreX,
    height: 2 * centreY + 10,
    cell: clampCell((2 * half) / order.length),
    points,
    corners: new Map(),
  };
}

/** Depth and position across it, in a tree of shortest paths. Each parent stands in the middle of its children. */
function rank(neighbours: number[][], root: number): { depths: number[]; places: number[]; breadth: number } {
  const depths: number[] = [];
  const places: number[] = [];
  const children = neighbours.map((): number[] => []);
  let breadth = 0;
  for (const start of [root, ...neighbours.keys()]) {
    if (depths[start] !== undefined) continue;
    depths[start] = 0;
    const queue = [start];
    for (const node of queue) {
      for (const next of neighbours[node] ?? []) {
        if (depths[next] !== undefined) continue;
        depths[next] = (depths[node] ?? 0) + 1;
        children[node]?.push(next);
        queue.push(next);
      }
    }
    for (const stack = [start]; stack.length > 0; ) {
      const node = stack.pop() ?? 0;
      if (children[node]?.length === 0) places[node] = breadth++;
      stack.push(...(children[node] ?? []).toReversed());
    }
    for (const node of queue.toReversed()) {
      const below = (children[node] ?? []).map((child) => places[child] ?? 0);
      places[node] ??= ((below[0] ?? 0) + (below.at(-1) ?? 0)) / 2;
    }
  }
  return { depths, places, breadth };
}

/** Layers by distance from the grandmaster, with the longer side across the page. */
function layers(neighbours: number[][], root: number, { links }: Graph, width: number): NetworkLayout {
  const { depths, places, breadth } = rank(neighbours, root);
  const depthCount = Math.max(...depths) + 1;
  const [xs, ys] = breadth > depthCount ? [places, depths] : [depths, places];
  const [columns, rows] = [Math.max(breadth, depthCount), Math.min(breadth, depthCount)];
  const step = Math.max(MIN_CELL, Math.min(3 * MAX_CELL, width / (columns + 0.5)));
  const rise = clampCell((2 * CHAIN_HEIGHT) / (rows + 0.5));
  const points = xs.map((x, node): Pixel => [(x + 0.75) * step, ((ys[node] ?? 0) + 0.7) * rise]);
  const corners = new Map<number, Pixel[]>();
  for (const [index, [a, b]] of links.entries()) {
    // A link within a layer bows out, or it would run through the nodes between its ends.
    if (depths[a] !== depths[b] || Math.abs((places[a] ?? 0) - (places[b] ?? 0)) <= 1) continue;
    const [[ax, ay], [bx, by]] = [points[a] ?? [0, 0], points[b] ?? [0, 0]];
    corners.set(index, [xs === places ? [(ax + bx) / 2, ay + 0.6 * rise] : [ax + 0.4 * step, (ay + by) / 2]]);
  }
  return {
    width: (columns + 0.5) * step,
    height: (rows + 0.5) * rise + 4,
    cell: Math.min(step, rise),
    points,
    corners,
  };
}

/** Places any network in a picture of this width. Only a network too broad for it gives a wider one. */
export function layOut(graph: Graph, width: number): NetworkLayout {
  const neighbours = neighboursOf(graph);
  const root = Math.max(
    0,
    graph.nodes.findIndex(({ hop }) => hop === 0),
  );
  const order = walk(neighbours, root);
  if (!order) return layers(neighbours, root, graph, width);
  const isRing = order.length > 2 && graph.links.length === order.length;
  const oval = isRing && order.length <= MAX_LOOP_NODES ? loop(order, width) : undefined;
  return oval && oval.cell >= ROOMY_CELL ? oval : snake(order, graph, width);
}

/** The points that each link passes, from its first node to its second. */
export const routesOf = ({ points, corners }: NetworkLayout, { links }: Graph): Pixel[][] =>
  links.map(([a, b], index) => [points[a], ...(corners.get(index) ?? []), points[b]] as Pixel[]);
