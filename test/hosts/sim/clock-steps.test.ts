import { describe, expect, test } from 'vitest';
import { maxAbs, start } from './harness.ts';

const e2e = {
  profile: 'default',
  delayMechanism: 'e2e',
  relay: 'boundary',
  rateRatio: { method: 'successive-syncs', window: 7 },
};
const NETWORKS = [
  ['sync-nrr', { hops: 3 }],
  ['pdelay-nrr', { hops: 3, rateRatio: { method: 'pdelay-nrr' } }],
  // Behind a boundary clock, a step is truly in the time that it serves, so there is only one hop.
  ['end-to-end delay', { hops: 1, ...e2e }],
];
const delayErrorNs = (syncs) => Math.max(...syncs.map(({ linkDelayNs }) => Math.abs(linkDelayNs - 500)));

test('a step of 200 µs in the last node leaves TE as it is with no step', () => {
  const syncs = (faults) => start({ hops: 1, faults }).until(60).syncs({ fromS: 10 });
  const stepped = syncs([{ at: '20s', type: 'phase-step', node: 1, step: '200us' }]);
  expect(maxAbs(stepped)).toBeLessThan(maxAbs(syncs([])) + 8);
  expect(delayErrorNs(stepped)).toBeLessThan(2);
});

describe.each(NETWORKS)('with %s', (_, network) => {
  // The times fall in every part of a Sync interval. What is on its way at the step is truly off by it, and is left out.
  const after = (fault, keys = {}) =>
    [0, 1].flatMap((node) =>
      [6000, 6031, 6067, 6103].flatMap((atMs) =>
        start({ ...network, ...keys, faults: [{ ...fault, node, at: `${atMs}ms` }] })
          .until(9)
          .syncs({ fromS: 6.25 }),
      ),
    );

  test.each([15, -15, 50, -100, 150, -150, 200, -200, 250, -250, 300])(
    'a phase step of %d µs spoils neither a rate nor a link delay',
    (stepUs) => {
      const syncs = after({ type: 'phase-step', step: `${stepUs}us` });
      expect(delayErrorNs(syncs)).toBeLessThan(5);
      // Each of the six timestamps on the way is within 10 ns.
      expect(maxAbs(syncs)).toBeLessThan(60);
    },
  );

  // Only exchanges within the outlier gate of 1.2 µs may enter the mean: some ten, of the 55 or more that it holds.
  test.each([
    [{ type: 'frequency-step', step: '100ppm' }, {}],
    [{ type: 'frequency-step', step: '-600ppm' }, {}],
    [{ type: 'phase-step', step: '200us' }, { rateJumpThreshold: '1ms' }],
  ])('a rate that is wrong after %j does not restart the mean link delay, given %j', (fault, keys) => {
    expect(delayErrorNs(after(fault, keys))).toBeLessThan((10 * 1200) / 55);
  });
});

test('a change of frequency is not dropped as a step', () => {
  const faults = [{ at: '5.01s', type: 'frequency-step', node: 1, step: '400ppm' }];
  const exact = { oscillator: 'ideal', timestampError: '0ns', timestampGranularity: '0ns', syncInterval: '125ms' };
  const rateRatio = { method: 'successive-syncs', window: 4 };
  const [, second] = start({ ...exact, hops: 1, rateRatio, faults })
    .until(6)
    .syncs({ fromS: 5.01 });
  // The window of 500 ms ends 240 ms after the change.
  expect(second.rateRatioPpm).toBeCloseTo(1e6 / (1 + (400e-6 * 240) / 500) - 1e6, 1);
});
