import { expect, test } from 'vitest';
import { expectWithin, integrateNs, MCCALL_CURVE, mccallPpm, oscillatorOf, S } from '../helpers.ts';

const trace = (timesS, values, rest = {}) =>
  oscillatorOf({ type: 'trace', timesNs: timesS.map((s) => s * S), values, repeat: false, ...rest });

// Areas of trapezoids, in ppm × s, which is µs.
test.each([
  [false, 1, 2, 2],
  [false, 3, 4, 7],
  [false, 6, 2, 20],
  [false, 10, -2, 16],
  [true, 1, 0, 1],
  [true, 8, 2, 16],
  [true, 9, 4, 19],
  [true, 6003, 4, 16_003],
])('with repeat %s, at %d s a frequency trace is at %d ppm and has gained %d µs', (repeat, timeS, ppm, phaseUs) => {
  const oscillator = trace([2, 4, 8], [2, 6, -2], { repeat });
  expectWithin(oscillator.frequencyPpm(timeS * S), ppm, 1e-12);
  expectWithin(oscillator.phaseNs(timeS * S), phaseUs * 1000, 1e-6);
  expect(oscillator.temperatureC(timeS * S)).toBeUndefined();
});

test('a temperature trace is joined in °C, and then goes through the curve', () => {
  const oscillator = trace([0, 100], [-20, 80], { curve: MCCALL_CURVE });
  expectWithin(oscillator.temperatureC(45 * S), 25, 1e-12);
  const expectedNs = integrateNs((timeNs) => mccallPpm(Math.min(80, timeNs / S - 20)), 0, 130 * S);
  expectWithin(oscillator.phaseNs(130 * S), expectedNs, 1e-6);
});

test('two points at one time make a step', () => {
  const oscillator = trace([0, 1, 1, 2], [1, 1, 5, 5]);
  expect([oscillator.frequencyPpm(S - 1), oscillator.frequencyPpm(S), oscillator.phaseNs(2 * S)]).toEqual([1, 5, 6000]);
});

test.each([false, true])('one point is a constant offset, with repeat %s', (repeat) => {
  expect(trace([5], [3], { repeat }).phaseNs(10 * S)).toBe(30_000);
});
