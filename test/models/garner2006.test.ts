import { expect, test } from 'vitest';
import { followUps } from '../../bench/validation/experiments/follow-ups.ts';
import { TOLERANCE } from '../../bench/validation/reference.ts';
import { expectNear } from './support.ts';

test.each([
  ['forward', [6, 7]],
  ['hold', [1]],
])('%s has %j Syncs outstanding at the far end, and TE at the noise floor', async (forwarding, outstanding) => {
  const hops = await followUps(forwarding);
  expect(outstanding).toContain(hops[6].outstanding);
  expect(Math.max(...hops.map((hop) => hop.outstanding))).toBe(hops[6].outstanding);
  // A Follow_Up that met another Sync would be wrong by the 100 µs that residence times differ.
  for (const { hop, sdNs, meanNs, floorNs } of hops) {
    expectNear(sdNs, floorNs, TOLERANCE.noiseFloor, `sd at hop ${hop}`);
    expect(Math.abs(meanNs)).toBeLessThan(floorNs / 4);
  }
});
