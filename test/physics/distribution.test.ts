import { expect, test } from 'vitest';
import { constant, draw, maxOf, meanOf, minOf } from '../../src/physics/distribution.ts';
import { RandomStream } from '../../src/physics/random.ts';
import { expectWithin, mean, times } from './helpers.ts';

const COUNT = 200_000;
const stream = new RandomStream(1, 0, 0, 'test');
const drawsOf = (distribution) => times(COUNT, (i) => draw(distribution, stream, i));
const expectShare = (draws, matches, share) =>
  expectWithin(draws.filter(matches).length / COUNT, share, 4 * Math.sqrt((share * (1 - share)) / COUNT));

test.each([
  [constant(7), 7, 7, 7, 0],
  [{ kind: 'uniform', min: -6, max: 6 }, -6, 6, 0, Math.sqrt(12)],
  [{ kind: 'choice', values: [4, 10, 1] }, 1, 10, 5, Math.sqrt(14)],
  [{ kind: 'normal', mean: 3, sd: 2, min: -Infinity, max: Infinity }, -Infinity, Infinity, 3, 2],
  [{ kind: 'normal', mean: 3, sd: 0, min: 3, max: 5 }, 3, 5, 3, 0],
  // max(Z, 0) has mean 1/√(2π) and mean square 1/2.
  [{ kind: 'normal', mean: 0, sd: 1, min: 0, max: 99 }, 0, 99, 0.3989422804, 0.58381937],
  [{ kind: 'normal', mean: 0, sd: 1, min: -99, max: 0 }, -99, 0, -0.3989422804, 0.58381937],
])('%j has its bounds, mean and deviation', (distribution, min, max, expectedMean, sd) => {
  expect([minOf(distribution), maxOf(distribution)]).toEqual([min, max]);
  expectWithin(meanOf(distribution), expectedMean, 1e-9);
  const draws = drawsOf(distribution);
  expect(draws.every((value) => value >= min && value <= max)).toBe(true);
  expectWithin(mean(draws), expectedMean, (4 * sd) / Math.sqrt(COUNT));
  expectWithin(Math.sqrt(mean(draws.map((value) => (value - expectedMean) ** 2))), sd, 0.01 * sd);
});

test("McCall's residence time piles up at its minimum instead of being drawn again", () => {
  const draws = drawsOf({ kind: 'normal', mean: 5, sd: 1.8, min: 1, max: 15 });
  expectShare(draws, (value) => value === 1, 0.013134); // Φ(-4 / 1.8)
  expectShare(draws, (value) => value > 5 + 3 * 1.8, 0.00135);
});

test('a slot gives another draw for the same index', () => {
  const uniform = { kind: 'uniform', min: 0, max: 1 };
  expect(draw(uniform, stream, 5, 1)).not.toBe(draw(uniform, stream, 5));
});
