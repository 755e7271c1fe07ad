import { expect, test } from 'vitest';
import { TeTally } from '../../../src/study/montecarlo/tally.ts';

function tallyOf(count, valueAt) {
  const tally = new TeTally();
  for (let i = 0; i < count; i++) tally.add(valueAt((i + 0.5) / count));
  return tally;
}

test('quantiles of abs TE count both signs', () => {
  // Uniform from -100 to 90: beyond 90 there is one tail, with 10 / 190 of the values, and within it there are two.
  const hop = tallyOf(190_000, (p) => 190 * p - 100).summary(1);
  expect([hop.abs95Ns, hop.abs99Ns, hop.abs999Ns]).toEqual([90.5, 98.1, 99.81].map((ns) => expect.closeTo(ns, 2)));
  expect(tallyOf(20_000, (p) => 200 * p - 100).summary(1).abs95Ns).toBeCloseTo(95, 2);
  expect(hop.histogram).toEqual({ startNs: -100, widthNs: 4, counts: [...Array(47).fill(4000), 2000] });
});

test('a quantile with fewer than ten runs beyond it is unknown', () => {
  expect(tallyOf(999, (p) => p).summary(1)).toMatchObject({ abs95Ns: 0.95, abs99Ns: null, abs999Ns: null });
});

test('a TE that is always zero has quantiles of zero', () => {
  expect(tallyOf(1000, () => 0).summary(1)).toMatchObject({ sdNs: 0, abs99Ns: 0, maxAbsNs: 0 });
});
