// Gives a network its shape: the distance between two nodes in the plane follows their distance along the links.
// This is stress layout by stochastic gradient descent, on d3's springs.
import { least, maxIndex, range, shuffler } from 'd3-array';
import { forceLink, forceManyBody, forceSimulation } from 'd3-force';
import type { Pixel } from '../plot/spec.ts';
import { type Graph, neighboursOf } from './graph.ts';

/** Above 280 nodes, not every pair gets a spring: each node is held by its links and by some far-flung nodes. */
const MAX_SPRINGS = 80_000;
/** Spurs are drawn shorter, which leaves the room to the rings. */
const SPUR_LENGTH = 0.45;

/** The length of a link in the shape. */
function lengthsOf(graph: Graph): (a: number, b: number) => number {
  const neighbours = neighboursOf(graph);
  const degrees = neighbours.map((list) => list.length);
  const spurs = new Set(range(degrees.length).filter((node) => degrees[node] === 1));
  // Iteration also visits the entries that it adds.
  for (const node of spurs)
    for (const next of neighbours[node] ?? []) if (--(degrees[next] as number) === 1) spurs.add(next);
  const isInLine = (node: number) => spurs.has(node) && spurs.size < degrees.length;
  return (a, b) => (isInLine(a) || isInLine(b) ? SPUR_LENGTH : 1);
}

/** Springs from each of the far-flung nodes to all others. */
function springsOf(graph: Graph) {
  const [neighbours, lengthOf, count] = [neighboursOf(graph), lengthsOf(graph), graph.names.length];
  const pivots = Math.min(count, Math.ceil(MAX_SPRINGS / count));
  const springs = graph.links.map(([source, target]) => ({ source, target, length: lengthOf(source, target) }));
  const nearest = graph.names.map(() => Infinity);
  for (let pivot = graph.root, done = 0; done < pivots; pivot = maxIndex(nearest), done++) {
    const lengths = new Map([[pivot, 0]]);
    for (const [node, length] of lengths)
      for (const next of neighbours[node] ?? [])
        if (!lengths.has(next)) lengths.set(next, length + lengthOf(node, next));
    for (const [node, before] of nearest.entries()) {
      // Parts that no link joins stand side by side.
      const length = lengths.get(node) ?? Math.sqrt(count);
      if (before > 0 && length > 1) springs.push({ source: pivot, target: node, length });
      nearest[node] = Math.min(before, length);
    }
  }
  return springs;
}

const spanOf = (values: readonly number[]) => Math.max(...values) - Math.min(...values);

/** Turns a shape to lie as flat as it can, from the origin on, with the root towards the top left. */
export function levelled(points: readonly Pixel[], root: number): Pixel[] {
  const along = (angle: number) => points.map(([x, y]) => x * Math.cos(angle) + y * Math.sin(angle));
  const flattest = least(range(0, Math.PI, Math.PI / 180), (angle) => spanOf(along(angle))) ?? 0;
  const [xs = [], ys = []] = [flattest + Math.PI / 2, flattest].map((angle) => {
    const values = along(angle);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const isFlipped = (values[root] ?? 0) > (low + high) / 2;
    return values.map((value) => (isFlipped ? high - value : value - low));
  });
  return xs.map((x, node) => [x, ys[node] ?? 0]);
}

/** Points in link lengths. The same graph and seed give the same shape. */
export function shapeOf(graph: Graph, seed: number): Pixel[] {
  const nodes = graph.names.map(() => ({ x: Number.NaN, y: Number.NaN }));
  const simulation = forceSimulation(nodes).stop().alphaDecay(0).velocityDecay(0.6);
  const random = simulation.randomSource();
  for (let skipped = 0; skipped < seed; skipped++) random();
  const springs = shuffler(random)(springsOf(graph));
  const force = forceLink<(typeof nodes)[number], (typeof springs)[number]>(springs).distance(({ length }) => length);
  simulation.force('stress', force);
  // At first every spring is stiff, which untangles the whole. The long ones then slacken, and the detail settles.
  const [first, last, stages] = [springs.reduce((most, { length }) => Math.max(most, length), 1) ** 2, 0.03, 20];
  for (const stage of range(stages + 1)) {
    const stiffness = first * (last / first) ** (stage / stages);
    force.strength(({ length }) => Math.min(1, stiffness / length ** 2));
    // Nodes that no spring joins, such as the leaves of a large tree, would otherwise fall on one spot.
    if (stage === stages / 2 && nodes.length ** 2 > MAX_SPRINGS)
      simulation.force(
        'spread',
        forceManyBody()
          .strength(-20 / nodes.length)
          .distanceMin(0.1)
          .theta(1.5),
      );
    simulation.tick(4);
  }
  return nodes.map(({ x, y }) => [x, y]);
}
