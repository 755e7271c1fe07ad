import { describe, expect, test } from 'vitest';
import { allanDeviation } from '../../../src/stats/allan.ts';
import { correlation, DAY, expectWithin, mean, oscillatorOf, S, times } from '../helpers.ts';

const COUNT = 20_000;
const noise = (type, node = 0) => oscillatorOf({ type, allanDeviation: 1e-9 }, 1, node);
const record = (oscillator, intervalNs, startNs = 0, count = COUNT) =>
  Float64Array.from({ length: count }, (_, i) => oscillator.phaseNs(startNs + i * intervalNs));

describe.each([
  ['white-noise', -0.5],
  ['flicker-noise', 0],
  ['random-walk-noise', 0.5],
])('%s', (type, slope) => {
  // The standard error of a deviation from n differences is about 1 / √(2n): 0.5% here, and 1% over 5,000.
  test.each([0.001, 0.01, 0.125, 1, 7, 300])(`has an Allan deviation of 1e-9 × τ^${slope} at %d s`, (tauS) => {
    const [{ value }] = allanDeviation(record(noise(type), tauS * S), tauS * S, [1]);
    expectWithin(value / (1e-9 * tauS ** slope), 1, 0.03);
  });

  test('keeps that slope to 10 hours', () => {
    const variances = times(50, (node) => {
      return allanDeviation(record(noise(type, node), 36_000 * S, 0, 240), 36_000 * S, [1])[0].value ** 2;
    });
    expectWithin(Math.sqrt(mean(variances)) / (1e-9 * 36_000 ** slope), 1, 0.03);
  });

  test('is the same at 1 ms after 100 days', () => {
    const [{ value }] = allanDeviation(record(noise(type), 1e6, 100 * DAY), 1e6, [1]);
    expectWithin(value / (1e-9 * 0.001 ** slope), 1, 0.03);
  });

  test('has that deviation from time zero, across nodes', () => {
    const drifts = times(3000, (node) => noise(type, node).driftPpmPerS(S) * 1e-6);
    expectWithin(Math.sqrt(mean(drifts.map((drift) => drift ** 2)) / 2) / 1e-9, 1, 0.05);
  });

  test('has no jump in phase', () => {
    const phasesNs = record(noise(type), 100, S - 1e6);
    const bendsNs = phasesNs.subarray(2).map((ns, i) => Math.abs(ns - 2 * phasesNs[i + 1] + phasesNs[i]));
    expect(Math.max(...bendsNs)).toBeLessThan(1e-4);
  });

  test('is independent between nodes', () => {
    const drifts = (oscillator) => times(2000, (i) => oscillator.driftPpmPerS(3 * i * S));
    expectWithin(correlation(drifts(noise(type, 0)), drifts(noise(type, 1))), 0, 4 / Math.sqrt(2000));
  });
});

test('white noise gains a phase of σ √t, with independent seconds', () => {
  const oscillator = noise('white-noise');
  const frequenciesPpm = times(COUNT, (i) => oscillator.frequencyPpm(i * S));
  expectWithin(Math.sqrt(mean(frequenciesPpm.map((ppm) => ppm ** 2))), 1e-3, 3e-5);
  expectWithin(correlation(frequenciesPpm.slice(1), frequenciesPpm.slice(0, -1)), 0, 4 / Math.sqrt(COUNT));
});

test('a random walk sets out from zero, and spreads as σ √(3t)', () => {
  const nodes = times(2000, (node) => noise('random-walk-noise', node));
  expectWithin(nodes[0].frequencyPpm(0), 0, 1e-7);
  const spreadPpm = Math.sqrt(mean(nodes.map((node) => node.frequencyPpm(1000 * S) ** 2)));
  expectWithin(spreadPpm / (1e-3 * Math.sqrt(3000)), 1, 0.06);
});
