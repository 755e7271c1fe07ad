// What a picture is made from, and what a layout makes of it.
import type { Font } from '../plot/labels.ts';
import type { Pixel } from '../plot/spec.ts';

export type Ends = readonly [number, number];

export interface Graph {
  readonly names: readonly string[];
  readonly links: readonly Ends[];
  /** The grandmaster, from which the picture reads. */
  readonly root: number;
  /** The nodes that are named even where there is no room for all names. */
  readonly notable?: readonly number[];
}

/** The room for a picture, in pixels. */
export interface Room {
  readonly width: number;
  /** A picture is higher only where its names or `minCell` need it. */
  readonly height: number;
  /** The least distance between the nodes of a large network. */
  readonly minCell: number;
}

/** Where the nodes and links are drawn, in pixels. */
export interface Placement {
  readonly width: number;
  readonly height: number;
  /** The room that each node has. */
  readonly cell: number;
  readonly points: readonly Pixel[];
  /** The points that each link passes, from its first node to its second. */
  readonly routes: readonly (readonly Pixel[])[];
}

/** A name may be shown in bold, and must fit then too. */
export const NAME_FONT: Font = [11, 600];

/** Symbols have their full size from this cell up, and shrink with it below. */
export const symbolScale = (cell: number): number => Math.min(1, cell / 24);

export function neighboursOf({ names, links }: Graph): number[][] {
  const neighbours = names.map((): number[] => []);
  for (const [a, b] of links) {
    neighbours[a]?.push(b);
    neighbours[b]?.push(a);
  }
  return neighbours;
}
