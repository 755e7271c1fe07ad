import { expect, test } from 'vitest';
import { mtie } from '../../src/stats/mtie.ts';
import { expectWithin, forAnyRecord, S, series, times } from './helpers.ts';

test('equals a search of every window, with missing samples', () => {
  forAnyRecord((x, n) => {
    const known = times(x.length - n, (i) => x.slice(i, i + n + 1).filter(Number.isFinite));
    const ranges = known.filter(({ length }) => length > 1).map((each) => Math.max(...each) - Math.min(...each));
    const windows = known.filter(({ length }) => length > n).length;
    expect(mtie(x, 5, [n])).toEqual(ranges.length > 0 ? [{ tauNs: 5 * n, value: Math.max(...ranges), windows }] : []);
  });
});

test('a million samples of a frequency offset give offset × τ', () => {
  const phaseNs = series(1e6, (i) => -250 * i);
  const points = mtie(phaseNs, S / 8);
  expect(points.at(-1).tauNs).toBe((999_999 * S) / 8);
  for (const { tauNs, value } of points) expect(value).toBe(tauNs / 500_000);
});

test('a sinusoid gives 2A sin(πτ/P) up to half its period, and 2A beyond', () => {
  const phaseNs = series(5000, (i) => 30 * Math.sin((2 * Math.PI * i) / 1000));
  for (const { tauNs, value } of mtie(phaseNs, 1, [2, 10, 100, 400, 500, 3000])) {
    expectWithin(value, 60 * Math.sin((Math.PI * Math.min(tauNs, 500)) / 1000), 1e-9);
  }
});

test('a step during a gap shows once τ spans the gap', () => {
  const points = mtie(Float64Array.of(0, 1, Number.NaN, Number.NaN, 900, 901), 1, [1, 2, 3]);
  expect(points.map(({ value }) => value)).toEqual([1, 1, 899]);
});
