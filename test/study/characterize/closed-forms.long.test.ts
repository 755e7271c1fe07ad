import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { readPlugins } from '../../../src/plugins/source.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { Moments } from '../../../src/stats/moments.ts';
import { characterizeDevice } from '../../../src/study/characterize/characterize.ts';
import { deviceNotes } from '../../../src/study/characterize/describe.ts';
import { measureGeneration, recordAtRest } from '../../../src/study/characterize/generation.ts';
import { measureHoldover } from '../../../src/study/characterize/holdover.ts';
import { record } from '../../../src/study/characterize/record.ts';
import { measureSteps } from '../../../src/study/characterize/response.ts';
import { measureTransfer } from '../../../src/study/characterize/transfer.ts';
import { loadBenchMask, verdictsOf } from '../../../src/study/characterize/verdict.ts';
import { saved } from '../../scenario/support.ts';
import { benchOf, expectLoop, expectNear, piLoop } from './support.ts';

const plugins = readPlugins([join(import.meta.dirname, 'servos.mjs')]);
const EXACT = { timestampGranularity: 0, timestampError: 0 };
const DEFAULT_LOOP = piLoop(4.23, 9.62, 0.125);

const transferOf = (keys) => {
  const bench = benchOf(keys, plugins);
  return measureTransfer(bench, true, bench.intervalS);
};

async function generationOf(keys, lengthS = 300, node = 1) {
  const bench = benchOf(keys, [], node);
  return measureGeneration(bench, await recordAtRest(bench, [bench.warmUpS], () => lengthS));
}

test("the closed form gives the default servo's and ptp4l's published figures", () => {
  const ptp4l = piLoop(0.7 * 0.125 ** -0.3, (0.3 * 0.125 ** 0.4) / 0.125, 0.125);
  const figures = [DEFAULT_LOOP, ptp4l].map((loop) => [loop.bandwidthHz.toFixed(3), loop.peakingDb.toFixed(2)]);
  expect(figures).toEqual([
    ['1.634', '2.61'],
    ['0.357', '2.51'],
  ]);
});

test.for([
  ['the default', {}, DEFAULT_LOOP],
  ['1/32 s, one-step', { syncInterval: '31.25ms', twoStep: false }, piLoop(4.23, 9.62, 1 / 32)],
  [
    '2 s',
    { syncInterval: '2s', pdelayInterval: '2s', servo: { gains: { kpKo: 0.2, kiKo: 0.03 } } },
    piLoop(0.2, 0.03, 2),
  ],
  ['timestamps that are 300 ns off', { timestampError: { uniform: ['-300ns', '300ns'] } }, DEFAULT_LOOP],
])('the pi servo has the bandwidth and peaking of its z-domain form: %s', async ([, keys, loop]) => {
  expectLoop(await transferOf(keys), loop);
});

test("a chain of boundary clocks multiplies wander by the gain of each one's time sent on", async () => {
  const keys = { extends: 'boundary-e2e', ...EXACT };
  const { sent, peakingDb } = await transferOf(keys);
  const radPerS = 2 * Math.PI * sent.peakHz;
  const wander = { type: 'sinusoid', amplitude: `${radPerS / 10}ppm`, maxDrift: `${radPerS ** 2 / 10}ppm/s` };
  const last = new Moments();
  await simulate(loadScenario({ ...keys, hops: 10, duration: '100s', nodes: { 0: { oscillator: wander } } }), {
    onSample: ({ node, timeNs, clockErrorNs }) => node === 10 && timeNs > 40e9 && last.add(clockErrorNs),
  });
  // The last clock follows nine others. Its error is its own wander less the 100 ns of the grandmaster's.
  const gain = 10 ** ((9 * sent.peakingDb + peakingDb) / 20);
  expectNear((last.sd * Math.SQRT2) / 100, gain, 1 / gain + 0.05);
});

