// Lays out any network for the live page and the report: a chain in rows, a ring on an oval, and anything else by its shape.
import { least, max, range, sum } from 'd3-array';
import { textWidth } from '../plot/labels.ts';
import type { Pixel } from '../plot/spec.ts';
import { fitted } from './fit.ts';
import { type Graph, NAME_FONT, type Placement, type Room } from './graph.ts';
import { type Label, placeLabels, shortened } from './labels.ts';
import { inRows, onOval, walk } from './lines.ts';
import { levelled, shapeOf } from './stress.ts';
import { crossingsOf, untangled } from './untangle.ts';

export interface Layout extends Placement {
  readonly labels: readonly (Label | undefined)[];
}

/** A network of up to this many links is laid out several times, and the clearest picture is kept. */
const MAX_RETRIED_LINKS = 120;
const MAX_NAME_PX = 120;
/** The first keeps rings roundest. The others give names more room. */
const FITS = [
  { stretch: 1.3, higher: 1 },
  { stretch: 1.8, higher: 1 },
  { stretch: 1.8, higher: 1.25 },
];

/** A missing name counts most, then links that cross, then a name across a link or a picture 200 px higher. */
const flawsOf = (graph: Graph, layout: Layout): number =>
  sum(layout.labels, (label) => label?.flaws ?? 5) +
  4 * crossingsOf(graph, layout.points) +
  Math.floor(layout.height / 50) / 4;

/** A shape is the costly part, and does not depend on the room. */
const knownShapes = new WeakMap<Graph['links'], Pixel[][]>();

/** The picture is never wider than the room. The same graph and room give the same picture. */
export function layOut(given: Graph, room: Room): Layout {
  const graph = {
    ...given,
    names: given.names.map((name) => shortened(name, Math.min(MAX_NAME_PX, room.width / 3.5))),
  };
  const count = graph.names.length;
  const nameWidth = max(graph.names, (name) => textWidth(name, NAME_FONT)) ?? 0;
  const named = (placement: Placement): Layout => ({ ...placement, labels: placeLabels(graph, placement) });
  const order = walk(graph);
  if (order) {
    const oval = graph.links.length === count ? named(onOval(order, graph, room, nameWidth)) : undefined;
    const isLegible = oval?.labels.every((label) => label?.flaws === 0) && oval.cell >= room.minCell;
    return oval && isLegible ? oval : named(inRows(order, graph, room, nameWidth));
  }

  const height = Math.max(room.height, (2 * count * room.minCell ** 2) / room.width + 60);
  const isRetried = graph.links.length <= MAX_RETRIED_LINKS;
  const shapes =
    knownShapes.get(graph.links) ??
    (isRetried ? range(4).map((seed) => untangled(graph, shapeOf(graph, seed))) : [shapeOf(graph, 0)]).map((shape) =>
      levelled(shape, graph.root),
    );
  knownShapes.set(graph.links, shapes);
  const margin = Math.max(24, nameWidth / 2 + 12);
  const layouts = (isRetried ? FITS : FITS.slice(1, 2)).flatMap(({ stretch, higher }) =>
    shapes.map((shape) => named(fitted(shape, graph, { ...room, height: higher * height }, margin, stretch))),
  );
  return least(layouts, (layout) => (isRetried ? flawsOf(graph, layout) : 0)) as Layout;
}
