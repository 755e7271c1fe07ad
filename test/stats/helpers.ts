import fc from 'fast-check';
import { RandomStream } from '../../src/physics/random.ts';

export { expectWithin, mean, S, times } from '../physics/helpers.ts';

export const stream = new RandomStream(1, 0, 0, 'analysis');
export const series = (count, make) => Float64Array.from({ length: count }, (_, i) => make(i));

/** Checks short records, with ties and missing samples, at every lag that fits and some that do not. */
export function forAnyRecord(check) {
  const sample = fc.option(fc.integer({ min: -20, max: 20 }), { nil: Number.NaN, freq: 15 });
  const property = fc.property(fc.array(sample, { maxLength: 40, size: 'max' }), (samples) => {
    for (let lag = 1; lag <= samples.length + 1; lag++) check(Float64Array.from(samples), lag);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
}

/** The phase of the 1,000 test frequencies of NIST Special Publication 1065, n ← 16807 n mod (2³¹ - 1), one a second. */
export function nistPhaseNs() {
  const phaseNs = new Float64Array(1001);
  for (let i = 1, n = 1234567890; i <= 1000; i++, n = (16807 * n) % 2147483647) {
    phaseNs[i] = phaseNs[i - 1] + (1e9 * n) / 2147483647;
  }
  return phaseNs;
}