test('steps of phase and of frequency give the errors of the difference equation', async () => {
  const { phaseStep, frequencyStep } = await measureSteps(benchOf({}));
  const [phase, frequency] = [DEFAULT_LOOP.errorsAfter(1000, 0), DEFAULT_LOOP.errorsAfter(0, 1000)];
  const settlingS = (errors) => 0.125 * (errors.findLastIndex((ns) => Math.abs(ns) > 50) + 1);
  expect(phaseStep.overshootPercent).toBeCloseTo(Math.max(...phase) / 10, 1);
  expect(phaseStep.settlingS).toBeCloseTo(settlingS(phase), 4);
  expectNear(frequencyStep.peakNs, -Math.min(...frequency), 0.01);
  expect(frequencyStep.settlingS).toBeCloseTo(settlingS(frequency), 4);
});

// A relay takes two timestamps, each with two independent uniform errors, of 16 ns and 12 ns.
const RELAY = { timestampGranularity: '16ns', granularityModel: 'random', oscillator: 'ideal' };
const RELAY_SD_NS = Math.sqrt((2 * (16 ** 2 + 12 ** 2)) / 12);

test.for([
  ['a bridge', {}],
  ['a one-step bridge', { twoStep: false }],
  ['an end-to-end transparent clock, whose Follow_Ups overtake its Syncs', { extends: 'loaded-transparent' }],
])('with 16 ns ticks and ±6 ns of error, %s adds 8.16 ns', async ([, keys]) => {
  const generation = await generationOf({ ...keys, ...RELAY });
  expect(RELAY_SD_NS).toBeCloseTo(8.16, 1);
  expectNear(generation.timeSdNs, RELAY_SD_NS, 0.05);
  expect(Math.abs(generation.timeMeanNs)).toBeLessThan(1.5);
  expect(generation.timeMaxNs - generation.timeMinNs).toBeLessThan(2 * (16 + 12) + 3);
  expect(generation.temperature).toBeUndefined();
});

test('an unaware switch is late by its residence and its mean wait, and has no other figure', async () => {
  const generation = await generationOf({ extends: 'loaded-unaware' }, 1000);
  // M/D/1 at 60% load, with frames that take 12.3 µs.
  expectNear(generation.timeMeanNs, -2000 - (0.6 * 12_304) / (2 * 0.4), 0.05);
  expect(Object.keys(generation).filter((key) => /Sd/.test(key))).toEqual(['timeSdNs']);
});

test('behind a drifting grandmaster a PI clock lags by drift / ki, and exact timestamps give an exact rate', async () => {
  const { drifting, temperature, clockSdNs } = await generationOf(EXACT, 30, 3);
  expectNear(drifting.clockMeanNs, -1000 / 9.62, 0.01);
  expect(Math.abs(drifting.rateRatioMeanPpm)).toBeLessThan(0.001);
  expect(Math.abs(drifting.driftMeanPpmPerS)).toBeLessThan(0.001);
  expect(clockSdNs).toBeLessThan(0.01);
  expect(temperature.durationS).toBe(310);
  expect(temperature.clockSdNs).toBeGreaterThan(10);
});

test('a node that does not track drift sends a rate that lags, and has no figure for drift', async () => {
  const { drifting, driftSdPpmPerS } = await generationOf({ ...EXACT, oscillator: 'ideal', driftTracking: false }, 30);
  expect(drifting.rateRatioMeanPpm).toBeLessThan(-0.1);
  expect([drifting.driftSdPpmPerS, driftSdPpmPerS]).toEqual([undefined, undefined]);
});

test('holdover under a steady drift is shortest just after it sets in, and at rest is a lower bound', async () => {
  const oscillator = { type: 'frequency-trace', timesS: [0, 1000], valuesPpm: [0, 100] };
  const bench = benchOf({ ...EXACT, syncInterval: '125ms', oscillator });
  const { withinS, atLeastS, temperature } = await measureHoldover(bench, 20);
  expect([withinS, atLeastS]).toEqual([undefined, 20]);
  expectNear(temperature.withinS, shortestHoldS(0.1), 0.002);
});

const BURST = { type: 'heating', at: '200s', for: '0.5s', rate: '20K/s' };

