// What MTIE, TDEV and Allan deviation share: a value for each observation interval τ.

/** A statistic at one observation interval. */
export interface CurvePoint {
  readonly tauNs: number;
  readonly value: number;
  /** How many windows had no missing sample. They overlap, so far fewer are independent. */
  readonly windows: number;
}

/** Whole numbers from 1 to `maxLag`, evenly spaced on a logarithmic axis. */
export function logLags(maxLag: number, perDecade = 8): number[] {
  const last = Math.floor(maxLag);
  const lags = new Set<number>();
  for (let i = 0, lag = 1; lag < last; lag = Math.round(10 ** (++i / perDecade))) lags.add(lag);
  return last >= 1 ? [...lags, last] : [];
}

/** A point for each lag, in samples, at which `measure` has a value. */
export function curveOver(
  lags: readonly number[],
  intervalNs: number,
  measure: (lag: number) => { value: number; windows: number },
): CurvePoint[] {
  if (!(intervalNs > 0)) throw new RangeError(`The sample interval must be above zero, got ${intervalNs} ns`);
  return lags.flatMap((lag) => {
    if (!Number.isInteger(lag) || lag < 1) throw new RangeError(`A lag must be a whole number from 1, got ${lag}`);
    const point = { tauNs: lag * intervalNs, ...measure(lag) };
    return Number.isFinite(point.value) ? [point] : [];
  });
}

/** x(i + 2n) - 2 x(i + n) + x(i), in an order that keeps small changes to a large phase exact. */
export function secondDifference(phase: Float64Array, i: number, lag: number): number {
  const middle = phase[i + lag] as number;
  return (phase[i + 2 * lag] as number) - middle - (middle - (phase[i] as number));
}
