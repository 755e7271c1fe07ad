// Finds the gains that give a sampled PI servo a wanted bandwidth and gain peaking.
import type { LoopResponse, PiGains } from '../method-config.ts';

// With a = KpKo T and b = KiKo T², the PI loop passes H(z) = ((a + b)z - a) / (z² + (a + b - 2)z + 1 - a).
// With u = 4 sin²(πfT) / b and g = a(a + b) / b, |H|² = (1 + gu) / (1 + (g - 2)u + (1 - a)u²).
// So for any a, the peaking gives g and then the bandwidth gives b. The right a is the one at which g = a(a + b) / b.

/** Enough to find an a of 10⁻⁹ to ten digits. */
const HALVINGS = 64;

/**
 * The gains of a PI loop that acts once an interval, and has this response. A bandwidth beyond half the Sync rate,
 * which only a sender that slows down can bring about, gives the widest loop there is.
 */
export function sampledGains({ bandwidthHz, peakingDb }: LoopResponse, intervalS: number): PiGains {
  // The peak's 1 - 1 / |H|².
  const excess = -Math.expm1((-peakingDb * Math.LN10) / 10);
  const corner = 4 * Math.sin(Math.PI * Math.min(bandwidthHz * intervalS, 0.5)) ** 2;
  let [low, high, a, b] = [0, 1, 0, 0];
  for (let left = HALVINGS; left > 0; left--) {
    a = (low + high) / 2;
    const g = (2 - 2 * Math.sqrt((1 - a) * excess)) / excess;
    b = (corner * 2 * (1 - a)) / (g + 2 + Math.sqrt((g + 2) ** 2 + 4 * (1 - a)));
    if (a * (a + b) < g * b) low = a;
    else high = a;
  }
  return { kpKo: a / intervalS, kiKo: b / intervalS ** 2 };
}
