import { expect, test } from 'vitest';
import { instant } from '../../../../src/ptp/instant.ts';
import { SlidingPercentile } from '../../../../src/ptp/methods/filter/filter.ts';
import { PacketSelector } from '../../../../src/ptp/methods/filter/packet-selector.ts';

const DELAYS_NS = [900, 500, 2500, 700, 1500, 3000];

test.each([
  [0, [900, 500, 500, 500, 700, 700]],
  [50, [900, 500, 900, 700, 1500, 1500]],
  [100, [900, 900, 2500, 2500, 2500, 3000]],
])('the link delay at percentile %d of the last three', (percentile, expectedNs) => {
  const filter = new SlidingPercentile(3, percentile);
  expect(DELAYS_NS.map((delayNs) => filter.update(delayNs))).toEqual(expectedNs);
});

test.each(['inward', 'outward'])(
  '%s messages are compared with the quickest of three, by clocks 100 ppm apart',
  (way) => {
    const selector = new PacketSelector({ window: 3, percentile: 0 }, way);
    const excessesNs = DELAYS_NS.map((delayNs, k) => {
      const [sentNs, receivedNs] = [k * 1e9, k * 1e9 + delayNs];
      const [remoteNs, localNs] = way === 'inward' ? [sentNs, receivedNs] : [receivedNs, sentNs];
      return Math.round(selector.excessNs(instant(5000, remoteNs), instant(7, localNs / 1.0001), 100e-6));
    });
    expect(excessesNs.map(Math.abs)).toEqual([0, 0, 2000, 200, 800, 2300]);
    expect(Math.min(...excessesNs)).toBeGreaterThan(-1);
  },
);
