import { expect } from 'vitest';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { HopPool } from '../../src/study/replications/hop-pool.ts';

/** `tolerance` is a part of `expected`. A miss does not end the test, so that all of a table's misses show. */
export function expectNear(actual, expected, tolerance, what = '') {
  const message = `${what} is ${actual}, against ${expected}`;
  expect.soft(Math.abs((actual ?? Number.NaN) / expected - 1), message).toBeLessThanOrEqual(tolerance);
}

/** Pools the seeds from 1, and gives a hop by its number. */
export async function replicate(document, replications) {
  const pools = new Map();
  for (let seed = 1; seed <= replications; seed++) {
    for (const hop of (await simulate(loadScenario({ ...document, seed }))).hops) {
      if (!pools.has(hop.hop)) pools.set(hop.hop, new HopPool(hop, replications));
      pools.get(hop.hop).add(hop, seed);
    }
  }
  return (hop) => pools.get(hop).summary();
}
