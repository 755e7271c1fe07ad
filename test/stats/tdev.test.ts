import { expect, test } from 'vitest';
import { tdev } from '../../src/stats/tdev.ts';
import { expectWithin, forAnyRecord, mean, nistPhaseNs, S, series, stream, times } from './helpers.ts';

test('equals the definition in mean phases, with missing samples', () => {
  forAnyRecord((x, n) => {
    const phase = (i) => mean(times(n, (j) => x[i + j]));
    const terms = times(x.length, (i) => (phase(i + 2 * n) - 2 * phase(i + n) + phase(i)) ** 2).filter(Number.isFinite);
    const point = { tauNs: 5 * n, value: expect.closeTo(Math.sqrt(mean(terms) / 6), 10), windows: terms.length };
    expect(tdev(x, 5, [n])).toEqual(terms.length > 0 ? [point] : []);
  });
});

test("gives the values of NIST's test series", () => {
  const digits = tdev(nistPhaseNs(), S, [1, 10, 100]).map(({ value }) => (value / S).toPrecision(7));
  expect(digits).toEqual(['0.1687202', '0.3563623', '1.253382']);
});

test('a drift D gives Dτ²/√6, whatever the offset and frequency', () => {
  const phaseNs = series(1200, (i) => 1e12 + 1e5 * (i / 8) + (3000 * (i / 8) ** 2) / 2);
  const points = tdev(phaseNs, S / 8);
  expect(points.at(-1).tauNs).toBe((100 * S) / 8);
  for (const { tauNs, value } of points) expectWithin(value / ((3000 * (tauNs / S) ** 2) / Math.sqrt(6)), 1, 1e-9);
});

test('a million samples of white phase noise give σ/√n, even seconds from zero', () => {
  const phaseNs = series(1e6, (i) => 5 * S + 7 * stream.normal(i));
  const points = tdev(phaseNs, 1);
  expect(points.length).toBeGreaterThan(35);
  // About 1e6 / n of the sums are independent.
  for (const { tauNs: n, value } of points) expectWithin((value * Math.sqrt(n)) / 7, 1, 3 * Math.sqrt(n / 1e6));
});
