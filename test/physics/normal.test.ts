import { expect, test } from 'vitest';
import { normalProbability, normalQuantile } from '../../src/physics/normal.ts';
import { expectWithin } from './helpers.ts';

// From erfc in the C library.
test.each([
  [0, 0.5],
  [1, 0.8413447460685429],
  [-1.959963984540054, 0.025],
  [-3, 0.0013498980316300957],
  [-6, 9.865876450377012e-10],
  [4, 0.9999683287581669],
])('Φ(%d) is %d, and back', (z, probability) => {
  expectWithin(normalProbability(z), probability, 5e-15);
  expectWithin(normalQuantile(probability), z, 1e-8);
});

test('the quantile inverts Φ across its three branches', () => {
  for (let z = -5; z <= 5; z += 0.01) expectWithin(normalQuantile(normalProbability(z)), z, 2e-8);
});

test('Φ takes infinite bounds', () => {
  expect([normalProbability(-Infinity), normalProbability(Infinity)]).toEqual([0, 1]);
});
