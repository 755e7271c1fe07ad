// Computes one MTIE, TDEV or Allan deviation curve from several separate stretches of a series.
import { allanDeviation } from './allan.ts';
import type { CurvePoint } from './curve.ts';
import { mtie } from './mtie.ts';
import { resample } from './resample.ts';
import type { Room } from './room.ts';
import type { Series, Stretch } from './series.ts';
import type { Spacing } from './spacing.ts';
import { tdev } from './tdev.ts';

/** Stretches of one series on grids of one interval. No window reaches from one into the next. */
export interface Grids {
  readonly pieces: readonly Float64Array[];
  readonly intervalNs: number;
  /** The number of places in the longest. */
  readonly longest: number;
  readonly leftOut: number;
  readonly leftOutByNs: number;
  /** The phase across a gap is only an estimate. */
  readonly isBridged: boolean;
}

/** Resamples the stretches into `room`, overwriting the grids that it held. */
export function gridsOf(
  { timesNs, valuesNs, bridged }: Series,
  stretches: readonly Stretch[],
  spacing: Spacing,
  room: Room,
): Grids {
  room.clear();
  const grids = stretches.flatMap(
    ({ start, end }) => resample(timesNs.subarray(start, end), valuesNs.subarray(start, end), spacing, room) ?? [],
  );
  return {
    pieces: grids.map(({ values }) => values),
    intervalNs: spacing.intervalNs,
    longest: grids.reduce((most, { values }) => Math.max(most, values.length), 0),
    leftOut: grids.reduce((sum, { leftOut }) => sum + leftOut, 0),
    leftOutByNs: grids.reduce((most, { leftOutBy }) => Math.max(most, leftOutBy), 0),
    isBridged: bridged !== undefined,
  };
}

const CURVES = { mtie, tdev, adev: allanDeviation };
export type CurveName = keyof typeof CURVES;

/** The longest lag that a record of this many places allows. */
export const longestLag = (name: CurveName, places: number): number =>
  Math.floor({ mtie: places - 1, tdev: places / 3, adev: (places - 1) / 2 }[name]);

/** One curve from all of the pieces: the largest MTIE, and a deviation over all of their windows. */
export function pooledCurve(
  name: CurveName,
  { pieces, intervalNs, longest, isBridged }: Grids,
  lags: readonly number[],
): CurvePoint[] {
  const possible = lags.filter((lag) => lag <= longestLag(name, longest));
  const sums = possible.map(() => ({ most: -Infinity, squares: 0, windows: 0 }));
  for (const piece of pieces) {
    // A piece that is shorter than τ still bounds MTIE from below.
    const own = possible.map((lag) => (name === 'mtie' ? Math.min(lag, piece.length - 1) : lag));
    const curve = CURVES[name](piece, intervalNs, [...new Set(own)], isBridged);
    const points = new Map(curve.map((point) => [point.tauNs, point]));
    for (const [i, sum] of sums.entries()) {
      const point = points.get((own[i] as number) * intervalNs);
      if (!point) continue;
      sum.most = Math.max(sum.most, point.value);
      sum.squares += point.windows * point.value ** 2;
      sum.windows += point.windows;
    }
  }
  return sums
    .map(({ most, squares, windows }, i) => ({
      tauNs: (possible[i] as number) * intervalNs,
      value: name === 'mtie' ? most : Math.sqrt(squares / windows),
      windows,
    }))
    .filter(({ value }) => Number.isFinite(value));
}

/** τ to seven figures, which hides the rounding in a measured interval. */
export const tauSOf = ({ tauNs }: Pick<CurvePoint, 'tauNs'>): number => Number((tauNs / 1e9).toPrecision(7));
