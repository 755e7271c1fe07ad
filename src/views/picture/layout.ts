// Lays out any network for the live page and the report: a chain in rows, and anything else by its shape.
import { least, max, range, sum } from 'd3-array';
import { textWidth } from '../plot/labels.ts';
import type { Pixel } from '../plot/spec.ts';
import { fitted } from './fit.ts';
import { type Graph, NAME_FONT, type Placement, type Room } from './graph.ts';
import { type Label, placeLabels, shortened } from './labels.ts';
import { inRows, walk } from './rows.ts';
import { shapeOf } from './stress.ts';

export interface Layout extends Placement {
  readonly labels: readonly (Label | undefined)[];
}

/** A network of up to this many links is laid out several times, and the clearest picture is kept. */
const MAX_RETRIED_LINKS = 120;
const [MAX_NAME_PX, MAX_OVAL_NODES] = [130, 128];

const sideOf = ([ax, ay]: Pixel, [bx, by]: Pixel, [x, y]: Pixel) => (x - ax) * (by - ay) - (y - ay) * (bx - ax);

function crossingsOf({ routes }: Placement): number {
  const lines = routes as readonly (readonly [Pixel, Pixel])[];
  const parts = ([a, b]: readonly [Pixel, Pixel], [c, d]: readonly [Pixel, Pixel]) =>
    sideOf(a, b, c) * sideOf(a, b, d) < 0;
  return sum(lines, (one) => lines.filter((other) => parts(one, other) && parts(other, one)).length) / 2;
}

/** A missing name counts most, then links that cross, then a name across a link or a picture 100 px higher. */
const flawsOf = (layout: Layout): number =>
  sum(layout.labels, (label) => (label ? Number(label.isCrossed) : 4)) + 2 * crossingsOf(layout) + layout.height / 100;

/** The picture is never wider than the room. The same graph and room give the same picture. */
export function layOut(given: Graph, room: Room): Layout {
  const graph = { ...given, names: given.names.map((name) => shortened(name, Math.min(MAX_NAME_PX, room.width / 4))) };
  const count = graph.names.length;
  const nameWidth = max(graph.names, (name) => textWidth(name, NAME_FONT)) ?? 0;
  const named = (placement: Placement): Layout => ({ ...placement, labels: placeLabels(graph, placement) });
  const order = walk(graph);
  const rows = order && named(inRows(order, graph, room, nameWidth));
  if (rows && (graph.links.length < count || count > MAX_OVAL_NODES)) return rows;

  const height = Math.max(room.height, (2 * count * room.minCell ** 2) / room.width + 60);
  const isRetried = graph.links.length <= MAX_RETRIED_LINKS;
  const layouts = range(isRetried ? 4 : 1).flatMap((seed) => {
    const shape = shapeOf(graph, seed);
    const margin = Math.max(24, nameWidth / 2 + 12);
    return (isRetried ? [1, 1.25] : [1]).map((more) =>
      named(fitted(shape, graph, { ...room, height: more * height }, margin)),
    );
  });
  const best = least(layouts, isRetried ? flawsOf : () => 0) as Layout;
  return rows && best.labels.includes(undefined) ? rows : best;
}
