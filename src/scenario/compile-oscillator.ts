import type { OscillatorSpec } from '../physics/specs.ts';
import { checkOscillator } from './checks/oscillator.ts';
import { NAMED_OSCILLATORS } from './named-oscillators.ts';
import { toDistribution } from './schema/distribution.ts';
import type { OscillatorDocument, OscillatorTerm } from './schema/oscillator.ts';
import { amountOf, DRIFT, FREQUENCY_OFFSET, HEATING_RATE, nsOf, SENSITIVITY, TEMPERATURE } from './units.ts';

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
