import { labelOf } from './labels.ts';
import type { Axis, Limit, Point } from './spec.ts';

/** An axis of time errors, whose knee is a size that nine points in ten exceed. */
export function timeAxis(label: string, points: readonly Point[]): Axis {
  const sizesNs = points
    .flatMap(([, y, yHigh]) => (y === null ? [] : Math.max(Math.abs(y), Math.abs(yHigh ?? 0))))
    .sort((a, b) => a - b);
  return { label, unit: 'ns', knee: Math.max(10, 2 * (sizesNs[Math.floor(sizesNs.length / 10)] ?? 0)) };
}

export const limitLines = (limitNs: number | undefined, name = 'limit'): Limit[] =>
  limitNs === undefined ? [] : [{ y: limitNs, label: `${name} ${labelOf({ label: '', unit: 'ns' }, limitNs)}` }];

/** For a signed error. */
export const onBothSides = (limits: readonly Limit[]): Limit[] =>
  limits.flatMap((limit) => [limit, { y: -limit.y, label: '' }]);
