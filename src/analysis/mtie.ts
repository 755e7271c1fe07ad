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
  const queue = new Int32Array(phaseNs.length);
  return curveOver(lags, intervalNs, (lag) => {
    if (lag >= phaseNs.length) return { value: Number.NaN, windows: 0 };
    const value = Math.max(largestMoveNs(phaseNs, lag, 1, queue), largestMoveNs(phaseNs, lag, -1, queue));
    return { value, windows: wholeWindows(phaseNs, lag) };
  });
}

/**
 * The largest rise (sign 1) or fall (sign -1) from a sample to one at most `lag` later, or -Infinity with no such pair.
 * The queue holds the recent samples that no later one undercuts, so its head is the window's extreme.
 */
function largestMoveNs(phaseNs: Float64Array, lag: number, sign: number, queue: Int32Array): number {
  let largestNs = -Infinity;
  for (let i = 0, head = 0, tail = 0; i < phaseNs.length; i++) {
    if (head < tail && (queue[head] as number) < i - lag) head++;
    const valueNs = sign * (phaseNs[i] as number);
    if (Number.isNaN(valueNs)) continue;
    if (head < tail) largestNs = Math.max(largestNs, valueNs - sign * (phaseNs[queue[head] as number] as number));
    while (head < tail && sign * (phaseNs[queue[tail - 1] as number] as number) >= valueNs) tail--;
    queue[tail++] = i;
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
