import { expect, test } from 'vitest';
import { formatBound, shareOf } from '../../src/study/share.ts';

test.each([1, 59, 300, 1e9])(
  'with none of %i beyond, the bound is the share at which that has a chance of 5%',
  (runs) => {
    const { lowerBound, upperBound } = shareOf(0, runs, {});
    expect(upperBound / -Math.expm1(Math.log(0.05) / runs)).toBeCloseTo(1, 5);
    expect(lowerBound).toBe(0);
  },
);

test('at each bound, the binomial tail is 5%', () => {
  const { share, lowerBound, upperBound } = shareOf(2, 10, {});
  const term = (ways, k, p) => ways * p ** k * (1 - p) ** (10 - k);
  expect(share).toBe(0.2);
  expect(term(1, 0, upperBound) + term(10, 1, upperBound) + term(45, 2, upperBound)).toBeCloseTo(0.05, 5);
  expect(1 - term(1, 0, lowerBound) - term(10, 1, lowerBound)).toBeCloseTo(0.05, 5);
});

test('with many runs the bounds are those of the normal distribution', () => {
  const { lowerBound, upperBound } = shareOf(300_000, 1e6, {});
  const marginOfError = 1.6449 * Math.sqrt((0.3 * 0.7) / 1e6);
  expect([lowerBound, upperBound]).toEqual([
    expect.closeTo(0.3 - marginOfError, 5),
    expect.closeTo(0.3 + marginOfError, 5),
  ]);
});

test('all runs or none', () => {
  expect(shareOf(3, 3, {})).toMatchObject({ upperBound: 1, lowerBound: expect.closeTo(0.05 ** (1 / 3), 5) });
  expect(shareOf(0, 0, {})).toBeNull();
  expect([0.04951, 1, 0.95].map(formatBound)).toEqual(['4.96%', '100%', '95%']);
});
