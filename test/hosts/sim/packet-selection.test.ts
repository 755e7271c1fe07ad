import { describe, expect, test } from 'vitest';
import { maxAbs, noiseless, start } from './harness.ts';

const exact = { ...noiseless, oscillator: 'ideal', packetSelection: { type: 'minimum', window: 32 } };
const successive = { rateRatio: { method: 'successive-syncs' } };

describe.each([
  ['sync-nrr', {}],
  ['pdelay-nrr', { rateRatio: { method: 'pdelay-nrr' } }],
  ['successive-syncs', successive],
  ['no rate', { rateRatio: { method: 'none' } }],
  ['a percentile', { packetSelection: { type: 'percentile', window: 32, percentile: 50 } }],
  ['end-to-end delay', { ...successive, profile: 'default', delayMechanism: 'e2e', linkDelayOutlier: 'off' }],
])('packet selection with %s', (name, keys) => {
  const after = (document) =>
    start({ ...exact, hops: 3, ...keys, ...document })
      .until(16)
      .syncs({ fromS: 10 });
  const gptp = name !== 'end-to-end delay';

  test.each(['-50us', '50us'])("forgets the old grandmaster's Syncs, when the new one is %s off", (offset) => {
    const faults = [{ at: '10s', type: 'stop', node: 0 }];
    const syncs = after({ roles: 'elected', nodes: { 1: { timeSource: { offset } } }, faults });
    expect(syncs.filter(({ node, grandmaster }) => node === 3 && grandmaster === 1).length).toBeGreaterThan(32);
    expect(maxAbs(syncs)).toBeLessThan(0.01);
  });

  test('forgets the Syncs from before a grandmaster restarted', () => {
    const faults = [
      { at: '1ms', type: 'phase-step', node: 0, step: '50us' },
      { at: '10s', for: '1s', type: 'stop', node: 0 },
    ];
    expect(maxAbs(after({ hops: 1, faults }))).toBeLessThan(0.01);
  });

  if (!gptp) return;

  test.each(['-50us', '50us'])('follows a step of %s that the grandmaster tells of', (step) => {
    const syncs = after({ faults: [{ at: '9.9s', type: 'phase-step', node: 0, step }] });
    expect(maxAbs(syncs)).toBeLessThan(0.01);
  });

  test.each(['-1s', '1s'])("follows a jump of %s in the node's own clock by the third Sync", (step) => {
    const syncs = after({ hops: 1, faults: [{ at: '9.7s', type: 'phase-step', node: 1, step }] });
    expect(maxAbs(syncs)).toBeLessThan(0.01);
  });
});

test.each(['50us', '1ms'])('packet selection still leaves out two Syncs in a row that are %s late', (delay) => {
  const faults = [{ at: '10.05s', for: '250ms', type: 'delay', messages: ['Sync'], delay }];
  const run = start({ ...exact, hops: 1, syncInterval: '125ms', rateRatio: { method: 'none' }, faults }).until(12);
  expect(maxAbs(run.syncs({ fromS: 10 }))).toBeLessThan(0.01);
});
