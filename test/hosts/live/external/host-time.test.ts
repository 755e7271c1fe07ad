import { expect, test } from 'vitest';
import { hostEpoch, TimestampClock } from '../../../../src/hosts/live/external/host-time.ts';
import { ModelClock, wallMs } from '../../../../src/hosts/live/model-clock.ts';

const mustNotWarn = (text) => expect.unreachable(text);

test('the epoch and model time add up to UTC plus 37 s', () => {
  const clock = new ModelClock(1, 30 * 86_400e9);
  const { s, ns } = hostEpoch(clock);
  const [beforeMs, modelNs, afterMs] = [Date.now(), clock.modelNs(), Date.now()];
  const utcMs = (s - 37) * 1000 + (ns + modelNs) / 1e6;
  expect(utcMs).toBeGreaterThan(beforeMs - 0.1);
  expect(utcMs).toBeLessThan(afterMs + 1.1);
});

const UTC_S = 1_800_000_000;

/** A host whose clock reads UTC_S when this is called, and a run whose pacing then says 5 s. */
function clockWith(epochS, warn) {
  const host = { stepS: 0, startMs: wallMs() };
  const now = () => ({ s: UTC_S + host.stepS, ns: (wallMs() - host.startMs) * 1e6 });
  return { host, clock: new TimestampClock(now, { clock: { modelNs: () => 5e9 }, epoch: { s: epochS, ns: 0 } }, warn) };
}

test('timestamps go by the epoch to the nanosecond, however late the word of the start came', () => {
  const { clock } = clockWith(UTC_S + 37 - 7, mustNotWarn);
  expect(clock.modelNs({ s: UTC_S, ns: 123 })).toBe(7_000_000_123);
});

test("a host whose time is minutes from the run's keeps to the run's, and says so", () => {
  const warnings = [];
  const { clock } = clockWith(UTC_S + 37 - 605, (text) => warnings.push(text));
  expect(clock.modelNs({ s: UTC_S, ns: 0 }) / 1e9).toBeCloseTo(5, 0);
  expect(warnings).toEqual([expect.stringContaining('600 s from')]);
});

test.each([3600, -3600])("a step of the host's clock by %i s does not reach model time", (stepS) => {
  const warnings = [];
  const { clock, host } = clockWith(UTC_S + 37 - 5, (text) => warnings.push(text));
  host.stepS = stepS;
  for (const s of [0, 1]) expect(clock.modelNs({ s: UTC_S + stepS + s, ns: 0 }) / 1e9).toBeCloseTo(5 + s, 0);
  expect(warnings).toEqual([expect.stringContaining('was stepped')]);
});
