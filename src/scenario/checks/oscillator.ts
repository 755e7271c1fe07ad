import { maxOf, minOf } from '../../physics/distribution.ts';
import { curvePpm } from '../../physics/oscillators/crystal.ts';
import type { CrystalCurve, OscillatorSpec } from '../../physics/specs.ts';
import { refuse } from '../../refusal.ts';
import { MAX_PPM } from '../schema/oscillator.ts';

const largestPpm = (curve: CrystalCurve, temperaturesC: readonly number[]): number =>
  temperaturesC.reduce((most, temperatureC) => Math.max(most, Math.abs(curvePpm(curve, temperatureC))), 0);

/** The offset that several keys give together. The schema bounds the offsets that one key gives. */
function reachPpm(spec: OscillatorSpec): number {
  if (spec.type === 'trace' && spec.curve) return largestPpm(spec.curve, spec.values);
  if (spec.type === 'temperature-cycle') {
    const stepK = (spec.maxC - spec.minC) / 100;
    return largestPpm(
      spec.curve,
      Array.from({ length: 101 }, (_, i) => spec.minC + i * stepK),
    );
  }
  if (spec.type !== 'heating') return 0;
  return (Math.max(maxOf(spec.rateKPerS), -minOf(spec.rateKPerS)) * Math.abs(spec.ppmPerK) * spec.forNs) / 1e9;
}

export function checkReach(ppm: number, key: string): void {
  if (ppm > MAX_PPM)
    refuse(key, `expected a frequency offset within ${MAX_PPM}ppm, but it would reach ${Math.round(ppm)}ppm`);
}

export function checkOscillator(spec: OscillatorSpec): OscillatorSpec {
  if (spec.type === 'temperature-cycle' && spec.minC > spec.maxC) {
    refuse('oscillator.min', `expected no more than max, ${spec.maxC}C, but got ${spec.minC}C`);
  }
  checkReach(reachPpm(spec), `oscillator of type ${spec.type}`);
  return spec;
}
