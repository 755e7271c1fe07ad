import { expect, test } from 'vitest';
import { resample } from '../../src/analysis/resample.ts';
import { tdev } from '../../src/analysis/tdev.ts';
import { expectWithin, series, stream, times } from './helpers.ts';

const GAP = Number.NaN;

test('jittered, bunched and lost Syncs keep every value, and the TDEV of their noise', () => {
  const kept = times(100_000, (i) => i).filter((i) => stream.uniform(i, 1) > 0.01);
  const timesNs = series(kept.length, (i) => 125e6 * (kept[i] + stream.uniform(i, 2)));
  const values = series(kept.length, (i) => stream.normal(i));
  const even = resample(timesNs, values);
  expect(Buffer.from(even.values.filter(Number.isFinite).buffer).equals(Buffer.from(values.buffer))).toBe(true);
  expectWithin(even.intervalNs * even.values.length, 125e6 * 100_000, 5 * 125e6);
  for (const { tauNs, value } of tdev(even.values, even.intervalNs, [1, 2, 16])) {
    expectWithin(value * Math.sqrt(tauNs / 125e6), 1, 0.03);
  }
});

test('an outage keeps its length, and nothing is made up for it', () => {
  const even = resample([0, 9, 20, 30, 71, 80, 91], [1, 2, 3, 4, 5, 6, 7]);
  expect(even).toEqual({
    values: Float64Array.of(1, 2, 3, 4, GAP, GAP, GAP, 5, 6, 7),
    intervalNs: 10,
    gaps: 1,
    missing: 3,
  });
});

test('a tighter limit marks a single unknown value as a gap', () => {
  const even = resample([0, 10, 20, 30, 40], [1, 2, GAP, 4, 5], 15);
  expect(even).toEqual({ values: Float64Array.of(1, 2, GAP, 4, 5), intervalNs: 10, gaps: 1, missing: 1 });
});

test.each([
  [[], []],
  [[5], [1]],
  [times(2, () => 5), [1, 2]],
  [times(2, (i) => i), [1, GAP]],
])('times %j and values %j have no spacing', (timesNs, values) => {
  expect(resample(timesNs, values)).toBeUndefined();
});

test('times out of order, or without a value each, are refused', () => {
  expect(() => resample([0, 20, 10], [1, 2, 3])).toThrow('Times must not decrease, got 10 ns after 20 ns');
  expect(() => resample([0, 20], [1])).toThrow('Expected a value for each of 2 times, got 1');
});
