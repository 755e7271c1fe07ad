import { expect, test } from 'vitest';
import { allanDeviation } from '../../src/stats/allan.ts';
import { expectWithin, forAnyRecord, mean, nistPhaseNs, S, series, stream, times } from './helpers.ts';

test('equals the definition in mean frequencies, with missing samples', () => {
  forAnyRecord((x, n) => {
    const frequency = (i) => (x[i + n] - x[i]) / (5 * n);
    const halves = times(x.length, (i) => (frequency(i + n) - frequency(i)) ** 2 / 2).filter(Number.isFinite);
    const point = { tauNs: 5 * n, value: expect.closeTo(Math.sqrt(mean(halves)), 10), windows: halves.length };
    expect(allanDeviation(x, 5, [n])).toEqual(halves.length > 0 ? [point] : []);
  });
});

test("gives the values of NIST's test series", () => {
  const digits = allanDeviation(nistPhaseNs(), S, [1, 10, 100]).map(({ value }) => value.toPrecision(7));
  expect(digits).toEqual(['0.2922319', '0.09159953', '0.03241343']);
});

test('a drift D gives Dτ/√2, whatever the offset and frequency', () => {
  const phaseNs = series(1000, (i) => 1e12 + 1e5 * (i / 8) + (3000 * (i / 8) ** 2) / 2);
  const points = allanDeviation(phaseNs, S / 8);
  expect(points.at(-1).tauNs).toBe((250 * S) / 8);
  for (const { tauNs, value } of points) expectWithin(value / ((3e-6 * tauNs) / S / Math.SQRT2), 1, 1e-9);
});

test('a million samples of white phase noise give √3 σ/τ', () => {
  const phaseNs = series(1e6, (i) => 7 * stream.normal(i));
  const points = allanDeviation(phaseNs, S);
  expect(points.length).toBeGreaterThan(40);
  for (const { tauNs, value } of points) expectWithin((value * tauNs) / (7 * Math.sqrt(3)), 1, 0.005);
});
