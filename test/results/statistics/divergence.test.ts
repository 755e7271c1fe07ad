import { expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { findDivergence } from '../../../src/results/statistics/divergence.ts';
import { scenarioOf } from '../support.ts';

const chain = (sdNsAt) => Array.from({ length: 100 }, (_, i) => ({ hop: i + 1, node: i + 1, sdNs: sdNsAt(i + 1) }));

test('an error that each hop multiplies diverges where it passes 10 µs', () => {
  // 10 x 1.2^h passes 10,000 at h = 37.9.
  expect(findDivergence(chain((hop) => Math.min(1e5, 10 * 1.2 ** hop))).hop).toBe(38);
});

test.each([
  ['coarse timestamps', (hop) => 1e5 * Math.sqrt(hop)],
  ['growth with the cube of the hop', (hop) => 10 * hop ** 3],
  ['a fault on one link', (hop) => (hop < 40 ? hop : 1e6)],
  ['ever larger faults on three links', (hop) => (hop < 40 ? hop : hop < 50 ? 1e3 : hop < 60 ? 1e5 : 1e7)],
  ['a fault in a network with no noise', (hop) => (hop < 40 ? 0 : 1e6)],
  ['no statistics', () => null],
])('%s is no divergence', (_, sdNsAt) => expect(findDivergence(chain(sdNsAt))).toBeNull());

test('a rate from consecutive Syncs makes a long chain diverge', async () => {
  const unstable = { extends: 'garner2020-case6', hops: 30, duration: '8s', settle: '3s' };
  const { divergence } = await simulate(scenarioOf({ ...unstable, rateRatio: { window: 1, median: 1 } }));
  expect(divergence.hop).toBeGreaterThan(8);
  expect((await simulate(scenarioOf(unstable))).divergence).toBeNull();
});

test('start-up and faults of hundreds of microseconds do not', async () => {
  const faults = [
    { at: '4s', type: 'phase-step', node: 0, step: '500us' },
    { at: '6s', type: 'delay', delay: '1ms', probability: 0.01 },
  ];
  const { divergence, hops } = await simulate(scenarioOf({ hops: 30, duration: '20s', faults }));
  expect(hops.at(-1).sdNs).toBeGreaterThan(100_000);
  expect(divergence).toBeNull();
});
