import { expect, test } from 'vitest';
import { Heating } from '../../../src/physics/oscillators/heating.ts';
import { expectWithin, S } from '../helpers.ts';

test.each([
  [10, 25, 0, 0, 0],
  [30, 55, 30, 3, 150_000],
  [40, 85, 60, 0, 600_000],
  [50, 85, 60, 0, 1_200_000],
])("Scheiterer's ramp at %d s is at %d °C and %d ppm", (timeS, celsius, ppm, driftPpmPerS, phaseNs) => {
  const heating = new Heating(20 * S, 20 * S, 3, 1);
  expect(heating.temperatureC(timeS * S)).toBe(celsius);
  expect(heating.frequencyPpm(timeS * S)).toBe(ppm);
  expect(heating.driftPpmPerS(timeS * S)).toBe(driftPpmPerS);
  expectWithin(heating.phaseNs(timeS * S), phaseNs, 1e-6);
});

test('cooling can go on for ever', () => {
  const cooling = new Heating(20 * S, Infinity, -0.1, 2);
  expect([cooling.temperatureC(120 * S), cooling.driftPpmPerS(120 * S)]).toEqual([15, -0.2]);
  expectWithin(cooling.phaseNs(120 * S), -1e6, 1e-6);
});
