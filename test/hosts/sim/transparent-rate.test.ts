import { describe, expect, test } from 'vitest';
import { constantOffsets, maxAbs, noiseless, start } from './harness.ts';

const network = {
  ...noiseless,
  extends: 'loaded-transparent',
  hops: 2,
  queue: null,
  residence: '1ms',
  syncInterval: '31.25ms',
  rateRatio: { method: 'successive-syncs', window: 1 },
};

describe.each([
  ['ideal clocks', { oscillator: 'ideal' }],
  ['offset clocks', constantOffsets],
  ['one-step Syncs', { ...constantOffsets, twoStep: false }],
])('an end-to-end transparent clock, with %s', (_, keys) => {
  test.each([
    [['Sync', 'Follow_Up'], undefined],
    [['Sync', 'Follow_Up'], '20ms'],
    [['Sync', 'Follow_Up'], '40ms'],
    [['Sync', 'Follow_Up'], '500ms'],
    [['Sync'], '10us'],
    [['Follow_Up'], '40ms'],
  ])('measures no rate from copies of %j that come %s later', (messages, delay) => {
    const fault = { at: '10s', for: '1s', type: 'duplicate', link: [0, 1], messages, probability: '30%' };
    const faults = [{ ...fault, ...(delay && { delay }) }];
    const syncs = start({ ...network, ...keys, faults })
      .until(13)
      .syncs({ fromS: 5 });
    expect(syncs).toHaveLength(8 * 32);
    expect(maxAbs(syncs)).toBeLessThan(0.01);
  });
});
