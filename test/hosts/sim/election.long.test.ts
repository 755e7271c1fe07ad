import fc from 'fast-check';
import { expect, test } from 'vitest';
import { constantOffsets, maxAbs, noiseless, start } from './harness.ts';

const followers = (run) => run.statuses().filter(({ state }) => state !== 'stopped' && state !== 'grandmaster');

test.each([1, 2, 3, 4, 5])('a ring of 20 recovers from a cut link within 10 s (seed %i)', (seed) => {
  const run = start({ extends: 'ring-cut', seed }).until(29);
  expect(run.statuses().map(({ hop }) => hop)).toEqual(
    Array.from({ length: 20 }, (_, node) => Math.min(node, 20 - node)),
  );
  expect(run.statuses().flatMap(({ ports }) => ports.filter(({ role }) => role === 'passive'))).toHaveLength(1);
  run.until(60);
  expect(run.statuses().map(({ hop }) => hop)).toEqual(Array.from({ length: 20 }, (_, node) => (20 - node) % 20));
  expect(followers(run).map(({ state }) => state)).toEqual(Array(19).fill('in-sync'));
  expect(run.changes({ fromS: 40 })).toEqual([]);
  expect(maxAbs(run.samples({ fromS: 40 }), 'clockErrorNs')).toBeLessThan(1000);
});

test.each([1, 2, 3, 4, 5])('the second grandmaster takes over within 10 s (seed %i)', (seed) => {
  const run = start({ extends: 'grandmaster-failover', seed }).until(60);
  expect(followers(run).map(({ state, grandmaster }) => [state, grandmaster])).toEqual(Array(18).fill(['in-sync', 19]));
  expect(run.changes({ fromS: 40 })).toEqual([]);
  expect(maxAbs(run.samples({ fromS: 40 }), 'clockErrorNs')).toBeLessThan(1000);
});

test('a node that takes over serves its steered clock, so time is continuous and TE is true', () => {
  const run = start({ extends: 'grandmaster-failover', ...constantOffsets, ...noiseless }).until(45);
  expect(run.syncs({ fromS: 44 }).every(({ grandmaster }) => grandmaster === 19)).toBe(true);
  expect(maxAbs(run.syncs({ fromS: 20 }), 'offsetNs')).toBeLessThan(1);
  expect(maxAbs(run.syncs({ fromS: 20 }))).toBeLessThan(1);
});

test('an election works over 100 hops, and again when the far end takes over', () => {
  const nodes = { 0: { priority1: 1 }, 100: { priority1: 2 } };
  const run = start({ roles: 'elected', nodes, faults: [{ at: '12s', type: 'stop', node: 0 }] }).until(11);
  expect(run.status(100)).toMatchObject({ state: 'in-sync', hop: 100, grandmaster: 0 });
  run.until(30);
  expect(run.status(1)).toMatchObject({ state: 'in-sync', hop: 99, grandmaster: 100 });
  expect(run.changes({ fromS: 22 })).toEqual([]);
});

test.each([
  [{ priority1: 10, clockClass: 250 }, { clockClass: 6 }],
  [{ clockClass: 6, priority2: 250 }, { priority2: 1 }],
  [{ priority2: 1 }, {}],
])('%j beats %j', (winner, loser) => {
  const run = start({ hops: 3, roles: 'elected', nodes: { 1: loser, 2: winner } }).until(6);
  expect(run.statuses().map(({ grandmaster }) => grandmaster)).toEqual([2, 2, 2, 2]);
});

test('nodes that may not be grandmaster hold over instead', () => {
  const faults = [{ at: '10s', type: 'stop', node: 0 }];
  const run = start({ hops: 3, roles: 'elected', priority1: 255, nodes: { 0: { priority1: 1 } }, faults }).until(20);
  expect(run.statuses().map(({ state }) => state)).toEqual(['stopped', 'out-of-sync', 'out-of-sync', 'out-of-sync']);
  expect(run.syncs({ fromS: 11 })).toEqual([]);
  expect(run.samples({ node: 3, fromS: 11 }).length).toBe(72);
});

