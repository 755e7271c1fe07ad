import { expect, test } from 'vitest';
import { quantileWithInterval } from '../../src/stats/quantile.ts';
import { stream, times } from './helpers.ts';

const ranks = (count) => times(count, (i) => count - i);

// The ranks come from binomial sums in exact fractions.
test.each([
  [104, 99, 92, 104],
  [300, 285, 275, 295],
  [1000, 950, 931, 968],
])('of %d values, the 0.95 quantile is number %d, and lies between %d and %d', (count, value, low, high) => {
  expect(quantileWithInterval(ranks(count))).toEqual({ value, interval: { low, high }, count, needed: 104 });
});

test.each([
  [0, undefined],
  [1, 1],
  [10, 10],
  [103, 98],
])('%d values are too few for an interval', (count, value) => {
  expect(quantileWithInterval(ranks(count))).toEqual({ value, interval: undefined, count, needed: 104 });
});

test('a million values give the normal limit, 2.576 √(n p q) = 561 ranks each way', () => {
  const { low, high } = quantileWithInterval(ranks(1e6)).interval;
  expect(Math.abs(950_000 - 561 - low)).toBeLessThan(3);
  expect(Math.abs(950_000 + 562 - high)).toBeLessThan(3);
});

test('the interval holds the true quantile of a skewed distribution in 99% of studies, and not in all', () => {
  const truth = -Math.log(0.05);
  const misses = times(5000, (study) => {
    const { low, high } = quantileWithInterval(times(300, (i) => -Math.log(stream.uniform(i, study)))).interval;
    return truth < low || truth > high;
  }).filter(Boolean);
  expect(misses.length).toBeLessThanOrEqual(50);
  expect(misses.length).toBeGreaterThan(15);
});

test('takes another share and confidence, and refuses nonsense', () => {
  // The sign test's table: the median of 20 values lies between the 6th and the 15th, at 95%.
  expect(quantileWithInterval(ranks(20), 0.5, 0.95)).toMatchObject({ interval: { low: 6, high: 15 }, needed: 6 });
  expect(quantileWithInterval(ranks(100), 0.07).value).toBe(7);
  expect(() => quantileWithInterval([1], 95)).toThrow('between 0 and 1, got 95');
  expect(() => quantileWithInterval([Number.NaN, 1])).toThrow('got NaN');
});
