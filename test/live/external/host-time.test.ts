import { expect, test } from 'vitest';
import { hostEpoch, timestampClock } from '../../../src/live/external/host-time.ts';
import { ModelClock, wallMs } from '../../../src/live/model-clock.ts';

const mustNotWarn = (text) => expect.unreachable(text);

test('the epoch and model time add up to UTC plus 37 s', () => {
  const clock = new ModelClock(1, 30 * 86_400e9);
  const { s, ns } = hostEpoch(clock);
  const [beforeMs, modelNs, afterMs] = [Date.now(), clock.modelNs(), Date.now()];
  const utcMs = (s - 37) * 1000 + (ns + modelNs) / 1e6;
  expect(utcMs).toBeGreaterThan(beforeMs - 0.1);
  expect(utcMs).toBeLessThan(afterMs + 1.1);
});

test('timestamps go by the host, however late the word of the start came and however pacing is anchored', () => {
  const monitor = new ModelClock(1, 0);
  const pacing = new ModelClock(1, monitor.modelNs() - 300e6);
  const stamps = timestampClock(pacing, hostEpoch(monitor), mustNotWarn);
  const atMs = wallMs();
  pacing.anchor(5e9, atMs, atMs);
  expect(Math.abs(stamps.modelNs(atMs) - monitor.modelNs(atMs))).toBeLessThan(100_000);
});

test("a host whose time is minutes from the run's keeps to the run's, and says so", () => {
  const pacing = new ModelClock(1, 0);
  const { s, ns } = hostEpoch(pacing);
  const warnings = [];
  const stamps = timestampClock(pacing, { s: s - 600, ns }, (text) => warnings.push(text));
  expect(stamps.modelNs(1000)).toBeCloseTo(pacing.modelNs(1000), 0);
  expect(warnings).toEqual([expect.stringContaining('600 s from')]);
});
