// Counts the links that cross, and mends the commonest cause in a plant: devices cabled to two neighbouring switches.
import { least, sum } from 'd3-array';
import type { Pixel } from '../plot/spec.ts';
import { type Graph, neighboursOf } from './graph.ts';

type Line = readonly [Pixel, Pixel];

const sideOf = ([[ax, ay], [bx, by]]: Line, [x, y]: Pixel) => (x - ax) * (by - ay) - (y - ay) * (bx - ax);
const parts = (line: Line, [a, b]: Line) => sideOf(line, a) * sideOf(line, b) < 0;

export function crossingsOf({ links }: Graph, points: readonly Pixel[]): number {
  const lines = links.map(([a, b]) => [points[a], points[b]] as Line);
  return sum(lines, (one) => lines.filter((other) => parts(one, other) && parts(other, one)).length) / 2;
}

/**
 * Stress throws the third ring on one link across the other two. Where it saves a crossing, a short line of nodes
 * between two junctions is laid as an arc beside the straight line between them, and they move apart.
 */
export function untangled(graph: Graph, shape: readonly Pixel[]): readonly Pixel[] {
  const neighbours = neighboursOf(graph);
  let best = shape;
  for (const [from, firsts] of neighbours.entries()) {
    for (const first of firsts.length > 2 ? firsts : []) {
      const line = [from, first];
      for (let ahead = neighbours[first]; ahead?.length === 2; ahead = neighbours[line.at(-1) as number])
        line.push(ahead.find((node) => node !== line.at(-2)) ?? from);
      const to = line.at(-1) as number;
      if (to <= from || line.length < 3 || line.length > 5 || neighbours[to]?.length === 1) continue;
      const [[ax, ay], [bx, by]] = [best[from], best[to]] as Line;
      const arcs = [0.6, -0.6].map((bulge) =>
        best.map((point, node): Pixel => {
          const [outX, outY] = [-bulge * (by - ay), bulge * (bx - ax)];
          if (!line.includes(node)) {
            // All that lies on the arc's side makes way for it.
            const isAhead = (point[0] - ax) * outX + (point[1] - ay) * outY > 0;
            return isAhead ? [point[0] + outX, point[1] + outY] : point;
          }
          const angle = (Math.PI * line.indexOf(node)) / (line.length - 1);
          const [along, aside] = [0.5 - 0.7 * Math.cos(angle), Math.sin(angle)];
          return [ax + along * (bx - ax) + aside * outX, ay + along * (by - ay) + aside * outY];
        }),
      );
      best = least([best, ...arcs], (points) => crossingsOf(graph, points)) ?? best;
    }
  }
  return best;
}
