import { describe, expect, test } from 'vitest';
import { drawnScenario, FAULT_TYPES, KINDS } from './support/drawn-scenario.ts';
import { simulated, virtualRun } from './support/virtual-run.ts';

// promises.long.test.ts has the short turns. For a longer search: FIRST_SEED=100 SEEDS=500 npx vitest run test/hosts/live/batch
const { FIRST_SEED = 21, SEEDS = FAULT_TYPES.length } = process.env;
const seeds = Array.from({ length: Number(SEEDS) }, (_, index) => Number(FIRST_SEED) + index);
const chain = (hops, duration, rest = {}) => ({ extends: 'iec60802', hops, duration, settle: '1s', ...rest });
const sizesOf = ({ datagrams }) => datagrams.map(({ messages }) => messages.length);

/** The machine is busy for two seconds of every sixteen. */
const idleShare = () => (Math.floor(performance.now() / 2000) % 8 === 2 ? 0 : 1);

describe.for(KINDS)('%s network, on a host that stalls', (kind) => {
  const offset = KINDS.indexOf(kind);

  test.for(seeds.filter((seed) => (seed + offset) % 2 === 0))('drawn scenario %i in turns of 500 ms', (seed) => {
    const run = virtualRun(drawnScenario(seed, kind), { batch: '500ms', speed: [1, 0.3, 30][seed % 3], stallMs: 300 });
    expect(run.finish().results()).toEqual(simulated(run.network));
  });

  test.for(seeds.filter((seed) => (seed + offset) % 2 === 1))('drawn scenario %i while auto changes turns', (seed) => {
    const run = virtualRun(drawnScenario(seed, kind), { batch: 'auto', idleShare, speed: 0.3, stallMs: 20 }).finish();
    expect(run.batchesNs.slice(0, 3)).toEqual([25e6, 500e6, 25e6]);
    expect(run.results()).toEqual(simulated(run.network));
  });
});

test('a short turn sends each message alone, and a long one a few datagrams a second', () => {
  const [short, long] = ['25ms', '500ms'].map((batch) => {
    const run = virtualRun(chain(10, '20s'), { batch }).wait(4);
    run.datagrams.length = run.worstLagS = 0;
    return run.wait(4);
  });
  expect(new Set(sizesOf(short))).toEqual(new Set([1]));
  // In each of 8 turns, each of 10 links carries a burst downstream, one upstream, and the answers to that.
  expect(sizesOf(long).length).toBeLessThanOrEqual(8 * 10 * 3);
  expect(long.worstLagS).toBeLessThan(0.01);
});

test.for(['ring-cut', 'hot-standby', 'loaded-transparent'])('in %s, no node sleeps through a long turn', (preset) => {
  const run = virtualRun({ extends: preset, duration: '10s', settle: '1s', faults: [] }, { batch: '500ms' }).wait(3);
  run.worstLagS = 0;
  expect(run.wait(3).worstLagS).toBeLessThan(0.1);
});

test('in long turns, a live cut shows at every node of 100 within 3.5 s of the request', () => {
  const run = virtualRun(chain(100, '9s'), { batch: '500ms', stallMs: 50 }).wait(5);
  const [askedNs, cut] = [run.nowNs(), run.inject({ type: 'cut', link: [0, 1] })];
  const losses = run.finish().events.filter(({ change }) => change?.state === 'out-of-sync' && change.timeNs > askedNs);
  expect(losses).toHaveLength(100);
  expect(Math.max(...losses.map(({ heardNs }) => heardNs - askedNs))).toBeLessThan(3.5e9);
  expect(run.results()).toEqual(simulated({ ...run.network, faults: [cut] }));
});
