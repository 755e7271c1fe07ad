import { expect, test } from 'vitest';
import { Moments } from '../../src/stats/moments.ts';
import { expectWithin, times } from './helpers.ts';

function momentsOf(values) {
  const moments = new Moments();
  for (const value of values) moments.add(value);
  return moments;
}

test('gives the mean, sample deviation and extremes, and leaves out unknown values', () => {
  const { count, mean, sd, min, max, maxAbs } = momentsOf([-9, Number.NaN, 3, 0]);
  expect([count, mean, min, max, maxAbs]).toEqual([3, -2, -9, 3, 9]);
  expectWithin(sd, Math.sqrt((49 + 25 + 4) / 2), 1e-12);
});

test.each([0, 1, 400, 1000])('parts split at %d merge to the whole, nanoseconds beside 100 s', (split) => {
  const values = times(1000, (i) => 1e11 + i);
  const merged = new Moments();
  for (const part of [values.slice(0, split), values.slice(split)]) {
    merged.merge(JSON.parse(JSON.stringify(momentsOf(part))));
  }
  expect([merged.count, merged.min, merged.max]).toEqual([1000, 1e11, 1e11 + 999]);
  expectWithin(merged.mean, 1e11 + 499.5, 1e-4);
  expectWithin(merged.sd, Math.sqrt((1000 * 1001) / 12), 1e-6);
});

test('too few values have no deviation or maximum', () => {
  expect([momentsOf([]).maxAbs, momentsOf([5]).sd]).toEqual([Number.NaN, Number.NaN]);
});
