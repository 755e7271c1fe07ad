import type { Axis, Point, Series } from '../plot/spec.ts';

/** What an empty plot reaches. */
const EMPTY_NS = 100;

const sizesOf = (points: readonly Point[]) =>
  Float64Array.from(
    points.filter(([, y]) => y !== null),
    ([, y, yHigh]) => Math.max(Math.abs(y ?? 0), Math.abs(yHigh ?? 0)),
  ).sort();

function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return decade * ([1, 1.5, 2, 3, 4, 6, 8].find((step) => step * decade >= value) ?? 10);
}

/**
 * An axis of time errors that ends at round numbers, so that it holds still while the data move.
 * When a fault dwarfs the `usual` points, it turns logarithmic, and so shows both.
 */
export function steadyAxis(label: string, series: readonly Series[], usual: readonly Point[], signed = true): Axis {
  const topNs = roundUp(sizesOf(series.flatMap(({ points }) => points)).at(-1) ?? EMPTY_NS);
  const usualNs = sizesOf(usual);
  const knee = Math.max(10, usualNs[Math.floor(0.75 * usualNs.length)] ?? EMPTY_NS);
  return { label, unit: 'ns', range: [signed ? -topNs : 0, topNs], knee: roundUp(knee) };
}
