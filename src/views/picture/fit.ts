// Fits a network's shape into a box, and moves nodes off one another and off the links that pass them.
import { max } from 'd3-array';
import { forceCollide, forceSimulation, forceX, forceY } from 'd3-force';
import type { Pixel } from '../plot/spec.ts';
import type { Graph, Placement, Room } from './graph.ts';

const [LINK_PX, MAX_CELL, MARGIN_Y] = [90, 27, 26];
/** Keeping every node off every link takes their product in steps, at each tick. */
const MAX_CLEARED_PAIRS = 40_000;

type Body = { x: number; y: number; vx: number; vy: number; readonly home: Pixel };

const sizeOf = (shape: readonly Pixel[]): Pixel => [max(shape, ([x]) => x) || 1e-6, max(shape, ([, y]) => y) || 1e-6];

/** Bends a long, thin shape into rows, so that a line of switches with their devices fills a box as a chain does. */
function folded(shape: readonly Pixel[], aspect: number): readonly Pixel[] {
  const [length, breadth] = sizeOf(shape);
  const pitch = breadth + 1.5;
  const rows = Math.round(Math.sqrt(length / pitch / aspect) + 0.2);
  if (rows < 2 || length < 20) return shape;
  const turn = (Math.PI * pitch) / 2;
  const period = (length + turn) / rows;
  const straight = period - turn;
  return shape.map(([along, across]) => {
    const row = Math.floor(along / period);
    const angle = (Math.max(0, (along % period) - straight) / turn) * Math.PI;
    const radius = pitch / 2 + (row % 2 ? 1 : -1) * (across - breadth / 2);
    const x = Math.min(straight, along % period) + radius * Math.sin(angle);
    const left = rows > 2 ? pitch / 2 + breadth / 2 : 0;
    return [left + (row % 2 ? straight - x : x), breadth / 2 + (row + 0.5) * pitch - radius * Math.cos(angle)];
  });
}

function pushOffLinks(bodies: readonly Body[], { links }: Graph, clearance: number): void {
  for (const [from, to] of links) {
    const [a, b] = [bodies[from], bodies[to]] as [Body, Body];
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const length = Math.hypot(dx, dy);
    for (const body of bodies) {
      const along = ((body.x - a.x) * dx + (body.y - a.y) * dy) / length ** 2;
      const aside = ((body.y - a.y) * dx - (body.x - a.x) * dy) / length;
      if (!(along > 0.05 && along < 0.95 && Math.abs(aside) < clearance)) continue;
      const push = ((aside < 0 ? -clearance : clearance) - aside) / length / 4;
      for (const [moved, share] of [
        [body, 1],
        [a, along - 1],
        [b, -along],
      ] as const) {
        moved.vx -= dy * push * share;
        moved.vy += dx * push * share;
      }
    }
  }
}

/**
 * The shape's longer side lies along the box's. `marginX` is left for the names at either side. One axis is scaled up to
 * `stretch` times as much as the other.
 */
export function fitted(flat: readonly Pixel[], graph: Graph, room: Room, marginX: number, stretch: number): Placement {
  const [roomX, roomY] = [room.width - 2 * marginX, room.height - 2 * MARGIN_Y];
  const bent = folded(flat, Math.max(roomX / roomY, roomY / roomX));
  const shape = roomY > roomX ? bent.map(([x, y]): Pixel => [y, x]) : bent;
  const [sizeX, sizeY] = sizeOf(shape);
  // A few nodes would look lost in a whole box.
  const longest = Math.max(LINK_PX, MAX_CELL * Math.sqrt(shape.length));
  const [mostX, mostY] = [Math.min(longest, roomX / sizeX), Math.min(longest, roomY / sizeY)];
  const [scaleX, scaleY] = [Math.min(mostX, stretch * mostY), Math.min(mostY, stretch * mostX)];
  const bodies = shape.map(([x, y]): Body => {
    const home: Pixel = [(x - sizeX / 2) * scaleX, (y - sizeY / 2) * scaleY];
    return { x: home[0], y: home[1], vx: 0, vy: 0, home };
  });
  const spacing = Math.min(Math.sqrt(scaleX * scaleY), Math.sqrt((roomX * roomY) / bodies.length));
  const cell = Math.min(MAX_CELL, Math.max(room.minCell, 0.85 * spacing));
  const simulation = forceSimulation(bodies)
    .stop()
    .force('x', forceX<Body>(({ home }) => home[0]).strength(0.1))
    .force('y', forceY<Body>(({ home }) => home[1]).strength(0.1))
    .force('apart', forceCollide(0.4 * cell));
  if (bodies.length * graph.links.length <= MAX_CLEARED_PAIRS)
    simulation.force('clear', () => pushOffLinks(bodies, graph, 0.75 * cell));
  for (let ticks = 40; ticks > 0; ticks--) {
    simulation.tick();
    for (const body of bodies) {
      body.x = Math.max(-roomX / 2, Math.min(roomX / 2, body.x));
      body.y = Math.max(-roomY / 2, Math.min(roomY / 2, body.y));
    }
  }
  const top = Math.min(...bodies.map(({ y }) => y)) - MARGIN_Y;
  const points = bodies.map(({ x, y }): Pixel => [x + room.width / 2, y - top]);
  const routes = graph.links.map((ends) => ends.map((node) => points[node] as Pixel));
  return { width: room.width, height: sizeOf(points)[1] + MARGIN_Y, cell, points, routes };
}
