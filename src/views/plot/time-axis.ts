// Axes and limit lines for time errors.
import { max } from 'd3-array';
import { labelOf } from './labels.ts';
import type { Axis, Limit, PlotPoint, PlotSeries } from './spec.ts';

/** Where the axis of an empty live plot ends. */
const EMPTY_NS = 100;

const sizeOf = ([, y, yHigh]: PlotPoint) => (y === null ? undefined : Math.max(Math.abs(y), Math.abs(yHigh ?? 0)));

/** The size that this share of the points stay below. It is not interpolated, or an outlier would pull it up. */
function sizeAt(points: readonly PlotPoint[], share: number): number | undefined {
  const sizes = Float64Array.from(points.flatMap((point) => sizeOf(point) ?? [])).sort();
  return sizes[Math.floor(share * sizes.length)];
}

/** An axis of time errors. It may turn logarithmic beyond twice the magnitude that nine points in ten exceed. */
export const timeAxis = (label: string, points: readonly PlotPoint[]): Axis => ({
  label,
  unit: 'ns',
  knee: Math.max(10, 2 * (sizeAt(points, 0.1) ?? 0)),
});

function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return decade * ([1, 1.5, 2, 3, 4, 6, 8].find((step) => step * decade >= value) ?? 10);
}

/**
 * An axis of time errors that ends at round numbers, so that it holds still while the data move.
 * When a fault takes errors far beyond the `usual` points, it turns logarithmic, and so shows both.
 */
export function steadyAxis(
  label: string,
  series: readonly PlotSeries[],
  usual: readonly PlotPoint[],
  signed = true,
): Axis {
  const topNs = roundUp(max(series, ({ points }) => max(points, sizeOf)) ?? EMPTY_NS);
  const knee = roundUp(Math.max(10, sizeAt(usual, 0.75) ?? EMPTY_NS));
  return { label, unit: 'ns', range: [signed ? -topNs : 0, topNs], knee };
}

export const limitLines = (limitNs: number | undefined, name = 'limit'): Limit[] =>
  limitNs === undefined ? [] : [{ y: limitNs, label: `${name} ${labelOf({ label: '', unit: 'ns' }, limitNs)}` }];

/** Each limit with both signs, for a plot of a signed error. */
export const onBothSides = (limits: readonly Limit[]): Limit[] =>
  limits.flatMap((limit) => [limit, { y: -limit.y, label: '' }]);