test('configured roles serve a tree, and leave one link of a ring unused', () => {
  const tree = start({ hops: 6, topology: 'tree' }).until(5);
  expect(tree.statuses().map(({ hop }) => hop)).toEqual([0, 1, 1, 2, 2, 2, 2]);
  const ring = start({ hops: 4, topology: 'ring', roles: 'configured' }).until(5);
  expect(ring.statuses().map(({ hop }) => hop)).toEqual([0, 1, 2, 2, 1]);
  expect([...followers(tree), ...followers(ring)].every(({ state }) => state === 'in-sync')).toBe(true);
});

const randomNetwork = fc.integer({ min: 3, max: 14 }).chain((size) => {
  const node = fc.nat(size - 1);
  const timing = { atMs: fc.integer({ min: 0, max: 12_000 }), forMs: fc.option(fc.integer({ min: 20, max: 4000 })) };
  return fc.record({
    seed: fc.nat(1e6),
    parents: fc.tuple(...Array.from({ length: size - 1 }, (_, index) => fc.nat(index))),
    extra: fc.array(fc.tuple(node, node), { maxLength: size }),
    priorities: fc.array(fc.integer({ min: 1, max: 4 }), { minLength: size, maxLength: size }),
    cuts: fc.array(fc.record({ pick: fc.nat(), ...timing }), { maxLength: 4 }),
    stops: fc.uniqueArray(fc.record({ node, ...timing }), { maxLength: 3, selector: (stop) => stop.node }),
  });
});

/** The distance from a node to each one that it can reach. */
function distancesFrom(root, links) {
  const distances = new Map([[root, 0]]);
  for (const [node, distance] of distances) {
    for (const link of links.filter((ends) => ends.includes(node))) {
      for (const end of link) if (!distances.has(end)) distances.set(end, distance + 1);
    }
  }
  return distances;
}

test('random topologies and faults end with the best grandmaster of each connected part, with no loop', () => {
  const agrees = ({ seed, parents, extra, priorities, cuts, stops }) => {
    const pairs = [...parents.map((parent, index) => [parent, index + 1]), ...extra.filter(([a, b]) => a !== b)];
    const links = [...new Map(pairs.map((pair) => [String(pair.toSorted()), pair])).values()];
    const timed = ({ atMs, forMs }) => ({ at: `${atMs}ms`, ...(forMs && { for: `${forMs}ms` }) });
    const faults = [
      { at: '0s', for: '10s', type: 'loss', probability: 0.05 },
      ...cuts.map((cut) => ({ ...timed(cut), type: 'cut', link: links[cut.pick % links.length] })),
      ...stops.map((stop) => ({ ...timed(stop), type: 'stop', node: stop.node })),
    ];
    const nodes = Object.fromEntries(priorities.map((priority1, node) => [node, { priority1 }]));
    const run = start({ seed, hops: parents.length, topology: links, roles: 'elected', nodes, faults }).until(30);

    const lasting = faults.filter((fault) => !fault.for);
    const isOff = (node) => lasting.some((fault) => fault.node === node);
    const working = links.filter((link) => !link.some(isOff) && !lasting.some((fault) => fault.link === link));
    for (const status of run.statuses().filter(({ node }) => !isOff(node))) {
      const distances = distancesFrom(status.node, working);
      const [best] = [...distances.keys()].sort((a, b) => priorities[a] - priorities[b] || a - b);
      const state = best === status.node ? 'grandmaster' : 'in-sync';
      // A shortest path to one grandmaster cannot hold a loop.
      expect(status).toMatchObject({ state, grandmaster: best, hop: distances.get(best) });
    }
    expect(run.changes({ fromS: 26 })).toEqual([]);
  };
  fc.assert(fc.property(randomNetwork, agrees), { seed: 60802, numRuns: 150, endOnFailure: true });
});
