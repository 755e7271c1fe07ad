import { type Markup, markup } from '../markup.ts';
import { COLOUR_COUNT } from './style.ts';

/** A null `y` breaks a line. A band lies between `y` and `yHigh`. */
export type Point = readonly [x: number, y: number | null, yHigh?: number | null];

export interface Series {
  /** Without one, the series stays out of the legend. */
  readonly label?: string;
  /** By default, `line`. `marked` is a line with a dot at each point. */
  readonly style?: 'line' | 'dashed' | 'thin' | 'marked' | 'dots' | 'band';
  /** An index into the palette. By default, the series' own. */
  readonly colour?: number | 'muted';
  readonly points: readonly Point[];
}

type Pixel = readonly [x: number, y: number, yHigh: number];

export const round = (px: number): number => Math.round(px * 10) / 10;

function unbrokenRuns(pixels: readonly Pixel[]): Pixel[][] {
  const runs: Pixel[][] = [[]];
  for (const pixel of pixels) {
    if (pixel.every(Number.isFinite)) runs.at(-1)?.push(pixel);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

/** Draws a series, given the pixel of each value. */
export function drawSeries(
  series: Series,
  index: number,
  toX: (x: number) => number,
  toY: (y: number) => number,
): Markup {
  const { style = 'line', colour = index } = series;
  const paint = colour === 'muted' ? colour : `c${colour % COLOUR_COUNT}`;
  const yOf = (y: number | null) => round(toY(y ?? Number.NaN));
  const runs = unbrokenRuns(series.points.map(([x, y, yHigh = y]) => [round(toX(x)), yOf(y), yOf(yHigh)]));
  const outline = (run: readonly Pixel[]) => `M${run.map(([x, y]) => `${x} ${y}`).join(' ')}`;
  if (style === 'band') {
    const shapes = runs.map(
      (run) =>
        `${outline(run)} ${run
          .toReversed()
          .map(([x, , y]) => `${x} ${y}`)
          .join(' ')}Z`,
    );
    return markup`<path class="band ${paint}" d="${shapes}"/>`;
  }
  // A point with no neighbour would not show as a line.
  const dotted = style === 'marked' || style === 'dots' ? runs : runs.filter((run) => run.length === 1);
  const radius = style === 'thin' ? 1 : 2.5;
  const dots = dotted.flat().map(([x, y]) => markup`<circle class="dot ${paint}" cx="${x}" cy="${y}" r="${radius}"/>`);
  return markup`${style !== 'dots' && markup`<path class="line ${style} ${paint}" d="${runs.map(outline)}"/>`}${dots}`;
}
