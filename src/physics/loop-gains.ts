// Converts between a second-order loop's gains and its bandwidth and gain peaking.
import type { LoopGains } from './specs.ts';

// KiKo = ωn² and KpKo = 2ζωn. With x = (ω/ωn)², |H|² = (1 + 4ζ²x) / ((1 - x)² + 4ζ²x).
// Its peak is where 2ζ²x² + x = 1, and there |H|² = 1 / (1 - x²).

/** The gains with this 3 dB bandwidth and gain peaking. Both must be above zero: this loop always has some peaking. */
export function gainsFrom(bandwidthHz: number, peakingDb: number): LoopGains {
  const x = Math.sqrt(-Math.expm1((-peakingDb * Math.LN10) / 10));
  const dampingSquared = (1 - x) / (2 * x * x);
  const naturalRadPerS = bandwidthHz / bandwidthHzOf({ kpKo: 2 * Math.sqrt(dampingSquared), kiKo: 1 });
  return { kpKo: 2 * Math.sqrt(dampingSquared) * naturalRadPerS, kiKo: naturalRadPerS ** 2 };
}

/** ω² = ωn² (1 + 2ζ² + √((1 + 2ζ²)² + 1)), multiplied out so that KiKo may be zero. */
export function bandwidthHzOf({ kpKo, kiKo }: LoopGains): number {
  const half = kiKo + kpKo ** 2 / 2;
  return Math.sqrt(half + Math.hypot(half, kiKo)) / (2 * Math.PI);
}
