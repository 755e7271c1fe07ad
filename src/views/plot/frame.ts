// Lays out a plot: its margins, its axes, and the mapping from values to pixels.
import { max } from 'd3-array';
import { labelOf, TITLE_FONT, textWidth, wrapped } from './labels.ts';
import { type Scale, scaleOf } from './scale.ts';
import type { Axis, AxisRange, Limit, PlotPoint, PlotSeries, PlotSpec, View } from './spec.ts';

export type ColouredSeries = PlotSeries & Required<Pick<PlotSeries, 'colour'>>;

/** Where everything in a plot goes, in pixels from its top left corner. */
export interface PlotFrame {
  readonly spec: PlotSpec;
  readonly view: View;
  readonly titleLines: readonly string[];
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  readonly xScale: Scale;
  readonly yScale: Scale;
  /** The series that are not hidden, each with the points that are in view and one more on either side. */
  readonly shown: readonly ColouredSeries[];
  /** From values to pixels, and back with `invert`. */
  readonly toX: Scale['position'];
  readonly toY: Scale['position'];
}

/** The y axis stretches to a limit that is at most this many times the data's reach. */
const LIMIT_REACH = 5;

export const MARK_ROW_PX = 24;

/** A plot of bars grows so that each has room for its name. */
const BAR_ROW_PX = 16;

export const round = (px: number): number => Math.round(px * 10) / 10;

export const coloured = ({ series }: PlotSpec): ColouredSeries[] =>
  series.map((one, index) => ({ ...one, colour: one.colour ?? index }));

function pointsAround(points: readonly PlotPoint[], [low, high]: AxisRange): readonly PlotPoint[] {
  const beyond = points.findIndex(([x]) => x > high);
  const before = points.findLastIndex(([x]) => x < low);
  return points.slice(Math.max(0, before), beyond < 0 ? undefined : beyond + 1);
}

function yScaleOf(axis: Axis, points: readonly PlotPoint[], limits: readonly Limit[], mostTicks: number): Scale {
  const values: number[] = [];
  for (const [, y, yHigh] of points) values.push(y ?? Number.NaN, yHigh ?? Number.NaN);
  const reach = max(values, Math.abs) ?? 0;
  const levels = limits.map(({ y }) => y).filter((y) => Math.abs(y) <= LIMIT_REACH * reach);
  // Only the data can make an axis logarithmic.
  const knee = scaleOf(axis, values).isSymlog ? axis.knee : undefined;
  return scaleOf({ ...axis, knee }, values.concat(levels), mostTicks);
}

export function frameOf(spec: PlotSpec, given: View): PlotFrame {
  const view = { ...given, height: Math.max(given.height, BAR_ROW_PX * (spec.y.names?.length ?? 0)) };
  const { width, height, zoom, hidden } = view;
  const xRange = zoom?.x ?? spec.x.range;
  const shown = coloured(spec)
    .filter(({ label }) => label === undefined || !hidden?.has(label))
    .map((one) => ({ ...one, points: xRange && one.style !== 'bars' ? pointsAround(one.points, xRange) : one.points }));
  const points = shown.flatMap((one) => one.points);

  const closer = zoom !== undefined || (hidden?.size ?? 0) > 0;
  const y = closer ? { ...spec.y, range: zoom?.y, tight: spec.y.tight || zoom !== undefined } : spec.y;
  const inView = xRange ? points.filter(([x]) => x >= xRange[0] && x <= xRange[1]) : [];
  const mostTicks = y.names ? height / 14 : Math.max(3, Math.round(height / 34));
  const yScale = yScaleOf(y, inView.length > 0 ? inView : points, zoom ? [] : (spec.limits ?? []), mostTicks);
  // The least width keeps a live plot still while its ticks change.
  const tickWidth = Math.max(44, ...yScale.ticks.map((tick) => Math.ceil(textWidth(labelOf(y, tick)))));
  const left = Math.min(0.48 * width, (y.label ? 34 : 14) + tickWidth);
  const right = width - 22;

  const xs = points.map(([x]) => x);
  const xScaleOf = (most: number) => scaleOf({ ...spec.x, range: xRange }, xs, Math.floor(most));
  const usual = xScaleOf(Math.max(3, (right - left) / 64));
  const widestPx = spec.x.names ? 0 : (max(usual.ticks, (tick) => textWidth(labelOf(spec.x, tick))) ?? 0);
  const xScale = widestPx > 58 ? xScaleOf(Math.max(2, (right - left) / (widestPx + 16))) : usual;
  const titleLines = view.titled ? wrapped(spec.title, width - 28, TITLE_FONT).slice(0, 3) : [];
  const top = (view.titled ? 28 : 18) + 18 * titleLines.length + MARK_ROW_PX * (spec.markRows?.length ?? 0);
  const bottom = top + height;
  const [toX, toY] = [xScale.position.copy().range([left, right]), yScale.position.copy().range([bottom, top])];
  return { spec, view, titleLines, left, right, top, bottom, xScale, yScale, shown, toX, toY };
}
