// Finds the values to show for the pointer's position in a plot.
import { least } from 'd3-array';
import type { ColouredSeries, PlotFrame } from './frame.ts';
import { labelOf } from './labels.ts';
import type { Pixel, PlotPoint } from './spec.ts';

interface ReadoutLine {
  readonly text: string;
  readonly colour?: ColouredSeries['colour'];
}

/** The values under the cursor. */
interface Readout {
  /** Where the cursor's line stands: at the nearest point, if one is near. */
  readonly xPx: number;
  readonly lines: readonly ReadoutLine[];
}

/** A point that is further than this from the cursor counts only if its line passes the cursor. */
const REACH_PX = 12;

function pointUnder({ points, style }: ColouredSeries, { toX }: PlotFrame, xPx: number): PlotPoint | undefined {
  const next = points.findIndex(([x]) => toX(x) >= xPx);
  const around = next < 0 ? [points.at(-1)] : [points[next - 1], points[next]];
  const known = around.filter((point): point is PlotPoint => point !== undefined && point[1] !== null);
  const distance = ([x]: PlotPoint) => Math.abs(toX(x) - xPx);
  const nearest = least(known, distance);
  return nearest && ((known.length === 2 && style !== 'dots') || distance(nearest) <= REACH_PX) ? nearest : undefined;
}

/** The nearest row of bars. The first stands at the bottom. */
const rowAt = ({ spec, toY }: PlotFrame, yPx: number, step = 0): number =>
  Math.max(0, Math.min((spec.y.names?.length ?? 0) - 1, Math.round(toY.invert(yPx)) + step));

/** Where an arrow key takes the cursor: along x or, among bars, to the next row. Undefined for any other key. */
export function cursorAfter(frame: PlotFrame, from: Pixel | undefined, event: KeyboardEvent): Pixel | undefined {
  const { spec, left, right, top, toY } = frame;
  const xPx = from?.[0] ?? (left + right) / 2;
  const step = { ArrowLeft: -1, ArrowRight: 1, ...(spec.y.names && { ArrowUp: -1, ArrowDown: 1 }) }[event.key];
  if (!step) return undefined;
  if (spec.y.names) return [left, toY(from ? rowAt(frame, from[1], -step) : spec.y.names.length - 1)];
  return [Math.max(left, Math.min(right, xPx + step * (event.shiftKey ? 40 : 4))), top];
}

function barsUnder(frame: PlotFrame, yPx: number): ReadoutLine[] {
  const { spec, shown } = frame;
  const row = rowAt(frame, yPx);
  const lines = shown.flatMap(({ label = spec.x.label, colour, points }) =>
    points
      .filter(([, y]) => y !== null && Math.round(y) === row)
      .map(([x]) => ({ text: `${label}: ${labelOf(spec.x, x, 4)}`, colour })),
  );
  return [{ text: labelOf(spec.y, row) }, ...lines];
}

export function readoutAt(frame: PlotFrame, cursorXPx: number, cursorYPx: number): Readout {
  const { spec, shown, toX, left, right } = frame;
  if (spec.y.names) return { xPx: cursorXPx, lines: barsUnder(frame, cursorYPx) };
  const found = shown.flatMap((series) => {
    const point = pointUnder(series, frame, cursorXPx);
    return point ? { series, point, px: toX(point[0]) } : [];
  });
  const inView = found.filter(({ px }) => px >= left - 1 && px <= right + 1);
  const nearest = least(inView, ({ px }) => Math.abs(px - cursorXPx));
  const [x, xPx] = nearest ? [nearest.point[0], nearest.px] : [toX.invert(cursorXPx), cursorXPx];
  // A log's times may be near 2e9 s, and the figures must still tell one pixel from the next.
  const needed = Math.ceil(Math.log10(Math.abs(x / (toX.invert(xPx + 1) - toX.invert(xPx))))) + 1;
  const figures = Math.min(15, Math.max(spec.x.unit ? 5 : 7, needed || 0));
  const xText = (value: number) => labelOf(spec.x, spec.x.whole ? Math.round(value) : value, figures);
  const yText = (value: number | null | undefined) => labelOf(spec.y, value ?? 0, spec.y.tight ? 7 : 4);
  const values = found.map(({ series: { label = spec.y.label, colour, style }, point: [at, y, yHigh], px }) => {
    const value = style === 'band' ? `${yText(y)} to ${yText(yHigh)}` : yText(y);
    return { text: `${label}: ${value}${Math.abs(px - xPx) > 2 ? ` at ${xText(at)}` : ''}`, colour };
  });
  const marks = (spec.marks ?? [])
    .filter(({ from, to = from }) => toX(from) - 4 <= cursorXPx && cursorXPx <= toX(to) + 4)
    .slice(-3)
    .map(({ detail }) => ({ text: detail }));
  const rows = (spec.markRows ?? []).flatMap(({ label, at }) => {
    const near = at.filter((place) => Math.abs(toX(place) - cursorXPx) <= 4);
    const more = near.length > 1 ? `, and ${near.length - 1} more` : '';
    return near.slice(0, 1).map((place) => ({ text: `${label} at ${xText(place)}${more}` }));
  });
  return { xPx, lines: [{ text: `${spec.x.label}: ${xText(x)}` }, ...values, ...marks, ...rows] };
}