/** The shortest holdover of the default loop at any Sync after a drift sets in, by its difference equation. */
function shortestHoldS(driftPpmPerS) {
  const [D, T] = [1000 * driftPpmPerS, 0.125];
  let [errorNs, integral, shortestS] = [0, 0, Infinity];
  for (let sync = 0; sync < 40; sync++) {
    integral -= 9.62 * T * errorNs;
    const nsPerS = integral - 4.23 * errorNs + D * sync * T;
    shortestS = Math.min(shortestS, (Math.sqrt(nsPerS ** 2 + 2 * D * (1000 - errorNs)) - nsPerS) / D);
    errorNs += nsPerS * T + (D * T * T) / 2;
  }
  return shortestS;
}

// The crystal drifts by 1.137 ppm/s as it starts to cool, and by 3% less a second later.
test.for([
  ['a crystal', { seed: 5 }, 1.137],
  ['a crystal behind the steered clock alone', { oscillator: 'ocxo', servo: { oscillator: 'xo' } }, 1.137],
  ['late heating', { oscillator: { type: 'heating', at: '200s', for: '20s' } }, 3],
])('holdover over the own cycle is that of the steepest drift: %s', async ([, keys, driftPpmPerS]) => {
  const { temperature } = await measureHoldover(benchOf({ ...EXACT, ...keys }), 5);
  expectNear(temperature.withinS, shortestHoldS(driftPpmPerS), 0.03);
});

test('a burst of heat ends a holdover, and the record has the peak that comes after it', async () => {
  const keys = { ...EXACT, syncInterval: '125ms', oscillator: 'ideal', nodes: { 1: { oscillator: BURST } } };
  const { temperature } = await measureHoldover(benchOf(keys), 5);
  expect(temperature.withinS).toBeLessThan(Math.sqrt(2 / 20));
  const plain = new Moments();
  await simulate(loadScenario({ ...keys, hops: 1, duration: '210s' }), {
    onSample: ({ node, timeNs, clockErrorNs }) => node === 1 && timeNs > 100e9 && plain.add(clockErrorNs),
  });
  expectNear((await generationOf(keys, 30)).temperature.clockMaxNs, plain.max, 0.001);
});

test.for([1, 2, 3])(
  'over whole cycles of a drawn sinusoid, 20 µs of error has a mean of zero: seed %i',
  async (seed) => {
    const { temperature } = await generationOf(
      { ...EXACT, seed, syncInterval: '1s', oscillator: { type: 'sinusoid' } },
      64,
    );
    expect(temperature.clockMaxNs).toBeGreaterThan(19_000);
    expect(Math.abs(temperature.clockMeanNs)).toBeLessThan(1);
  },
);

test('the grandmaster drifts as fast after a long warm-up', async () => {
  const bench = { ...benchOf({ ...EXACT, oscillator: 'ideal' }), warmUpS: 200 };
  const { drifting } = await measureGeneration(bench, await recordAtRest(bench, [200], () => 10));
  expectNear(drifting.clockMeanNs, -1000 / 9.62, 0.01);
});

test('a clock has its bandwidth although the device sends more slowly', async () => {
  const bench = benchOf({ relay: 'boundary', nodes: { 1: { twoStep: false, syncInterval: '1s' } } });
  const { sent, ...clock } = await measureTransfer(bench, true, 1);
  expectLoop(clock, DEFAULT_LOOP);
  expectNear(sent.bandwidthAboveHz, 0.5, 0.01);
});

test.for([
  [{ servo: { gains: { kpKo: 0.001, kiKo: 9.62 } } }, 'not-settled'],
  [{ servo: { type: 'rounding' } }, 'not-linear'],
])('where a step does not settle, %j is %s', async ([keys, result]) => {
  expect((await measureTransfer(benchOf(keys, plugins), true, undefined, { result: 'not-settled' })).result).toBe(
    result,
  );
});

