import { describe, expect, test } from 'vitest';
import { FeedForwardServo } from '../../../../src/ptp/methods/servo/feed-forward.ts';
import { KalmanServo } from '../../../../src/ptp/methods/servo/kalman.ts';
import { LinearRegressionServo } from '../../../../src/ptp/methods/servo/linreg.ts';
import { PiServo } from '../../../../src/ptp/methods/servo/pi.ts';

const SECOND_NS = 1e9;
const sync = (offsetNs, intervalNs = SECOND_NS, elapsedNs = intervalNs) => ({
  ...{ offsetNs, intervalNs, elapsedNs },
  ...{ rateOffset: 0, driftPerS: 0, rateKnown: true },
});

/** The offsets of a clock that this servo steers once a second, where it would have been `unsteeredNs(k)` off. */
function offsetsOf(servo, unsteeredNs, count) {
  let steeredNs = 0;
  let rateOffset = servo.restart(0);
  return Array.from({ length: count }, (_, index) => {
    steeredNs += rateOffset * SECOND_NS;
    const offsetNs = unsteeredNs(index + 1) + steeredNs;
    rateOffset = servo.update(sync(offsetNs));
    return offsetNs;
  });
}

test('feed-forward runs at the rate ratio of half an interval ahead, less what the loop trims', () => {
  const servo = new FeedForwardServo(new PiServo({ kpKo: 0.5, kiKo: 0.1 }));
  expect(servo.restart(20e-6)).toBe(20e-6);
  // 30 ppm + 2 ppm/s x 0.5 s, less (0.5 + 0.1) x 1000 ns a second.
  expect(servo.update({ ...sync(1000), rateOffset: 30e-6, driftPerS: 2e-6 })).toBeCloseTo(30.4e-6, 15);
});

describe('linreg', () => {
  test('sets the rate of the least-squares line through uneven points', () => {
    const servo = new LinearRegressionServo(3);
    servo.restart(0);
    // The line through (0, 0) and (1, 100) is cancelled by -100 ns/s, and its 100 ns by as much again.
    expect(servo.update(sync(100))).toBeCloseTo(-200e-9, 18);
    // Unsteered, the next point is (3, -180 + 400). The fit has a slope of 500/7, and is at 1580/7 there, 40/7 above it.
    expect(servo.update(sync(-180, SECOND_NS, 2 * SECOND_NS))).toBeCloseTo((-500 / 7 + 180 - 40 / 7) * 1e-9, 18);
  });

  test.each([2, 8, 30])('over %d points, lags a steady drift a by a T² (n + 1)(n + 2) / 12', (window) => {
    const offsetsNs = offsetsOf(new LinearRegressionServo(window), (k) => (10 * k * k) / 2, 50);
    expect(offsetsNs.at(-1)).toBeCloseTo((10 * (window + 1) * (window + 2)) / 12, 6);
  });

  test('keeps its rate when two Syncs come at once after a step', () => {
    const servo = new LinearRegressionServo(8);
    servo.restart(5e-6);
    expect(servo.update(sync(30, SECOND_NS, 0))).toBe(5e-6);
  });
});

// In the steady state it is the alpha-beta filter, whose gains follow from the tracking index: drift x T² / noise.
describe.each([0.1, 1, 4])('kalman with a tracking index of %d', (index) => {
  const root = (4 + index - Math.sqrt(8 * index + index ** 2)) / 4;
  const [alpha, beta] = [1 - root ** 2, 2 * (1 - root) ** 2];

  test('answers a lone offset with alpha + beta of it', () => {
    const servo = new KalmanServo(50, 50 * index);
    offsetsOf(servo, () => 0, 300);
    expect(servo.update(sync(100)) * SECOND_NS).toBeCloseTo(-100 * (alpha + beta), 6);
  });

  test('lags a steady drift a by a T² / beta', () => {
    const offsetsNs = offsetsOf(new KalmanServo(50, 50 * index), (k) => (10 * k * k) / 2, 300);
    expect(offsetsNs.at(-1)).toBeCloseTo(10 / beta, 4);
  });
});
