// Builds a node's oscillator from the terms that a scenario gives.
import { draw } from './distribution.ts';
import { ConstantOffset } from './oscillators/constant-offset.ts';
import { FrequencyNoise } from './oscillators/frequency-noise.ts';
import { Heating } from './oscillators/heating.ts';
import { Sinusoid } from './oscillators/sinusoid.ts';
import { OscillatorSum } from './oscillators/sum.ts';
import { cyclePeriodNs, TemperatureCycle } from './oscillators/temperature-cycle.ts';
import { Trace } from './oscillators/trace.ts';
import { RandomStream } from './random.ts';
import type { Oscillator, OscillatorSpec } from './specs.ts';

/** The sum of the terms. Give a node's second oscillator another `purpose`, to make it independent of the first. */
export function createOscillator(
  specs: readonly OscillatorSpec[],
  seed: number,
  node: number,
  purpose = 'oscillator',
): Oscillator {
  const terms = specs.map((spec, index) => {
    // Keyed by type, so that adding a term of another type leaves this one's draws as they were.
    const ordinal = specs.slice(0, index).filter(({ type }) => type === spec.type).length;
    return createTerm(spec, new RandomStream(seed, node, ordinal, `${purpose}/${spec.type}`));
  });
  return terms.length > 1 ? new OscillatorSum(terms) : (terms[0] ?? new ConstantOffset(0));
}

function createTerm(spec: OscillatorSpec, stream: RandomStream): Oscillator {
  switch (spec.type) {
    case 'constant':
      return new ConstantOffset(draw(spec.offsetPpm, stream, 0));
    case 'temperature-cycle':
      return new TemperatureCycle(spec, spec.positionNs ?? Math.floor(cyclePeriodNs(spec) * stream.uniform(0)));
    case 'sinusoid':
      return new Sinusoid(draw(spec.amplitudePpm, stream, 0), spec.maxDriftPpmPerS, 2 * Math.PI * stream.uniform(1));
    case 'heating':
      return new Heating(spec.atNs, spec.forNs, draw(spec.rateKPerS, stream, 0), spec.ppmPerK);
    case 'white-noise':
    case 'flicker-noise':
    case 'random-walk-noise':
      return new FrequencyNoise(spec.type, spec.allanDeviation, stream);
    case 'trace':
      return new Trace(spec);
  }
}

/** A timestamp is taken on the clock tick that follows the event (McCall 2023, section 4). */
export const nextTickNs = (localNs: number, tickNs: number): number =>
  tickNs > 0 ? Math.ceil(localNs / tickNs) * tickNs : localNs;