test('the results say that the servo sat at its limit, that asymmetry is left out, and that a record is too short', async () => {
  const generation = await generationOf({ oscillator: 'ideal', servo: { maxFrequency: '50ppm' } }, 30);
  expect(deviceNotes({ generation, notes: [] })).toContainEqual(
    expect.stringMatching(/^Drifting .*servo.maxFrequency/),
  );
  const deviceWith = (keys, options) =>
    characterizeDevice({ label: 'it', scenario: loadScenario({ hops: 1, ...keys }), node: 1 }, options, record);
  const oscillator = { type: 'constant', offset: '20ppm' };
  const pinned = await deviceWith(
    { oscillator, servo: { maxFrequency: '1ppm' }, linkAsymmetry: '5ns' },
    { settleS: 10 },
  );
  expect([pinned.why, ...pinned.notes].join()).toMatch(/servo.maxFrequency.*asymmetry/);
  await expect(deviceWith({}, { durationS: 1 })).rejects.toThrow(/--duration: expected at least 64 Syncs/);
});

test('a deadbeat servo passes all up to half the Sync rate, and gets a bound for its bandwidth', async () => {
  const transfer = await transferOf({ servo: { type: 'deadbeat' } });
  expect(transfer.bandwidthHz).toBeUndefined();
  expectNear(transfer.bandwidthAboveHz, 4, 0.01);
  expect(transfer.peakingDb).toBeLessThan(0.02);
});

test.for([
  [{ type: 'slew-limited' }, /differ by/],
  [{ stepThreshold: '300ns' }, /the clock steps/],
])('a servo that is not linear gets no figure: %j', async ([servo, why]) => {
  const { sent, ...clock } = await transferOf({ servo });
  expect(clock).toEqual({ result: 'not-linear', why: expect.stringMatching(why) });
  // A bridge does not send the time of its steered clock.
  expect(sent.result).toBe('measured');
});

test('a relay that sends nothing on cannot meet a mask by its clock alone', async () => {
  const bench = benchOf({});
  const run = async (task) => ({ ...(await bench.run(task)), time: { timesS: [], values: [] } });
  const atRest = await recordAtRest({ ...bench, run }, [30], () => 30);
  const mask = { name: 'loose', limits: [{ measure: 'maxAbs', ns: 1000 }] };
  expect(verdictsOf({ result: 'locked' }, [mask], atRest).map(({ result }) => result)).toEqual(['met', 'unknown']);
});

test.for([{ type: 'temperature-cycle', ramp: '120s' }, BURST])(
  'a temperature cycle with %j beside it gets no figure for its own cycle',
  async (term) => {
    const keys = { oscillator: [{ type: 'temperature-cycle' }, term] };
    const why = expect.stringContaining('do not repeat together');
    expect((await generationOf(keys, 10)).temperature).toEqual({ result: 'no-single-cycle', why });
    expect((await measureHoldover(benchOf(keys), 2)).temperature).toEqual({ why });
  },
);

test('the cuts at rest meet different noise, so a random walk does not outlast its closed form', async () => {
  // The error has a deviation of 1 ns × t^1.5, which is 1 µs at 100 s. About half of all cuts last 150 s, and all of eight seldom do.
  const keys = { ...EXACT, oscillator: { type: 'random-walk-noise', allanDeviation: 1e-9 }, syncInterval: '1s' };
  for (const seed of [1, 2, 3, 4, 5, 6])
    expect((await measureHoldover(benchOf({ ...keys, seed }), 300)).withinS).toBeLessThan(150);
});

test('a clock that is within the limit only by chance has no time to lock', async () => {
  const timestampError = { normal: { mean: '0ns', sd: '450ns' } };
  const scenario = loadScenario({ hops: 2, nodes: { 0: { oscillator: 'ideal' }, 1: { timestampError } } });
  const masks = [loadBenchMask(saved({ 'mask.yaml': 'name: it\nfigures: { lock: { max: 1h } }' }))];
  const { generation, response, verdicts } = await characterizeDevice(
    { label: 'it', scenario, node: 1 },
    { masks },
    record,
  );
  expect(Math.max(generation.clockMaxNs, -generation.clockMinNs)).toBeGreaterThan(1000);
  expect([response.lockS, verdicts[0].result]).toEqual([undefined, 'unknown']);
});

test('a mean needs both ends in a mask, as any lag would meet a max alone', () => {
  const mask = saved({ 'mask.yaml': 'name: it\nfigures: { drifting.clock.mean: { max: 10ns } }' });
  expect(() => loadBenchMask(mask)).toThrow(/a mean has a sign/);
});
