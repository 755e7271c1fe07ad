import { type CurvePoint, curveOver, logLags, secondDifference } from './curve.ts';

/**
 * The overlapping Allan deviation, a ratio: σ²(τ) is the mean square of the phase's second difference, over 2τ².
 * Differences that need a missing sample (NaN) are left out. With `isBridged`, the phase across a gap is only an
 * estimate, so those that reach across one are left out too. The default lags end at a quarter of the record.
 */
export function allanDeviation(
  phaseNs: Float64Array,
  intervalNs: number,
  lags: readonly number[] = logLags(phaseNs.length / 4),
  isBridged = false,
): CurvePoint[] {
  return curveOver(lags, intervalNs, (lag) => {
    let squares = 0;
    let windows = 0;
    for (let last = 0, known = 0; last < phaseNs.length; last++) {
      known = isBridged && Number.isNaN(phaseNs[last]) ? 0 : known + 1;
      if (known <= 2 * lag) continue;
      const differenceNs = secondDifference(phaseNs, last - 2 * lag, lag);
      if (Number.isNaN(differenceNs)) continue;
      squares += differenceNs * differenceNs;
      windows++;
    }
    return { value: Math.sqrt(squares / (2 * windows)) / (lag * intervalNs), windows };
  });
}
