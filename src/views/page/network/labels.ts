// Places the nodes' names in the picture of the network.
import { clipped, type Font, textWidth } from '../../plot/labels.ts';
import type { Pixel } from '../../plot/spec.ts';
import type { NetworkLayout } from './layout.ts';

export interface Label {
  readonly text: string;
  /** Of its centre. */
  readonly at: Pixel;
}

type Box = readonly [left: number, top: number, right: number, bottom: number];

/** Nodes with less room than this have no labels. */
const MIN_LABELLED_CELL = 32;
const [MAX_WIDTH_PX, HALF_HEIGHT_PX, NODE_RADIUS_PX] = [60, 6, 11];
/** A chosen node's label is bold, and must fit too. */
const FONT: Font = [10, 700];

/** The ways from a node to its label, the best first. */
const SIDES: readonly Pixel[] = [
  [0, 1],
  [1, 0],
  [-1, 0],
  [0, -1],
  [0.7, 0.7],
  [-0.7, 0.7],
  [0.7, -0.7],
  [-0.7, -0.7],
];

const boxAround = ([x, y]: Pixel, halfWidth: number, halfHeight: number): Box => [
  x - halfWidth,
  y - halfHeight,
  x + halfWidth,
  y + halfHeight,
];

const overlap = (a: Box, b: Box) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** A straight line misses a box if it ends beside it, or if all the box's corners lie on one side of it. */
function crosses([ax, ay]: Pixel, [bx, by]: Pixel, box: Box): boolean {
  if (!overlap(box, [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)])) return false;
  const sides = [box[0], box[2]].flatMap((x) =>
    [box[1], box[3]].map((y) => (x - ax) * (by - ay) - (y - ay) * (bx - ax)),
  );
  return Math.min(...sides) < 0 && Math.max(...sides) > 0;
}

/** Puts each node's name on the first side where it meets no link, node or other name. A node with no such side has none. */
export function placeLabels(
  layout: NetworkLayout,
  routes: readonly Pixel[][],
  names: readonly string[],
): (Label | undefined)[] {
  if (layout.cell < MIN_LABELLED_CELL) return [];
  const taken = layout.points.map((point) => boxAround(point, 8, 8));
  const isFree = (box: Box) =>
    Math.min(box[0], box[1], layout.width - box[2], layout.height - box[3]) >= 0 &&
    !taken.some((other) => overlap(box, other)) &&
    !routes.some((route) => route.some((corner, i) => crosses(route[i - 1] ?? corner, corner, box)));
  return layout.points.map(([x, y], node) => {
    const text = clipped(names[node] ?? '', Math.min(MAX_WIDTH_PX, layout.cell), FONT);
    const halfWidth = textWidth(text, FONT) / 2 + 1;
    const boxAt = (centre: Pixel) => boxAround(centre, halfWidth, HALF_HEIGHT_PX);
    const at = SIDES.map(
      ([right, down]): Pixel => [
        x + right * (NODE_RADIUS_PX + 2) + Math.sign(right) * halfWidth,
        y + down * (NODE_RADIUS_PX + 1) + Math.sign(down) * HALF_HEIGHT_PX,
      ],
    ).find((centre) => isFree(boxAt(centre)));
    if (at) taken.push(boxAt(at));
    return at && { text, at };
  });
}
