import { describe, expect, test } from 'vitest';
import { SyncState } from '../../../src/ptp/instance/sync/sync-state.ts';
import { RunningMean, SlidingMean } from '../../../src/ptp/methods/filter/filter.ts';
import { rateAtEgress, rateAtIngress, toScaledRate, transitNs } from '../../../src/ptp/methods/rate/carry.ts';
import { DriftTrackingEstimator } from '../../../src/ptp/methods/rate/drift-tracking.ts';
import { WindowEstimator } from '../../../src/ptp/methods/rate/window.ts';

/** Feeds intervals of 100 ms, in each of which the remote clock runs this many ppm fast. Returns each result in ppm. */
const feed = (estimator, ppms) =>
  ppms.map((ppm) => {
    estimator.update(100e6, ppm * 100);
    return estimator.known ? Number((estimator.offset * 1e6).toFixed(6)) : undefined;
  });

describe('drift tracking', () => {
  // A ramp of 10 ppm/s: the nth interval averages n ppm, and ends at n + 0.5.
  const ramp = Array.from({ length: 16 }, (_, index) => index + 1);

  test('climbs the start-up ladder, and corrects for drift from the 16th Sync', () => {
    const estimator = new DriftTrackingEstimator(true, 25e6);
    const secondToFifth = [1, 1.5, 2, 2.5];
    const sixthToEighth = [3, 3.5, 4];
    const ninthToFifteenth = [5, 6, 7, 8, 9, 10, 11];
    expect(feed(estimator, ramp)).toEqual([...secondToFifth, ...sixthToEighth, ...ninthToFifteenth, 15.5, 16.5]);
    expect(estimator.driftPerS * 1e6).toBeCloseTo(10, 9);
  });

  test('turned off, stays with the average of four', () => {
    const estimator = new DriftTrackingEstimator(false, 25e6);
    expect(feed(estimator, ramp).at(-1)).toBe(13);
    expect(estimator.driftPerS).toBe(0);
  });

  test('gives no rate from two Syncs that came together', () => {
    const estimator = new DriftTrackingEstimator(true, 25e6);
    estimator.update(10, 8);
    expect(estimator.known).toBe(false);
  });
});

describe('a window', () => {
  const plain = { window: 1, minSpanNs: 0, jumping: false, maxOffsetPpm: Infinity, median: 1, average: 1 };
  test.each([
    [{ window: 3 }, [3, 6, 9, 12], [3, 4.5, 6, 9]],
    [{ window: 2, jumping: true }, [2, 4, 6, 8, 10], [undefined, 3, 3, 7, 7]],
    [{ minSpanNs: 200e6 }, [2, 4, 8], [undefined, 3, 6]],
    [{ maxOffsetPpm: 250 }, [10, -251, 20], [10, 10, 20]],
    [{ median: 3 }, [5, 1, 90, 2, 2], [5, 5, 5, 2, 2]],
    [{ average: 2 }, [2, 4, 8], [2, 3, 6]],
  ])('with %j turns %j into %j', (config, ppms, expected) => {
    expect(feed(new WindowEstimator({ ...plain, ...config }, 25e6), ppms)).toEqual(expected);
  });
});

test('link delay means', () => {
  const run = (filter) => [10, 20, 60, 30].map((delayNs) => filter.update(delayNs));
  expect(run(new RunningMean(2))).toEqual([10, 15, 37.5, 33.75]);
  expect(run(new SlidingMean(2))).toEqual([10, 15, 40, 45]);
});

test("a relay's fields follow section 8.1, worked by hand", () => {
  const [upstream, neighbor] = [
    { offset: 10e-6, driftPerS: 2e-6 },
    { offset: 100e-6, driftPerS: 1e-6 },
  ];
  const ingress = rateAtIngress(upstream, neighbor, 1e6, { rateAccumulation: 'add', driftForms: 'simplified' });
  expect(ingress.offset * 1e6).toBeCloseTo(110.002, 9);
  // mRR_b is 110.002 + 3 x (11 - 1) ms / 2 = 110.017 ppm, over 12 ms.
  expect(transitNs(ingress, 1e6, 11e6)).toBeCloseTo(12e6 + 12 * 110.017, 6);
  expect(rateAtEgress(ingress, 11e6).offset * 1e6).toBeCloseTo(110.035, 9);
  const exact = rateAtIngress(upstream, neighbor, 0, { rateAccumulation: 'multiply', driftForms: 'exact' });
  expect(exact.offset * 1e6).toBeCloseTo(110.001, 9);
  expect(exact.driftPerS * 1e6).toBeCloseTo(2.99980002, 8);
});

test('scaled rates round toward minus infinity', () => {
  expect([1e-6, -1e-7, -1e-20].map(toScaledRate)).toEqual([2_199_023, -219_903, -1]);
});

test.each([
  ['...', '001'],
  ['..x...', '000001'],
  ['...xx.xx', '00111111'],
  ['...xxx..x...', '001110000001'],
])('offsets %s (x is beyond 1 µs) give the sync states %s', (offsets, states) => {
  const state = new SyncState(1000);
  const observed = [...offsets].map((mark, index) => {
    state.observe((mark === 'x' ? 1001 : 999) * (-1) ** index);
    return Number(state.inSync);
  });
  expect(observed.join('')).toBe(states);
});
