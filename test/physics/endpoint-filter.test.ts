import { describe, expect, test } from 'vitest';
import { constant } from '../../src/physics/distribution.ts';
import { EndpointFilter } from '../../src/physics/endpoint-filter.ts';
import { RandomStream } from '../../src/physics/random.ts';
import { expectWithin, oscillatorOf, S } from './helpers.ts';

/** Runge-Kutta on another realisation of H(s): x'' + KpKo x' + KiKo x = u, and y = KpKo x' + KiKo x. */
function integrator({ kpKo, kiKo }) {
  let [x, v] = [0, 0];
  return (spanS, start, middle, end) => {
    const u = (f) => start * (2 * f - 1) * (f - 1) + middle * 4 * f * (1 - f) + end * f * (2 * f - 1);
    const push = (f, position, speed) => u(f) - kpKo * speed - kiKo * position;
    const steps = 20 + Math.ceil(100 * spanS * (kpKo + Math.sqrt(kiKo)));
    const h = spanS / steps;
    for (let i = 0; i < steps; i++) {
      const a1 = push(i / steps, x, v);
      const a2 = push((i + 0.5) / steps, x + (h / 2) * v, v + (h / 2) * a1);
      const a3 = push((i + 0.5) / steps, x + (h / 2) * (v + (h / 2) * a1), v + (h / 2) * a2);
      const a4 = push((i + 1) / steps, x + h * (v + (h / 2) * a2), v + h * a3);
      x += h * v + ((h * h) / 6) * (a1 + a2 + a3);
      v += (h / 6) * (a1 + 2 * a2 + 2 * a3 + a4);
    }
    return kpKo * v + kiKo * x;
  };
}

describe.each([
  ['underdamped', { kpKo: 4.23, kiKo: 9.62 }],
  ['barely damped', { kpKo: 0.05, kiKo: 9 }],
  ['critically damped', { kpKo: 6, kiKo: 9 }],
  ['a hair under critical', { kpKo: 6, kiKo: 9 + 1e-12 }],
  ['a hair over critical', { kpKo: 6, kiKo: 9 - 1e-12 }],
  ['overdamped', { kpKo: 10, kiKo: 0.01 }],
  ['first order', { kpKo: 3, kiKo: 0 }],
  ['a millihertz wide', { kpKo: 0.004, kiKo: 1e-5 }],
])('%s', (_, gains) => {
  test('agrees with numerical integration for jumping parabolas of 0 ns to 5 minutes', () => {
    const [filter, integrate] = [new EndpointFilter(gains), integrator(gains)];
    const stream = new RandomStream(1, 0, 0, 'filter');
    const spansNs = [125e6, 1000, 0, 31.25e6, 1, S, 1e6, 236e6, 7 * S, 1000, 300 * S, 125e6, 1000, 2 * S];
    for (const [i, spanNs] of spansNs.entries()) {
      const inputNs = [0, 1, 2].map((slot) => 2000 * stream.uniform(i, slot) - 1000);
      filter.advance(spanNs, ...inputNs);
      expectWithin(filter.outputNs, integrate(spanNs / S, ...inputNs), 1e-5, `span ${spanNs} ns:`);
    }
  });

  test('gives the same for one second as for its million microseconds', () => {
    const [whole, parts] = [new EndpointFilter(gains), new EndpointFilter(gains)];
    const u = (us) => 100 + 3e-4 * us - 7e-10 * us * us;
    whole.advance(S, u(0), u(5e5), u(1e6));
    for (let us = 0; us < 1e6; us++) parts.advance(1000, u(us), u(us + 0.5), u(us + 1));
    expectWithin(parts.outputNs, whole.outputNs, 1e-6);
  });
});

test('after a day on a parabola, the error is its curvature over KiKo', () => {
  const filter = new EndpointFilter({ kpKo: 4.23, kiKo: 9.62 });
  filter.advance(86_400 * S, 0, 43_200 ** 2, 86_400 ** 2);
  expectWithin(86_400 ** 2 - filter.outputNs, 2 / 9.62, 1e-5);
});

test("KiKo 65 follows a 50 ppm, 3 ppm/s sinusoid with Garner's error of 46.2 ns", () => {
  const oscillator = oscillatorOf({ type: 'sinusoid', amplitudePpm: constant(50), maxDriftPpmPerS: 3 });
  const filter = new EndpointFilter({ kpKo: 11, kiKo: 65 });
  let worstNs = 0;
  for (let timeNs = 0; timeNs < 200 * S; timeNs += 125e6) {
    const inputNs = [0, 62.5e6, 125e6].map((laterNs) => oscillator.phaseNs(timeNs + laterNs));
    filter.advance(125e6, ...inputNs);
    if (timeNs > 10 * S) worstNs = Math.max(worstNs, Math.abs(filter.outputNs - inputNs[2]));
  }
  expectWithin(worstNs, 46.2, 0.1);
});

test('reset forgets the rate as well as the value', () => {
  const filter = new EndpointFilter({ kpKo: 4.23, kiKo: 9.62 });
  filter.advance(S, 0, 500, 1000);
  filter.reset(-3e15);
  filter.advance(S, -3e15, -3e15, -3e15);
  expect(filter.outputNs).toBe(-3e15);
});

test.each([Infinity, Number.NaN])('a span of %d is refused', (spanNs) => {
  expect(() => new EndpointFilter({ kpKo: 1, kiKo: 1 }).advance(spanNs, 0, 0, 0)).toThrow(/span must be finite/);
});
