// Places a ring on an oval, and a chain in rows that run left to right and back. So is a ring with no room for its names.
import type { Pixel } from '../plot/spec.ts';
import { type Graph, neighboursOf, type Placement, type Room } from './graph.ts';

/** Up to this many nodes keep a step with room for a name and for a finger on the link, however narrow the page. */
const [MAX_ROOMY_NODES, ROOMY_STEP, MAX_STEP, MAX_RISE] = [160, 44, 104, 42];

/** The nodes in their order along a chain or a ring, or undefined for any other shape. */
export function walk(graph: Graph): number[] | undefined {
  const neighbours = neighboursOf(graph);
  if (neighbours.some((list) => list.length > 2)) return undefined;
  const end = neighbours[graph.root]?.length === 1 ? graph.root : neighbours.findIndex((list) => list.length === 1);
  const seen = new Set([end < 0 ? graph.root : end]);
  for (const node of seen) {
    const onward = neighbours[node]?.filter((other) => !seen.has(other)) ?? [];
    if (onward.length > 0) seen.add(Math.min(...onward));
  }
  return seen.size === neighbours.length ? [...seen] : undefined;
}

/** An oval, with straight sides where a circle would not fit. The nodes are evenly spaced, clockwise from its end. */
export function onOval(order: readonly number[], { links }: Graph, room: Room, nameWidth: number): Placement {
  const [roomX, roomY] = [room.width - 2 * (nameWidth + 16), room.height - 56];
  const wanted = Math.max(order.length * Math.max(ROOMY_STEP, 0.75 * nameWidth), 440);
  const radius = Math.max(20, Math.min(roomX / 2, roomY / 2, wanted / 2 / Math.PI));
  const arc = Math.PI * radius;
  const straight = Math.max(0, Math.min(Math.max(roomX, roomY) - 2 * radius, wanted / 2 - arc));
  const [half, isUpright] = [arc + straight, roomY > roomX];
  const height = 2 * radius + (isUpright ? straight : 0) + 56;
  const points: Pixel[] = [];
  for (const [index, node] of order.entries()) {
    const along = (2 * half * index) / order.length;
    const side = along < half ? -1 : 1;
    const run = Math.max(0, Math.min(straight, (along % half) - arc / 2));
    const angle = ((along % half) - run) / radius;
    const [x, y] = [side * (straight / 2 - run + radius * Math.cos(angle)), side * radius * Math.sin(angle)];
    points[node] = [room.width / 2 + (isUpright ? -y : x), height / 2 + (isUpright ? x : y)];
  }
  const routes = links.map((ends) => ends.map((node) => points[node] as Pixel));
  return { width: room.width, height, cell: (2 * half) / order.length, points, routes };
}

/** A link from one row to the next goes round the names at their ends, and a ring's closing link round all. */
export function inRows(order: readonly number[], { links }: Graph, room: Room, nameWidth: number): Placement {
  const count = order.length;
  const margin = links.length < count ? 4 : 12;
  const width = room.width - 2 * margin;
  const filling = Math.max(room.minCell, Math.sqrt((width * room.height) / count));
  const wanted = count > MAX_ROOMY_NODES ? filling : Math.max(ROOMY_STEP, nameWidth + 8);
  const rows = Math.ceil(count / Math.max(1, Math.floor(width / wanted)));
  const across = Math.ceil(count / rows);
  const step = Math.min(Math.max(MAX_STEP, wanted), width / across);
  const rise = count > MAX_ROOMY_NODES ? Math.min(MAX_RISE, Math.max(room.minCell, room.height / rows)) : MAX_RISE;
  const [top, right] = [14, margin + across * step];
  const height = top + (rows - 1) * rise + 32;
  const points: Pixel[] = [];
  for (const [index, node] of order.entries()) {
    const row = Math.floor(index / across);
    const column = row % 2 ? across - 1 - (index % across) : index % across;
    points[node] = [margin + (column + 0.5) * step, top + row * rise];
  }
  const routes = links.map((ends) => {
    const [a, b] = ends.map((node) => points[node]) as [Pixel, Pixel];
    const [upper, lower] = a[1] < b[1] || (a[1] === b[1] && a[0] < b[0]) ? [a, b] : [b, a];
    const closes = count > 2 && [order[0], order.at(-1)].every((node) => ends.includes(node as number));
    if (!closes && a[1] === b[1]) return [a, b];
    const side = closes ? 3 : Math.round((upper[1] - top) / rise) % 2 ? margin : right;
    const out = lower[0] + (rows % 2 ? step : -step) / 2;
    const bottom: Pixel[] =
      closes && out > step / 2
        ? [
            [side, height - 3],
            [out, height - 3],
            [out, lower[1]],
          ]
        : [[side, lower[1]]];
    const route: Pixel[] = [upper, [side, upper[1]], ...bottom, lower];
    return upper === a ? route : route.reverse();
  });
  return { width: right + margin, height, cell: Math.min(step, rise), points, routes };
}
