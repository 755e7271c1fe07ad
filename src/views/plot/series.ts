import { type ColouredSeries, type Frame, round } from './frame.ts';
import { type Markup, markup } from './markup.ts';
import { colourClass } from './style.ts';

type Pixel = readonly [x: number, y: number, yHigh: number];
type Mapping = Pick<Frame, 'toX' | 'toY'>;

/** A browser stops drawing a path that goes too far out of view, as one does in a deep zoom. */
const FAR_PX = 1e6;
const near = (px: number) => (Number.isFinite(px) ? round(Math.max(-FAR_PX, Math.min(FAR_PX, px))) : Number.NaN);

function unbrokenRuns({ points }: ColouredSeries, { toX, toY }: Mapping): Pixel[][] {
  const runs: Pixel[][] = [[]];
  for (const [x, y, yHigh = y] of points) {
    const pixel = [near(toX(x)), near(toY(y ?? Number.NaN)), near(toY(yHigh ?? Number.NaN))] as const;
    if (pixel.every(Number.isFinite)) runs.at(-1)?.push(pixel);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

/** Keeps the highest and the lowest point in each column of pixels, and the ends. The line looks the same. */
function thinned(run: readonly Pixel[]): Pixel[] {
  const kept = new Set([0, run.length - 1]);
  const yAt = (i: number) => (run[i] as Pixel)[1];
  let [top, bottom] = [0, 0];
  for (const [i, [x, y]] of run.entries()) {
    if (Math.floor(x) !== Math.floor((run[top] as Pixel)[0])) {
      kept.add(top).add(bottom);
      top = bottom = i;
    }
    if (y < yAt(top)) top = i;
    if (y > yAt(bottom)) bottom = i;
  }
  kept.add(top).add(bottom);
  return run.filter((_, i) => kept.has(i));
}

const outline = (run: readonly Pixel[], edge: 1 | 2 = 1) => run.map((pixel) => `${pixel[0]} ${pixel[edge]}`).join(' ');

export function drawSeries(series: ColouredSeries, mapping: Mapping): Markup {
  const { style = 'line' } = series;
  const paint = colourClass(series.colour);
  const runs = unbrokenRuns(series, mapping);
  if (style === 'band') {
    const shapes = runs.map((run) => `M${outline(run)} ${outline(run.toReversed(), 2)}Z`);
    return markup`<path class="band ${paint}" d="${shapes.join('')}"/>`;
  }
  if (style === 'bars') {
    const bars = runs.flat().map(([x, y]) => `M${near(mapping.toX(0))} ${y}H${x}`);
    return markup`<path class="bars ${paint}" d="${bars.join('')}"/>`;
  }
  // A point with no neighbour would not show as a line.
  const dotted = style === 'marked' || style === 'dots' ? runs : runs.filter((run) => run.length === 1);
  const dots = dotted.flat().map(([x, y]) => `M${x} ${y}h0`);
  const lines = style === 'dots' ? [] : runs.map((run) => `M${outline(thinned(run))}`);
  return markup`${lines.length > 0 && markup`<path class="line ${style} ${paint}" d="${lines.join('')}"/>`}${
    dots.length > 0 && markup`<path class="dot ${style} ${paint}" d="${dots.join('')}"/>`
  }`;
}
