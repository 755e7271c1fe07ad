import { expect, test } from 'vitest';
import { constantOffsets, deviation, maxAbs, mean, noiseless, start } from './harness.ts';

const teOf = (samples) => samples.map(({ teNs }) => teNs);

test('with constant offsets, no timestamp errors and multiplied ratios, TE at hop 100 is under 1 ns', () => {
  const run = start({ ...constantOffsets, ...noiseless }).until(20);
  expect(run.syncs({ node: 100, fromS: 10 }).length).toBeGreaterThan(75);
  expect(maxAbs(run.syncs({ fromS: 10 }))).toBeLessThan(1);
  expect(run.statuses().map(({ state }) => state)).toEqual(['grandmaster', ...Array(100).fill('in-sync')]);
});

test('adding offsets leaves the bias that the dropped products predict', () => {
  const offsets = Array.from({ length: 21 }, (_, node) => (node % 2 ? -1e-4 : 1e-4));
  const nodes = Object.fromEntries(
    offsets.map((offset, node) => [node, { oscillator: { type: 'constant', offset: `${offset * 1e6}ppm` } }]),
  );
  const run = start({ hops: 20, ...noiseless, rateAccumulation: 'add', residence: '5ms', nodes }).until(10);
  let sum = 0;
  let expectedNs = 0;
  for (let node = 1; node < 20; node++) {
    sum += (1 + offsets[node - 1]) / (1 + offsets[node]) - 1;
    expectedNs += ((1 + sum) * (1 + offsets[node]) - (1 + offsets[0])) * (5e6 + 500);
  }
  expect(expectedNs).toBeGreaterThan(15);
  expect(mean(teOf(run.syncs({ node: 20, fromS: 5 })))).toBeCloseTo(expectedNs, 1);
});

test('at hop 1 the deviation is that of two timestamps', () => {
  const run = start({ hops: 1 }).until(600);
  const expectedNs = Math.sqrt(2 * (8 ** 2 / 12 + 12 ** 2 / 12));
  expect(deviation(teOf(run.syncs({ fromS: 10 }))) / expectedNs).toBeCloseTo(1, 1);
});

test('the same seed gives the same samples, however the run is sliced, and another seed does not', () => {
  const samplesOf = (run) => [1, 2, 3, 4, 5].map((node) => run.samples({ node }));
  const sliced = start({ hops: 5 });
  for (let seconds = 0.07; seconds < 8; seconds += 0.07) sliced.until(seconds);
  expect(samplesOf(sliced.until(8))).toEqual(samplesOf(start({ hops: 5 }).until(8)));
  expect(teOf(start({ hops: 5, seed: 2 }).until(8).syncs())).not.toEqual(teOf(sliced.syncs()));
});

test('a Sync never overtakes an earlier one, and bunched Syncs spoil no rate', () => {
  const residence = { choice: ['1ms', '40ms'] };
  const bunching = { syncInterval: '10ms', residence, syncReceiptTimeout: 50 };
  const run = start({ hops: 6, ...bunching, ...constantOffsets, ...noiseless }).until(6);
  const syncs = run.syncs({ node: 6, fromS: 3 });
  expect(syncs.filter((sync, i) => sync.timeNs === syncs[i - 1]?.timeNs).length).toBeGreaterThan(50);
  expect(syncs.map(({ sequenceId }) => sequenceId)).toEqual(syncs.map((_, i) => syncs[0].sequenceId + i));
  expect(maxAbs(syncs)).toBeLessThan(1);
});

test('a start 30 days into model time gives the same deviation as one at zero', () => {
  // After a whole number of temperature cycles the crystals are the same, and so is every draw. Only the phase of the
  // timestamp clock's ticks would differ, so those are left out and the runs must agree closely.
  const document = { hops: 30, timestampGranularity: '0ns' };
  const [early, late] = ['0s', `${310 * 8362}s`].map((at) => start({ ...document, start: at }).until(60));
  const deviationOf = (run) => deviation(teOf(run.syncs({ node: 30, fromS: 10 })));
  expect(late.syncs()[0].timeNs).toBeGreaterThan(30 * 86_400e9);
  expect(deviationOf(late) / deviationOf(early)).toBeCloseTo(1, 4);
});

test('results are exact to 1 ns at 99 days, with a grandmaster that is decades away', () => {
  const far = { start: '99d', nodes: { 0: { timeOffset: '1900000000s' } } };
  const syncs = start({ ...far, ...constantOffsets, ...noiseless })
    .until(15)
    .syncs({ node: 100, fromS: 10 });
  expect(maxAbs(syncs)).toBeLessThan(1);
  expect(maxAbs(syncs, 'clockErrorNs')).toBeLessThan(1);
});

test('measured rate ratio and drift follow the true ones', () => {
  const heating = { type: 'heating', at: '0s', for: '100s', rate: '2K/s', sensitivity: '1ppm/K' };
  const run = start({ hops: 3, ...noiseless, oscillator: 'ideal', nodes: { 0: { oscillator: heating } } }).until(10);
  const { rateRatioPpm, trueRateRatioPpm, rateDriftPpmPerS, trueRateDriftPpmPerS } = run.status(3);
  expect(trueRateRatioPpm).toBeCloseTo((2 * run.syncs({ node: 3 }).at(-1).timeNs) / 1e9, 6);
  expect(trueRateDriftPpmPerS).toBeCloseTo(2, 6);
  expect(rateRatioPpm).toBeCloseTo(trueRateRatioPpm, 3);
  expect(rateDriftPpmPerS).toBeCloseTo(2, 3);
  // A loop that follows a ramp is left with drift / KiKo.
  expect(mean(run.syncs({ node: 3, fromS: 6 }).map(({ clockErrorNs }) => clockErrorNs))).toBeCloseTo(-2000 / 9.62, -1);
});
