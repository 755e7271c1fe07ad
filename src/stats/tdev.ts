import { type CurvePoint, curveOver, logLags, secondDifference } from './curve.ts';

/**
 * The time deviation in ns: TDEV²(n) is the mean square of the sum of n neighbouring second differences, over 6n².
 * Sums that need a missing sample (NaN) are left out. The default lags end at a twelfth of the record, as so few
 * independent sums lie beyond that the estimate says little.
 */
export function tdev(
  phaseNs: Float64Array,
  intervalNs: number,
  lags: readonly number[] = logLags(phaseNs.length / 12),
): CurvePoint[] {
  return curveOver(lags, intervalNs, (lag) => {
    let squares = 0;
    let windows = 0;
    let sumNs = 0;
    let known = 0;
    for (let i = 0; i + 2 * lag < phaseNs.length; i++) {
      sumNs += secondDifference(phaseNs, i, lag);
      if (Number.isNaN(sumNs)) {
        sumNs = 0;
        known = 0;
      } else if (++known >= lag) {
        squares += sumNs * sumNs;
        windows++;
        sumNs -= secondDifference(phaseNs, i - lag + 1, lag);
      }
    }
    return { value: Math.sqrt(squares / (6 * windows)) / lag, windows };
  });
}
