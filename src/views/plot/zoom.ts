// Turns a drag or a key press into the ranges that a plot shows.
import { frameOf, type PlotFrame } from './frame.ts';
import type { AxisRange, Pixel, View } from './spec.ts';

/** A drag that is less tall than this chooses a stretch of x alone, and y then fits the data in it. */
const TALL_PX = 40;

const between = (a: number, b: number, low: number, high: number): AxisRange => [
  Math.max(low, Math.min(a, b, high)),
  Math.min(high, Math.max(a, b, low)),
];

/** The part of the plot that a drag covers. */
export function boxOf(frame: PlotFrame, from: Pixel, to: Pixel) {
  const [left, right] = between(from[0], to[0], frame.left, frame.right);
  const [upper, lower] = between(from[1], to[1], frame.top, frame.bottom);
  const [top, bottom] = lower - upper < TALL_PX || frame.spec.y.names ? [frame.top, frame.bottom] : [upper, lower];
  return { left, top, width: right - left, height: bottom - top };
}

/** Ticks have 12 figures, and could not be told apart in a narrower range. */
const isWideEnough = ([low, high]: AxisRange) => high - low > 1e-10 * Math.max(Math.abs(low), Math.abs(high), 1e-20);

export function zoomTo(frame: PlotFrame, from: Pixel, to: Pixel): View['zoom'] {
  const { left, top, width, height } = boxOf(frame, from, to);
  const x = [frame.toX.invert(left), frame.toX.invert(left + width)] as const;
  const y = [frame.toY.invert(top + height), frame.toY.invert(top)] as const;
  if (!isWideEnough(x)) return frame.view.zoom;
  return { x, y: height < frame.view.height && isWideEnough(y) ? y : undefined };
}

/** Magnifies x about a pixel, or with a factor below 1 widens it, up to the whole plot. */
export function zoomBy(frame: PlotFrame, aboutPx: number, factor: number): View['zoom'] {
  const edge = (px: number) => frame.toX.invert(aboutPx + (px - aboutPx) / factor);
  const [first = 0, last = 0] = frameOf(frame.spec, { ...frame.view, zoom: undefined }).toX.domain();
  const x = between(edge(frame.left), edge(frame.right), first, last);
  if (x[0] <= first && x[1] >= last) return undefined;
  return isWideEnough(x) ? { x } : frame.view.zoom;
}
