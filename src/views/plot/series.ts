// Draws one series as SVG paths.
import { greatest, groups, least } from 'd3-array';
import { area, line } from 'd3-shape';
import { type ColouredSeries, round } from './frame.ts';
import { type Markup, markup } from './markup.ts';
import { colourClass } from './style.ts';

type Vertex = readonly [x: number, y: number, yHigh: number];
type Mapping = Readonly<Record<'toX' | 'toY', (value: number) => number>>;

/** A browser stops drawing a path that goes too far out of view, as one does in a deep zoom. */
const FAR_PX = 1e6;
const near = (px: number) => (Number.isFinite(px) ? round(Math.max(-FAR_PX, Math.min(FAR_PX, px))) : Number.NaN);

const [xOf, yOf] = [([x]: Vertex) => x, ([, y]: Vertex) => y];
const isKnown = (vertex: Vertex | undefined) => vertex?.every(Number.isFinite) ?? false;
const linePath = line(xOf, yOf).defined(isKnown);
const bandPath = area(xOf, yOf, ([, , yHigh]) => yHigh).defined(isKnown);

/** Keeps each gap with its neighbours, and the highest and lowest point in each column of pixels. The line looks the same. */
function thinned(vertices: readonly Vertex[]): Vertex[] {
  const columns = groups(vertices, ([x]) => Math.floor(x));
  const extremes = new Set(columns.flatMap(([, column]) => [least(column, yOf), greatest(column, yOf)]));
  return vertices.filter(
    (vertex, i) => extremes.has(vertex) || ![vertices[i - 1], vertex, vertices[i + 1]].every(isKnown),
  );
}

export function drawSeries({ style = 'line', colour, points }: ColouredSeries, { toX, toY }: Mapping): Markup {
  const vertices = points.map(
    ([x, y, yHigh = y]): Vertex => [near(toX(x)), near(toY(y ?? NaN)), near(toY(yHigh ?? NaN))],
  );
  const known = vertices.filter(isKnown);
  const path = (kind: string, d: string | null) =>
    markup`${!!d && markup`<path class="${kind} ${colourClass(colour)}" d="${d}"/>`}`;
  if (style === 'band') return path('band', bandPath(vertices));
  if (style === 'bars') return path('bars', known.map(([x, y]) => `M${near(toX(0))},${y}H${x}`).join(''));
  // A point with no neighbour would not show as a line.
  const alone = vertices.filter(
    (vertex, i) => isKnown(vertex) && !isKnown(vertices[i - 1]) && !isKnown(vertices[i + 1]),
  );
  const dotted = style === 'marked' || style === 'dots' ? known : alone;
  const dots = path(`dot ${style}`, dotted.map(([x, y]) => `M${x},${y}h0`).join(''));
  return style === 'dots' ? dots : markup`${path(`line ${style}`, linePath(thinned(vertices)))}${dots}`;
}
