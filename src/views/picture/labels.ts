// Places the nodes' names in the picture of the network.
import { cross } from 'd3-array';
import { printable } from '../../support/text.ts';
import { textWidth } from '../plot/labels.ts';
import type { Pixel } from '../plot/spec.ts';
import { type Graph, NAME_FONT, type Placement, symbolScale } from './graph.ts';

export interface Label {
  readonly text: string;
  /** Of its centre. */
  readonly at: Pixel;
  readonly halfWidth: number;
  /** 0 for a whole name in a free place. It is 1 more across a link, and 2 more if cut to fit, or between two nodes. */
  readonly flaws: number;
}

type Box = readonly [left: number, top: number, right: number, bottom: number];

/** In a larger network, or with less room for each node, only the notable ones are named. */
const [MAX_NAMED_NODES, MIN_NAMED_CELL] = [300, 12];
const [HALF_HEIGHT_PX, SHORT_NAME_PX] = [6, 60];

/** The ways from a node to its label, the best first. */
const SIDES: readonly Pixel[] = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [0.7, 0.7],
  [-0.7, 0.7],
  [0.7, -0.7],
  [-0.7, -0.7],
];

/** Cuts a long name in the middle, as the names of a plant often differ only at their ends. */
export function shortened(name: string, roomPx: number): string {
  const characters = [...printable(name)];
  let text = characters.join('');
  for (let kept = Math.min(40, characters.length - 1); kept > 1 && textWidth(text, NAME_FONT) > roomPx; kept--)
    text = [...characters.slice(0, Math.floor(kept / 2)), '…', ...characters.slice(-Math.ceil(kept / 2))].join('');
  return text;
}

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

/**
 * Puts each name on a side of its node where it meets no node or other name, and if it can no link and is whole. The nodes with the
 * least choice go first. One with no side left has no label.
 */
export function placeLabels({ names, notable = [] }: Graph, placement: Placement): (Label | undefined)[] {
  const { width, height, cell, points, routes } = placement;
  const isRoomy = names.length <= MAX_NAMED_NODES && cell >= MIN_NAMED_CELL;
  const radius = 10 * symbolScale(cell);
  const symbols = points.map((point) => boxAround(point, 0.75 * radius, 0.75 * radius));
  const choices = (isRoomy ? [...names.keys()] : [...new Set(notable)]).map((node) => {
    const [name = '', [x, y] = [0, 0]] = [names[node], points[node]];
    const texts = [...new Set([name, shortened(name, SHORT_NAME_PX)])];
    const sides = cross(texts, SIDES).flatMap(([text, [right, down]]) => {
      const halfWidth = textWidth(text, NAME_FONT) / 2 + 1;
      const at: Pixel = [
        x + right * (radius + 1) + Math.sign(right) * halfWidth,
        y + down * (radius + 1) + Math.sign(down) * HALF_HEIGHT_PX,
      ];
      const box = boxAround(at, halfWidth, HALF_HEIGHT_PX);
      if (Math.min(box[0], box[1], width - box[2], height - box[3]) < 0) return [];
      if (isRoomy && symbols.some((other) => overlap(box, other))) return [];
      const isCrossed = routes.some((route) => route.some((corner, i) => crosses(route[i - 1] ?? corner, corner, box)));
      // A name that is as near to another node could be taken for that one's, most easily if it is in line with neither.
      const isDiagonal = right * down !== 0;
      const margin = isDiagonal ? radius : radius / 2;
      const reach = boxAround(at, halfWidth + margin, HALF_HEIGHT_PX + margin);
      const isAmbiguous = symbols.some((other, index) => index !== node && overlap(reach, other));
      const flaws = Number(isCrossed) + 2 * Number(text !== name) + 2 * Number(isDiagonal && isAmbiguous);
      return { text, at, halfWidth, flaws, box, cost: 2 * flaws + Number(isAmbiguous || isDiagonal) };
    });
    const free = notable.includes(node) ? 0 : sides.filter(({ cost }) => cost < 2).length;
    return { node, free, sides: sides.sort((a, b) => a.cost - b.cost) };
  });
  const labels: (Label | undefined)[] = names.map(() => undefined);
  const taken: Box[] = [];
  for (const { node, sides } of choices.sort((a, b) => a.free - b.free)) {
    const side = sides.find(({ box }) => !taken.some((other) => overlap(box, other)));
    if (side) taken.push(side.box);
    labels[node] = side;
  }
  return labels;
}
