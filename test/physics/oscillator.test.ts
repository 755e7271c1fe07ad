import { expect, test } from 'vitest';
import { constant } from '../../src/physics/distribution.ts';
import { createOscillator } from '../../src/physics/oscillator.ts';
import { DAY, expectWithin, integrateNs, MCCALL_CURVE, MCCALL_CYCLE, oscillatorOf, S, times } from './helpers.ts';

const offset = { type: 'constant', offsetPpm: { kind: 'uniform', min: -100, max: 100 } };
const heating = { type: 'heating', atNs: 20 * S, forNs: 20 * S, rateKPerS: constant(3), ppmPerK: 1 };
const trace = { type: 'trace', timesNs: [0, 7 * S, 19 * S], values: [20, 80, 20], curve: MCCALL_CURVE, repeat: true };
const smooth = [
  offset,
  heating,
  trace,
  { ...MCCALL_CYCLE, positionNs: 17 * S },
  { type: 'sinusoid', amplitudePpm: constant(50), maxDriftPpmPerS: 3 },
];
const noises = ['white', 'flicker', 'random-walk'].map((kind) => ({ type: `${kind}-noise`, allanDeviation: 1e-9 }));

test.each(smooth)('$type: phase is the integral of frequency to a picosecond, 30 and 100 days on', (spec) => {
  const oscillator = oscillatorOf(spec);
  for (const startNs of [-50 * S, 0, 30 * DAY, 100 * DAY]) {
    for (const spanNs of [1000, 125e6, 400 * S]) {
      const expectedNs = integrateNs((timeNs) => oscillator.frequencyPpm(timeNs), startNs, startNs + spanNs);
      expectWithin(oscillator.phaseNs(startNs + spanNs) - oscillator.phaseNs(startNs), expectedNs, 1e-3);
    }
  }
});

test.each(smooth)('$type: drift is the slope of frequency', (spec) => {
  const oscillator = oscillatorOf(spec);
  for (const timeNs of times(320, (i) => (i + 0.5) * S)) {
    const slope = (oscillator.frequencyPpm(timeNs + 1e6) - oscillator.frequencyPpm(timeNs - 1e6)) / 2e-3;
    expectWithin(oscillator.driftPpmPerS(timeNs), slope, 1e-6);
  }
});

test.each([...smooth, ...noises])('$type: starts at zero phase, and reads the same in any order', (spec) => {
  const used = oscillatorOf(spec);
  for (const timeNs of [100 * DAY, 5, 3 * S, -S, 3 * S + 1e4, 3 * S, 30 * DAY + 1]) {
    expect(used.phaseNs(timeNs)).toBe(oscillatorOf(spec).phaseNs(timeNs));
  }
  expect(Math.abs(used.phaseNs(0))).toBe(0);
});

test('no terms make an ideal oscillator', () => {
  const ideal = createOscillator([], 1, 0);
  const readings = [ideal.phaseNs(DAY), ideal.frequencyPpm(DAY), ideal.driftPpmPerS(DAY), ideal.temperatureC(DAY)];
  expect(readings).toEqual([0, 0, 0, undefined]);
});

test('terms add up, and each keeps the draws that it has alone', () => {
  const specs = [...noises, ...smooth];
  for (const reading of ['phaseNs', 'frequencyPpm', 'driftPpmPerS']) {
    const expected = specs.reduce((sum, spec) => sum + oscillatorOf(spec)[reading](33 * S), 0);
    expectWithin(createOscillator(specs, 1, 0)[reading](33 * S), expected, 1e-6);
  }
});

test('heating adds its rise to the temperature of a cycle', () => {
  const hot = { ...MCCALL_CYCLE, positionNs: 100 * S };
  expect(createOscillator([offset, hot, heating], 1, 0).temperatureC(30 * S)).toBe(85 + 30);
  expect(createOscillator([offset, ...noises], 1, 0).temperatureC(30 * S)).toBeUndefined();
});

test('draws differ by seed, node, purpose, and between two terms of one type', () => {
  const offsetsPpm = [
    createOscillator([offset], 1, 0).frequencyPpm(0),
    createOscillator([offset], 2, 0).frequencyPpm(0),
    createOscillator([offset], 1, 1).frequencyPpm(0),
    createOscillator([offset], 1, 0, 'target').frequencyPpm(0),
    createOscillator([offset, offset], 1, 0).frequencyPpm(0) / 2,
  ];
  expect(new Set(offsetsPpm).size).toBe(5);
});
