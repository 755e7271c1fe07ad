// The SVG that the live page's picture and the report's have in common.
import { type Markup, markup } from '../plot/markup.ts';
import type { Pixel } from '../plot/spec.ts';
import { symbolScale } from './graph.ts';
import type { Layout } from './layout.ts';

export const SHAPES = {
  disc: 'M-6 0a6 6 0 0 1 12 0a6 6 0 0 1-12 0',
  triangle: 'M0-7L7 5.5H-7Z',
  square: 'M-5.5-5.5h11v11h-11Z',
  diamond: 'M0-6.5L6.5 0L0 6.5L-6.5 0Z',
};

const short = (value: number) => Number(value.toFixed(1));

export const pathOf = (route: readonly Pixel[]): string => `M${route.map((point) => point.map(short)).join('L')}`;

/** The transform that puts a symbol at a point. */
export const placed = ({ cell }: Layout, point: Pixel): string =>
  `translate(${point.map(short)}) scale(${Number(symbolScale(cell).toFixed(2))})`;

/** A node's name, if it has room. It is anchored at the end next to the node, as the reader's font may be wider or narrower. */
export function drawLabel({ labels, points }: Layout, node: number): Markup | undefined {
  const label = labels[node];
  if (!label) return undefined;
  const [x, y] = label.at;
  const side = Math.sign(x - (points[node] as Pixel)[0]);
  return markup`<text x="${short(x - side * label.halfWidth)}" y="${short(y + 4)}" text-anchor="${['end', 'middle', 'start'][side + 1]}">${label.text}</text>`;
}
