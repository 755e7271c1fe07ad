// A sampled method sees only some of the errors that a network makes, so it gives bounds on their peak.
import { counted } from '../support/text.ts';
import type { Doubt } from './ledger.ts';

/** The peak is the mean and this many deviations. The worst of 40 runs of `iec60802`, each of six minutes, comes to nearly 7. */
export const PEAK_DEVIATIONS = 7;
/**
 * With 95% confidence, this many draws give a standard deviation to within 26%. Fewer may all fall on one clock tick,
 * and show no spread.
 */
export const LEAST_DRAWS = 30;
/** The normal quantile of a one-sided 95% bound. */
const Z_95 = 1.645;

export interface Draws {
  /** The number of independent draws. */
  readonly count: number;
  readonly mean: number;
  readonly sd: number;
  readonly maxAbs: number;
}

export const peakNsOf = ({ mean, sd, maxAbs }: Omit<Draws, 'count'>): number =>
  Math.max(maxAbs, Math.abs(mean) + PEAK_DEVIATIONS * sd);

/** The deviation's bound comes from the chi-squared quantile, as Wilson and Hilferty (1931) approximate it. */
function boundNs({ count, mean, sd, maxAbs }: Draws, z: number): number {
  const variance = 2 / (9 * (count - 1));
  const boundSd = sd / (1 - variance - z * Math.sqrt(variance)) ** 1.5;
  return peakNsOf({ mean: Math.max(0, Math.abs(mean) + (z * boundSd) / Math.sqrt(count)), sd: boundSd, maxAbs });
}

/** Each holds with 95% confidence. */
export const peakBoundsOf = (draws: Draws): { lowNs: number; highNs: number } =>
  draws.count >= LEAST_DRAWS
    ? { lowNs: boundNs(draws, -Z_95), highNs: boundNs(draws, Z_95) }
    : { lowNs: draws.maxAbs, highNs: Infinity };

/** Why these draws do not settle a limit, and how many would. `flag` was `given` to get them. */
export function doubtOfDraws(
  draws: Draws,
  limitNs: number,
  flag: '--runs' | '--replications',
  given = draws.count,
): Doubt {
  const { count, mean, sd } = draws;
  const noun = flag.slice(2, -1);
  const peak = `the mean and ${PEAK_DEVIATIONS} deviations`;
  const flagFor = (more: number) => `${flag} ${Math.ceil((given * more) / count) || more}`;
  if (count < LEAST_DRAWS) {
    const why = `${counted(given, noun)} cannot bound ${peak}, which takes ${LEAST_DRAWS} draws`;
    // Runs are cheap, and a thousand give the deviation to 4%.
    return { why, remedy: `About ${flagFor(flag === '--runs' ? 1000 : LEAST_DRAWS)} would probably settle it` };
  }
  const isWithin = peakNsOf(draws) < limitNs;
  // A normal error passes z deviations about once in z exp(z²/2) √(π/2) draws. Three times as many make that 95% likely.
  const z = Math.max(1, (limitNs - Math.abs(mean)) / sd);
  const settles = (more: number) =>
    isWithin ? peakBoundsOf({ ...draws, count: more }).highNs <= limitNs : more >= 3.76 * z * Math.exp((z * z) / 2);
  let enough = 10 ** Math.ceil(Math.log10(count + 1));
  while (enough <= 1e9 && !settles(enough)) enough *= 10;
  const outcome = `${flagFor(enough)} would probably ${isWithin ? 'settle it' : 'show a miss'}`;
  return {
    why: `in ${counted(given, noun)} no Sync passed it, but ${peak} may reach ${peakBoundsOf(draws).highNs.toFixed(1)} ns`,
    remedy:
      enough <= 1e9
        ? `About ${outcome}`
        : 'No practical number of them would settle it: simulate the time that matters',
  };
}
