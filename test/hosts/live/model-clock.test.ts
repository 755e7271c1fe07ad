import { expect, test } from 'vitest';
import { ModelClock } from '../../../src/hosts/live/model-clock.ts';

test('model time runs at the speed from its anchor', () => {
  const clock = new ModelClock(0.5, 7e9, 1000);
  expect(clock.modelNs(3000)).toBe(8e9);
  expect(clock.wallMsOf(9e9)).toBe(5000);
});

test('an answer that was slow in either direction leaves a right clock alone', () => {
  const clock = new ModelClock(1, 0, 0);
  clock.anchor(1001e6, 1000, 4000);
  clock.anchor(7999e6, 5000, 8000);
  expect(clock.modelNs(9000)).toBe(9e9);
});

test.for([50, -50])('anchors hold a host that drifts by %i ppm to within the round trip for a day', (ppm) => {
  const localMs = (trueMs) => 300_000 + trueMs * (1 + ppm * 1e-6);
  const clock = new ModelClock(1, 0, localMs(400));
  let worstMs = 0;
  for (let trueMs = 5000; trueMs < 86_400_000; trueMs += 5000) {
    clock.anchor((trueMs + 1) * 1e6, localMs(trueMs), localMs(trueMs + 2));
    worstMs = Math.max(worstMs, Math.abs(clock.modelNs(localMs(trueMs + 5000)) / 1e6 - trueMs - 5000));
  }
  expect(worstMs).toBeLessThan(2);
});

test('after a change of speed, earlier model times keep the wall times at which they were due', () => {
  const clock = new ModelClock(1, 0, 0);
  clock.setPace({ modelNs: 4e9, speed: 0.25 });
  expect([3000, 8000].map((wallMs) => clock.modelNs(wallMs))).toEqual([3e9, 5e9]);
  expect([3e9, 5e9].map((modelNs) => clock.wallMsOf(modelNs))).toEqual([3000, 8000]);
});
