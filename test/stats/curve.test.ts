import { expect, test } from 'vitest';
import { allanDeviation } from '../../src/stats/allan.ts';
import { logLags } from '../../src/stats/curve.ts';
import { mtie } from '../../src/stats/mtie.ts';
import { tdev } from '../../src/stats/tdev.ts';

test('lags are distinct, and end at the largest that fits', () => {
  expect(logLags(20.5)).toEqual([1, 2, 3, 4, 6, 7, 10, 13, 18, 20]);
  expect([logLags(1), logLags(0.9), logLags(-1)]).toEqual([[1], [], []]);
});

test.each([allanDeviation, mtie, tdev])('%o has no point without data, and refuses a bad lag or interval', (curve) => {
  for (const length of [0, 1]) expect(curve(new Float64Array(length), 1)).toEqual([]);
  expect(curve(new Float64Array(100).fill(Number.NaN), 1)).toEqual([]);
  expect(() => curve(new Float64Array(100), 1, [1.5])).toThrow('A lag must be a whole number from 1, got 1.5');
  expect(() => curve(new Float64Array(100), 0)).toThrow('The sample interval must be above zero, got 0 ns');
});
