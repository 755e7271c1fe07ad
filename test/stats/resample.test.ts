import { expect, test } from 'vitest';
import { loadScenario, simulate } from '../../src/index.ts';
import { allanDeviation } from '../../src/stats/allan.ts';
import { mtie } from '../../src/stats/mtie.ts';
import { resample } from '../../src/stats/resample.ts';
import { tdev } from '../../src/stats/tdev.ts';
import { expectWithin, series, stream, times } from './helpers.ts';

const GAP = Number.NaN;

test('jittered, bunched and lost Syncs keep every value, and the TDEV of their noise', () => {
  const kept = times(100_000, (i) => i).filter((i) => stream.uniform(i, 1) > 0.01);
  const timesNs = series(kept.length, (i) => 125e6 * (kept[i] + stream.uniform(i, 2)));
  const values = series(kept.length, (i) => stream.normal(i));
  const even = resample(timesNs, values);
  expect(Buffer.from(even.values.filter(Number.isFinite).buffer).equals(Buffer.from(values.buffer))).toBe(true);
  expectWithin(even.intervalNs * even.values.length, 125e6 * 100_000, 5 * 125e6);
  for (const { tauNs, value } of tdev(even.values, even.intervalNs, [1, 2, 16])) {
    expectWithin(value * Math.sqrt(tauNs / 125e6), 1, 0.03);
  }
});

test('an outage keeps its length, and nothing is made up for it', () => {
  const even = resample([0, 9, 20, 30, 71, 80, 90], [1, 2, 3, 4, 5, 6, 7]);
  expect(even).toEqual({
    values: Float64Array.of(1, 2, 3, 4, GAP, GAP, GAP, 5, 6, 7),
    intervalNs: 10,
    gaps: 1,
    missing: 3,
    leftOut: 0,
    leftOutBy: 0,
  });
});

test('a single unknown value is a gap', () => {
  const even = resample([0, 10, 20, 30, 40], [1, 2, GAP, 4, 5]);
  expect(even).toMatchObject({ values: Float64Array.of(1, 2, GAP, 4, 5), intervalNs: 10, gaps: 1, missing: 1 });
});

test.each([0.001, 0.02, 0.3, 0.6, 0.85])('with a share of %s lost, each Sync of 119 to 131 ms is in place', (share) => {
  let timeNs = 0;
  const timesNs = series(5000, (i) => (timeNs += 119e6 + 12e6 * stream.uniform(i, 3)));
  const values = series(5000, (i) => (i % 4999 === 0 || stream.uniform(i, 4) > share ? i : GAP));
  const kept = (_, i) => !Number.isNaN(values[i]);
  expect(resample(timesNs.filter(kept), values.filter(kept)).values).toEqual(values);
});

test('a repeated sample and a burst do not push the rest out of place', () => {
  const timesNs = [...times(1000, (i) => 80 * i), 800, ...times(31, (i) => 8010 + 10 * i).filter((ns) => ns % 80)];
  timesNs.sort((a, b) => a - b);
  const even = resample(timesNs, timesNs);
  expect(even).toMatchObject({ intervalNs: 80, gaps: 0, leftOut: 29 });
  expect(even.values.every((timeNs, i) => Math.abs(timeNs - 80 * i) <= 40)).toBe(true);
});

test('a stray time years ahead takes no memory', () => {
  expect(resample([0, 1, 2, 3, 1e12], [1, 2, 3, 4, 5])).toMatchObject({ missing: 0, leftOut: 1 });
});

test('2% of lost Syncs leave the stability of a sinusoidal oscillator as it is', async () => {
  const rows = [];
  const scenario = loadScenario({
    hops: 2,
    duration: '300s',
    syncInterval: '125ms',
    residence: '10ms',
    timestampGranularity: '0ns',
    timestampError: '0ns',
    delayMechanism: 'none',
    rateRatio: { method: 'none' },
    syncThreshold: '1ms',
    oscillator: 'ideal',
    nodes: { 1: { oscillator: { type: 'sinusoid', amplitude: '50ppm', maxDrift: '3ppm/s' } } },
    faults: [{ at: '0s', type: 'loss', link: [1, 2], messages: ['Sync'], probability: '2%' }],
  });
  await simulate(scenario, { onSample: (sample) => sample.node === 2 && rows.push({ ...sample }) });
  const { values, intervalNs, gaps } = resample(
    rows.map((row) => row.timeNs),
    rows.map((row) => row.teNs),
  );
  expect(gaps).toBeGreaterThan(30);
  // TE is the relay's frequency offset times its residence, and so moves by at most 3 ppm/s x 10 ms x 125 ms.
  expectWithin(mtie(values, intervalNs, [1])[0].value, 3.75, 0.01);
  expectWithin(tdev(values, intervalNs, [1])[0].value, 0.00805, 0.0002);
  expectWithin(allanDeviation(values, intervalNs, [1])[0].value, 1.115e-10, 3e-12);
});

test.each([
  [[], []],
  [[5], [1]],
  [times(2, () => 5), [1, 2]],
  [times(2, (i) => i), [1, GAP]],
])('times %j and values %j have no spacing', (timesNs, values) => {
  expect(resample(timesNs, values)).toBeUndefined();
});

test('times out of order, or without a value each, are refused', () => {
  expect(() => resample([0, 20, 10], [1, 2, 3])).toThrow('Times must not decrease, got 10 ns after 20 ns');
  expect(() => resample([0, 20], [1])).toThrow('Expected a value for each of 2 times, got 1');
});
