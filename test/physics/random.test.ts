import { expect, test } from 'vitest';
import { RandomStream } from '../../src/physics/random.ts';
import { correlation, expectWithin, mean, times } from './helpers.ts';

const stream = (seed = 1, node = 0, port = 0, purpose = 'test') => new RandomStream(seed, node, port, purpose);
const [first, second] = [stream(), stream(2)];

/** Independent uniform pairs have no correlation, and fill a 16 x 16 grid evenly. Both to 4.5 standard errors. */
function expectIndependent(count, drawX, drawY, label = '') {
  const [xs, ys] = [times(count, drawX), times(count, drawY)];
  expectWithin(correlation(xs, ys), 0, 4.5 / Math.sqrt(count), `${label} correlation`);
  const cells = new Array(256).fill(0);
  for (let i = 0; i < count; i++) cells[16 * Math.floor(16 * xs[i]) + Math.floor(16 * ys[i])]++;
  const chiSquared = cells.reduce((sum, cell) => sum + (cell - count / 256) ** 2 / (count / 256), 0);
  expectWithin(chiSquared, 255, 4.5 * Math.sqrt(2 * 255), `${label} chi squared`);
}

test('a draw depends on its key alone, not on what was drawn before', () => {
  const forwards = times(100, (i) => first.uniform(i - 50, i % 3));
  const fresh = stream();
  expect(times(100, (i) => fresh.uniform(49 - i, (99 - i) % 3)).reverse()).toEqual(forwards);
  expect(forwards.every((value) => value > 0 && value < 1)).toBe(true);
});

test.each([
  ['one index and the next', (i) => first.uniform(2 * i), (i) => first.uniform(2 * i + 1)],
  ['an index and its negative', (i) => first.uniform(i + 1), (i) => first.uniform(-i - 1)],
  ['indices below 2^53', (i) => first.uniform(2 ** 53 - 2 * i), (i) => first.uniform(2 ** 53 - 2 * i - 1)],
  [
    'indices that differ in the high word',
    (i) => first.uniform(i * 2 ** 33),
    (i) => first.uniform((2 * i + 1) * 2 ** 32),
  ],
  ['two slots', (i) => first.uniform(i), (i) => first.uniform(i, 1)],
  ['a slot and the next index', (i) => first.uniform(i + 1), (i) => first.uniform(i, 1)],
  ['slots of one index', (i) => first.uniform(0, 2 * i), (i) => first.uniform(0, 2 * i + 1)],
  ['the streams of two seeds', (i) => first.uniform(i), (i) => second.uniform(i)],
  ['neighbouring seeds', (i) => stream(2 * i).uniform(0), (i) => stream(2 * i + 1).uniform(0)],
  ['seeds 2^32 apart', (i) => stream(i).uniform(0), (i) => stream(i + 2 ** 32).uniform(0)],
  ['seeds of both signs', (i) => stream(i + 1).uniform(0), (i) => stream(-i - 1).uniform(0)],
  ['neighbouring nodes', (i) => stream(1, 2 * i).uniform(0), (i) => stream(1, 2 * i + 1).uniform(0)],
  ['a seed traded for a node', (i) => stream(i + 1, 0).uniform(0), (i) => stream(i, 1).uniform(0)],
  ['two ports', (i) => stream(1, i, 0).uniform(0), (i) => stream(1, i, 1).uniform(0)],
  ['two purposes', (i) => stream(1, i, 0, 'ab').uniform(0), (i) => stream(1, i, 0, 'ba').uniform(0)],
])('draws are independent between %s', (_, drawX, drawY) => expectIndependent(50_000, drawX, drawY));

test('each of the 53 bits of the index gives a fresh draw', () => {
  for (let bit = 0; bit < 53; bit++) {
    const index = (i) => (i % 2 ** bit) + Math.floor(i / 2 ** bit) * 2 ** (bit + 1);
    const flipped = (i) => first.uniform(index(i) + 2 ** bit);
    expectIndependent(10_000, (i) => first.uniform(index(i)), flipped, `bit ${bit}`);
  }
});

test('sums over 100 nodes have the variance of independent errors', () => {
  const nodes = times(100, (node) => stream(1, node));
  const sums = times(20_000, (i) => nodes.reduce((sum, node) => sum + node.uniform(i) - 0.5, 0));
  expectWithin(mean(sums.map((sum) => sum ** 2)) / (100 / 12), 1, 4 * Math.sqrt(2 / 20_000));
});

test('300 seeds of 1,000 nodes share no stream, as about ten would with a 32-bit key', () => {
  const starts = times(300_000, (i) => {
    const each = stream(i % 300, Math.floor(i / 300));
    return each.uniform(0) + each.uniform(1) / 2 ** 32;
  });
  expect(new Set(starts).size).toBe(300_000);
});
