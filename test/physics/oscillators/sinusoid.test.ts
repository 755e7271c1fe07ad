import { expect, test } from 'vitest';
import { constant } from '../../../src/physics/distribution.ts';
import { expectWithin, mean, oscillatorOf, S, times } from '../helpers.ts';

const sinusoid = (amplitudePpm, maxDriftPpmPerS, node = 0) =>
  oscillatorOf({ type: 'sinusoid', amplitudePpm, maxDriftPpmPerS }, 1, node);
const overTwoMinutes = (read) => times(2400, (i) => read((i * S) / 20));

test("50 ppm at 3 ppm/s has Garner's phase amplitude of 0.8333 ms", () => {
  const oscillator = sinusoid(constant(50), 3);
  const phasesNs = overTwoMinutes((timeNs) => oscillator.phaseNs(timeNs));
  expectWithin((Math.max(...phasesNs) - Math.min(...phasesNs)) / 2, 833_333, 2);
});

test('each node has its own amplitude and phase, and the same greatest drift', () => {
  const nodes = times(200, (node) => sinusoid({ kind: 'uniform', min: 45, max: 50 }, 3, node));
  const peaksPpm = nodes.map((node) => Math.max(...overTwoMinutes((timeNs) => node.frequencyPpm(timeNs))));
  expectWithin(Math.min(...peaksPpm), 45.1, 0.11);
  expectWithin(Math.max(...peaksPpm), 49.9, 0.1);
  for (const node of nodes) expectWithin(Math.max(...overTwoMinutes((timeNs) => node.driftPpmPerS(timeNs))), 3, 1e-4);
  // The mean sine and cosine of an even phase are zero, with a standard error of 0.05.
  expectWithin(mean(nodes.map((node) => node.frequencyPpm(0) / 47.5)), 0, 0.2);
  expectWithin(mean(nodes.map((node) => node.driftPpmPerS(0) / 3)), 0, 0.2);
});

test('no amplitude is an ideal clock, and no drift a constant offset', () => {
  expect(Math.abs(sinusoid(constant(0), 3).phaseNs(S))).toBe(0);
  const still = sinusoid(constant(50), 0);
  expectWithin(still.phaseNs(S), 1000 * still.frequencyPpm(9 * S), 1e-9);
});
