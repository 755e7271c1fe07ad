import { type CurvePoint, curveOver, logLags, secondDifference } from './curve.ts';

/**
 * The overlapping Allan deviation, a ratio: σ²(τ) is the mean square of the phase's second difference, over 2τ².
 * Differences that need a missing sample (NaN) are left out. The default lags end at a quarter of the record.
 */
export function allanDeviation(
  phaseNs: Float64Array,
  intervalNs: number,
  lags: readonly number[] = logLags(phaseNs.length / 4),
): CurvePoint[] {
  return curveOver(lags, intervalNs, (lag) => {
    let squares = 0;
    let windows = 0;
    for (let i = 0; i + 2 * lag < phaseNs.length; i++) {
      const differenceNs = secondDifference(phaseNs, i, lag);
      if (Number.isNaN(differenceNs)) continue;
      squares += differenceNs * differenceNs;
      windows++;
    }
    return { value: Math.sqrt(squares / (2 * windows)) / (lag * intervalNs), windows };
  });
}
