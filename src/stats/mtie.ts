import { type CurvePoint, curveOver, logLags } from './curve.ts';

/**
 * The maximum time interval error in ns: the largest peak-to-peak phase in any n + 1 neighbouring samples.
 * A window with missing samples (NaN) still counts with those that it has, as the worst error often lies beside a gap.
 * With gaps the result is thus a lower bound.
 */
export function mtie(
  phaseNs: Float64Array,
  intervalNs: number,
  lags: readonly number[] = logLags(phaseNs.length - 1),
): CurvePoint[] {
  const lows = new Int32Array(phaseNs.length);
  return curveOver(lags, intervalNs, (lag) => {
    if (lag >= phaseNs.length) return { value: Number.NaN, windows: 0 };
    const value = Math.max(largestMoveNs(phaseNs, lag, 1, lows), largestMoveNs(phaseNs, lag, -1, lows));
    return { value, windows: wholeWindows(phaseNs, lag) };
  });
}

/**
 * The largest rise (sign 1) or fall (sign -1) from a sample to one at most `lag` later, or -Infinity with no such pair.
 * Cut into blocks of lag + 1, such a pair lies in one block or in two neighbours. `lows` holds the samples of a block
 * that no later one in it undercuts, and so the lowest that each sample of the next block can reach back to.
 */
function largestMoveNs(phaseNs: Float64Array, lag: number, sign: number, lows: Int32Array): number {
  let largestNs = -Infinity;
  for (let start = 0; start < phaseNs.length; start += lag + 1) {
    const end = Math.min(start + lag + 1, phaseNs.length);
    let lowNs = Infinity;
    let highNs = -Infinity;
    let count = 0;
    for (let i = end - 1; i >= start; i--) {
      // Every comparison with a missing sample is false.
      const valueNs = sign * (phaseNs[i] as number);
      if (highNs - valueNs > largestNs) largestNs = highNs - valueNs;
      if (valueNs > highNs) highNs = valueNs;
      if (valueNs < lowNs) {
        lowNs = valueNs;
        lows[count++] = i;
      }
    }
    for (let i = end; count > 0 && i < phaseNs.length; count--) {
      const low = lows[count - 1] as number;
      lowNs = sign * (phaseNs[low] as number);
      for (const last = Math.min(low + lag, phaseNs.length - 1); i <= last; i++) {
        const moveNs = sign * (phaseNs[i] as number) - lowNs;
        if (moveNs > largestNs) largestNs = moveNs;
      }
    }
  }
  return largestNs;
}

function wholeWindows(phaseNs: Float64Array, lag: number): number {
  let windows = 0;
  for (let i = 0, known = 0; i < phaseNs.length; i++) {
    known = Number.isNaN(phaseNs[i]) ? 0 : known + 1;
    if (known > lag) windows++;
  }
  return windows;
}
