import { expect, test } from 'vitest';
import { deviation, maxAbs, mean, start } from '../hosts/sim/harness.ts';

/** The wait in an M/D/1 queue whose frames of 1518 bytes hold a gigabit link for 12.304 µs (Pollaczek and Khinchine). */
const FRAME_NS = 12_304;
const meanWaitNs = (load) => (load * FRAME_NS) / (2 * (1 - load));
const waitDeviationNs = (load) => Math.sqrt(meanWaitNs(load) ** 2 + (load * FRAME_NS ** 2) / (3 * (1 - load)));

const exact = { extends: 'loaded-unaware', oscillator: 'ideal', rateRatio: { method: 'none' }, timestampError: '0ns' };
const fast = { syncInterval: '10ms', pdelayInterval: '10ms', linkDelayFilter: { window: 10_000 } };
const teOf = (run, fromS) => run.syncs({ fromS }).map(({ teNs }) => teNs);

test("Syncs behind seven switches scatter as seven queues do: a node's own comes before its timestamp", () => {
  const run = start({ ...exact, ...fast }).until(60);
  expect(deviation(teOf(run, 10)) / (Math.sqrt(7) * waitDeviationNs(0.6))).toBeCloseTo(1, 1);
  expect(run.status(8).ports[0].linkDelayNs / (7 * meanWaitNs(0.6) + 7 * 2000 + 8 * 500)).toBeCloseTo(1, 1);
  expect(run.status(4).state).toBe('switch');
  expect(new Set(run.samples().map(({ node, hop }) => `${node} ${hop}`))).toEqual(new Set(['8 8']));
});

test.each([
  ['set in the queue', { queue: { load: { downstream: '60%', upstream: '20%' } } }],
  ['set by a fault', { faults: [{ at: '0s', type: 'load', direction: 'upstream', load: '20%' }] }],
])('unequal loads %s give half the difference of the mean waits as cTE', (_, keys) => {
  const run = start({ ...exact, ...fast, hops: 3, ...keys }).until(100);
  expect(mean(teOf(run, 20)) / ((-2 * (meanWaitNs(0.6) - meanWaitNs(0.2))) / 2)).toBeCloseTo(1, 1);
});

test('transparent clocks take the queues out', () => {
  const worstNs = (preset, key) => maxAbs(start({ extends: preset }).until(120).syncs({ fromS: 30 }), key);
  for (const key of ['teNs', 'clockErrorNs']) {
    expect(worstNs('loaded-transparent', key)).toBeLessThan(300);
    expect(worstNs('loaded-unaware', key)).toBeGreaterThan(5000);
  }
});

test('the least delayed of 64 messages has met no queue at a light load, in either direction', () => {
  const light = { ...exact, queue: { load: { downstream: '20%', upstream: '5%' } } };
  const selecting = {
    ...light,
    packetSelection: { type: 'minimum', window: 64 },
    linkDelayFilter: { type: 'sliding', window: 16 },
  };
  expect(maxAbs(start(selecting).until(60).syncs({ fromS: 20 }))).toBeLessThan(16);
  expect(maxAbs(start(light).until(60).syncs({ fromS: 20 }))).toBeGreaterThan(10_000);
});

test('a queue before a bridge lengthens the residence, and adds no error', () => {
  const queue = { type: 'distribution', downstream: { uniform: ['0ms', '2ms'] } };
  const run = start({ hops: 3, oscillator: 'ideal', queue }).until(20);
  expect(maxAbs(run.syncs({ fromS: 5 }))).toBeLessThan(50);
});

test('with packet selection, links ten times as slow cost no more than ten times the error', () => {
  const worstNs = (rate) => {
    const rateRatio = { method: 'successive-syncs', window: 256, average: 64 };
    const selecting = { rateRatio, packetSelection: { type: 'minimum', window: 32 }, queue: { load: '20%', rate } };
    const run = start({ ...exact, ...selecting, hops: 3 }).until(120);
    return maxAbs(run.syncs({ fromS: 80 }));
  };
  expect(worstNs('100Mbit/s')).toBeLessThan(11 * worstNs('1Gbit/s'));
});

test('two receivers behind one switch meet waits of their own', () => {
  const run = start({
    ...exact,
    topology: [
      [0, 1],
      [1, 2],
      [1, 3],
    ],
    hops: 3,
    queue: { load: { downstream: '0%', upstream: '60%' } },
    linkDelayFilter: { type: 'sliding', window: 1 },
    nodes: { 2: { relay: 'boundary' } },
    pdelayInterval: '250ms',
    syncInterval: '125ms',
  }).until(300);
  const delaysNs = (node) => run.syncs({ fromS: 10 }).flatMap((sync) => (sync.node === node ? sync.linkDelayNs : []));
  const [a, b] = [delaysNs(2), delaysNs(3)];
  // Each delay holds half of one wait, so the difference of two independent ones has 1/√2 of a wait's deviation.
  expect(deviation(a.map((ns, i) => ns - b[i])) / (waitDeviationNs(0.6) / Math.SQRT2)).toBeCloseTo(1, 0.6);
});
