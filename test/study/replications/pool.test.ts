import { expect, test } from 'vitest';
import { quantileWithInterval } from '../../../src/stats/quantile.ts';
import { Maxima } from '../../../src/study/replications/hop-pool.ts';
import { jobCount, jobsOf, planOf } from '../../../src/study/replications/plan.ts';
import { sweepAssignments } from '../../../src/study/search/sweep.ts';
import { inOrder } from '../../../src/study/threads.ts';

/** The numbers 1 to `count`, out of order. */
const shuffled = (count) => Array.from({ length: count }, (_, i) => ((i * 7919) % count) + 1);

function maximaOf(values, planned = values.length) {
  const maxima = new Maxima(planned);
  for (const value of values) maxima.add(value);
  return maxima;
}

test('of 300 maxima, the 0.95 quantile is the 285th and its 99% interval the 275th to the 295th', () => {
  const maxima = maximaOf(shuffled(300));
  expect(maxima.quantile()).toEqual({ valueNs: 285, lowNs: 275, highNs: 295 });
  expect(maxima.meanNs).toBe(150.5);
});

test.each([1, 20, 103, 104, 105, 1000, 50_000])('keeping only the largest of %i maxima changes nothing', (count) => {
  const { value, interval } = quantileWithInterval(shuffled(count));
  const expected = { valueNs: value, lowNs: interval?.low ?? null, highNs: interval?.high ?? null };
  expect(maximaOf(shuffled(count)).quantile()).toEqual(expected);
  expect(maximaOf(shuffled(count), 3 * count).quantile()).toEqual(expected);
});

test.each([1, 4, 20])('%i shards have each job once', (count) => {
  const points = ['a', 'b'].map((name) => ({ set: [name], scenario: { seed: 5 } }));
  const plan = planOf(points, 3);
  const shards = Array.from({ length: count }, (_, i) => ({ index: i + 1, count }));
  const jobs = shards.map((shard) => [...jobsOf(plan, shard)].map(({ point, seed }) => point.set[0] + seed));
  expect(jobs.flat().sort()).toEqual(['a5', 'a6', 'a7', 'b5', 'b6', 'b7']);
  expect(shards.map((shard) => jobCount(plan, shard))).toEqual(jobs.map(({ length }) => length));
});

test('results come in order, with a bounded number waiting', async () => {
  const results = [];
  const waiting = [];
  const work = (item) => {
    waiting.push(item - results.length);
    return new Promise((resolve) => setTimeout(resolve, item % 3 === 1 ? 5 : 0, item));
  };
  for await (const result of inOrder([1, 2, 3, 4, 5, 6, 7], 3, work)) results.push(result);
  expect(results).toEqual([1, 2, 3, 4, 5, 6, 7]);
  expect(Math.max(...waiting)).toBe(3);
});

test('sweeps make a grid, and a comma in brackets stays in its value', () => {
  expect(sweepAssignments(['a=1ms, {uniform: [1ms, 2ms]}', 'nodes.3.b=x,"y,z"'])).toEqual([
    ['a=1ms', 'nodes.3.b=x'],
    ['a=1ms', 'nodes.3.b="y,z"'],
    ['a={uniform: [1ms, 2ms]}', 'nodes.3.b=x'],
    ['a={uniform: [1ms, 2ms]}', 'nodes.3.b="y,z"'],
  ]);
});

test.each([[['hops']], [['hops=']], [['=1']], [['a={b']], [['a=1,,2']], [['a=1', 'a=2']]])(
  '%j is refused',
  (sweeps) => {
    expect(() => sweepAssignments(sweeps)).toThrow(/^--sweep: expected/);
  },
);
