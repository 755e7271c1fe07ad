// Turns an oscillator's terms into numbers, and checks the frequency offset that they reach.
import { maxOf, minOf } from '../../physics/distribution.ts';
import { curvePpm } from '../../physics/oscillators/crystal.ts';
import type { CrystalCurve, OscillatorSpec } from '../../physics/specs.ts';
import { refuse } from '../../support/refusal.ts';
import { toDistribution } from '../schema/distribution.ts';
import { MAX_PPM, NAMED_OSCILLATORS, type OscillatorDocument, type OscillatorTerm } from '../schema/oscillator.ts';
import { amountOf, DRIFT, FREQUENCY_OFFSET, HEATING_RATE, nsOf, SENSITIVITY, TEMPERATURE } from '../units.ts';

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

function checkOscillator(spec: OscillatorSpec): OscillatorSpec {
  if (spec.type === 'temperature-cycle' && spec.minC > spec.maxC) {
    refuse('oscillator.min', `expected no more than max, ${spec.maxC}C, but got ${spec.minC}C`);
  }
  checkReach(reachPpm(spec), `oscillator of type ${spec.type}`);
  return spec;
}

/** A document's times count from the start of the run, and a spec's are model time. */
function specOf(term: OscillatorTerm, startNs: number): OscillatorSpec {
  switch (term.type) {
    case 'constant':
      return { type: term.type, offsetPpm: toDistribution(FREQUENCY_OFFSET, term.offset) };
    case 'temperature-cycle':
      return {
        type: term.type,
        minC: amountOf(TEMPERATURE, term.min),
        maxC: amountOf(TEMPERATURE, term.max),
        rampNs: nsOf(term.ramp),
        holdNs: nsOf(term.hold),
        curve: term.curve,
        ...(term.position !== 'random' && { positionNs: nsOf(term.position) - startNs }),
      };
    case 'sinusoid':
      return {
        type: term.type,
        amplitudePpm: toDistribution(FREQUENCY_OFFSET, term.amplitude),
        maxDriftPpmPerS: amountOf(DRIFT, term.maxDrift),
      };
    case 'heating':
      return {
        type: term.type,
        atNs: startNs + nsOf(term.at),
        forNs: nsOf(term.for),
        rateKPerS: toDistribution(HEATING_RATE, term.rate),
        ppmPerK: amountOf(SENSITIVITY, term.sensitivity),
      };
    case 'frequency-trace':
    case 'temperature-trace':
      return {
        type: 'trace',
        timesNs: (term.timesS ?? []).map((timeS) => startNs + Math.round(timeS * 1e9)),
        repeat: term.repeat,
        ...(term.type === 'frequency-trace'
          ? { values: term.valuesPpm ?? [] }
          : { values: term.valuesC ?? [], curve: term.curve }),
      };
    default:
      return term;
  }
}

export const compileOscillator = (document: OscillatorDocument, startNs: number): OscillatorSpec[] =>
  (typeof document === 'string' ? NAMED_OSCILLATORS[document] : [document].flat()).map((term) =>
    checkOscillator(specOf(term, startNs)),
  );
