import { expect, test } from 'vitest';
import { NOISELESS } from '../../../bench/validation/samples.ts';
import { BUILT_IN_METHODS } from '../../../src/ptp/methods/methods.ts';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { Moments } from '../../../src/stats/moments.ts';
import { Chain } from '../../../src/study/montecarlo/model/chain.ts';
import { monteCarlo } from '../../../src/study/montecarlo/monte-carlo.ts';
import { expectNear, replicate } from '../../models/support.ts';

function lastHop(document, runs = 3000) {
  const chain = new Chain(compile(loadScenario(document)), () => BUILT_IN_METHODS);
  const moments = new Moments();
  for (let run = 0; run < runs; run++) moments.add(chain.run(run).at(-1));
  return moments;
}

const offset = (ppm) => ({ oscillator: { type: 'constant', offset: `${ppm}ppm` } });

test.each([
  [{ type: 'running', window: 1000 }, 1 / 1999],
  [{ type: 'running', window: 2 }, 1 / 3],
  [{ type: 'sliding', window: 2 }, 1 / 2],
  [{ type: 'sliding', window: 1 }, 1],
])("hop 1 has the variance of two timestamps, and through %j of a share of a third's", (linkDelayFilter, share) => {
  const { sd } = lastHop({ hops: 1, linkDelayFilter }, 20_000);
  expectNear(sd, Math.sqrt((2 + share) * (8 ** 2 / 12 + 12 ** 2 / 12)), 0.015);
});

test('ticks that keep step cancel, unless their errors are drawn at random', () => {
  const still = {
    hops: 16,
    residence: '10ms',
    timestampError: '0ns',
    oscillator: 'ideal',
    meanLinkDelayThresh: '800ns',
  };
  expect(lastHop(still, 1000).sd).toBeLessThan(5);
  // Two timestamps a hop, and a little more from the rates that they give.
  expectNear(lastHop({ ...still, granularityModel: 'random' }, 1000).sd, 8 * Math.sqrt((2 * 16) / 12), 0.2);
});

test('added offsets leave the bias of the dropped product, and multiplied ratios leave none', () => {
  const document = {
    hops: 3,
    residence: '5ms',
    nodes: { 0: offset(0), 1: offset(300), 2: offset(-300) },
    ...NOISELESS,
  };
  const [first, second] = [1 / 1.0003 - 1, 1.0003 / 0.9997 - 1];
  expect(lastHop(document, 10).mean).toBeCloseTo(-first * second * 5e6, 2);
  // Rounding the rate to the wire's 2⁻⁴¹ is worth 0.002 ns a relay.
  expect(lastHop({ ...document, rateAccumulation: 'multiply' }, 10).maxAbs).toBeLessThan(0.01);
});

test("the grandmaster's Sync interval is the one that counts", () => {
  const chain = {
    hops: 3,
    residence: '1ms',
    oscillator: { type: 'constant', offset: { uniform: ['-50ppm', '50ppm'] } },
  };
  const everywhere = lastHop({ ...chain, syncInterval: '5ms' }, 200);
  expect(lastHop({ ...chain, nodes: { 0: { syncInterval: '5ms' } } }, 200)).toEqual(everywhere);
});

test('the exact forms differ from the simplified ones, by far less than a nanosecond', () => {
  const document = { hops: 20, oscillator: { type: 'sinusoid' }, ...NOISELESS };
  const differenceNs = Math.abs(lastHop(document, 1).mean - lastHop({ ...document, driftForms: 'exact' }, 1).mean);
  expect(differenceNs).toBeGreaterThan(0);
  expect(differenceNs).toBeLessThan(0.01);
});

test("asymmetry moves the mean, and a link's is drawn anew for each run", () => {
  const { mean, sd } = lastHop({ hops: 4, linkAsymmetry: { uniform: ['0ns', '60ns'] }, ...NOISELESS });
  expectNear(mean, -4 * 30, 0.02);
  expectNear(sd, 60 * Math.sqrt(4 / 12), 0.05);
});

test.each([
  ['sinusoids, untracked', { oscillator: { type: 'sinusoid' }, driftTracking: false, duration: '60s' }, 30],
  [
    'white frequency noise',
    { oscillator: { type: 'white-noise', allanDeviation: 1e-7 }, ...NOISELESS, duration: '100s' },
    1,
  ],
  [
    'long stays, which magnify the NRR',
    { residence: '50ms', oscillator: { type: 'constant', offset: '1ppm' }, timestampGranularity: '0ns' },
    1,
  ],
  ['Syncs that bunch', { syncInterval: '10ms', syncReceiptTimeout: 50, duration: '40s' }, 1],
])('agrees with the time series on %s', async (_, changes, replications) => {
  const document = { hops: 10, duration: '320s', ...changes };
  expectNear(lastHop(document, 1500).sd, (await replicate(document, replications))(10).sdNs, 0.15);
});

test('agrees with the time series on drift alone, where rare corners of the cycle make the deviation', async () => {
  const document = { hops: 10, duration: '320s', ...NOISELESS };
  expectNear(lastHop(document, 30_000).sd, (await replicate(document, 4))(10).sdNs, 0.15);
});

test('a link delay that was measured on a clock that has since drifted has the error of the closed form', () => {
  const [delayNs, amplitude, driftPerS, window, intervalS] = [5e6, 50e-6, 3e-6, 400, 0.125];
  const { sd } = lastHop({
    hops: 1,
    linkDelay: '5ms',
    pdelayInterval: '125ms',
    linkDelayFilter: { type: 'running', window },
    nodes: { 0: { oscillator: 'ideal' } },
    oscillator: { type: 'sinusoid', amplitude: '50ppm', maxDrift: '3ppm/s' },
    ...NOISELESS,
  });
  // What a first-order low-pass filter leaves out of a sinusoid.
  const omegaTau = (driftPerS / amplitude) * window * intervalS;
  expectNear(sd, (delayNs * amplitude * omegaTau) / Math.hypot(1, omegaTau) / Math.SQRT2, 0.03);
});

test('agrees with the time series on a long link between noisy clocks', async () => {
  const document = { hops: 1, linkDelay: '5ms', oscillator: { type: 'white-noise', allanDeviation: 1e-7 } };
  expectNear(lastHop(document, 400).sd, (await replicate({ ...document, duration: '100s' }, 1))(1).sdNs, 0.15);
});

test('the lag of an untracked NRR stays in the link delay, by half the turnaround', () => {
  const { sd } = lastHop({
    hops: 1,
    turnaround: '100ms',
    syncInterval: '125ms',
    driftTracking: false,
    linkDelayFilter: { type: 'sliding', window: 16 },
    nodes: { 0: { oscillator: 'ideal' } },
    oscillator: { type: 'sinusoid', amplitude: '50ppm', maxDrift: '3ppm/s' },
    ...NOISELESS,
  });
  // The NRR is 3.5 intervals old at a Sync, and half an interval more at a response. The turnaround's middle is 50 ms old.
  const lagS = 4 * 0.125 - 0.05;
  expectNear(sd, (50e6 * 3e-6 * lagS) / Math.SQRT2, 0.03);
});

test('the results are the same for any number of workers, and differ with the seed', async () => {
  const run = (workers, seed) => monteCarlo(loadScenario({ hops: 3, seed }), { runs: 6500, workers });
  const one = await run(1, 7);
  expect(one.hops.map(({ samples }) => samples)).toEqual([6500, 6500, 6500]);
  expect(await run(3, 7)).toEqual(one);
  expect((await run(1, 8)).hops[2].sdNs).not.toBe(one.hops[2].sdNs);
});

test('an interruption keeps the runs that were made', async () => {
  const interrupt = new AbortController();
  const options = { runs: 1e6, signal: interrupt.signal, onProgress: (runs) => runs > 0 && interrupt.abort() };
  const summary = await monteCarlo(loadScenario({ hops: 1 }), options);
  expect(summary).toMatchObject({ interrupted: true, runs: 2000, hops: [{ samples: 2000 }] });
});

test.each([
  [{ extends: 'garner2020-case1' }, /^rateRatio\.method: Monte Carlo needs sync-nrr, but node 0 has pdelay-nrr/],
  [{ topology: 'ring' }, /^topology: .*a chain/],
  [{ roles: 'elected' }, /^roles: /],
  [{ faults: [{ at: '1s', type: 'stop', node: 1 }] }, /^faults: /],
  [{ nodes: { 3: { relay: 'boundary' } } }, /^relay: .*node 3 has boundary/],
  [{ nodes: { 3: { domainNumber: 1 } } }, /^domainNumber: /],
  [{ residenceClock: 'adjusted' }, /^residenceClock: /],
  [{ sendDriftTrackingTlv: false }, /^sendDriftTrackingTlv: /],
  [{ followUpProcessing: '1ms' }, /^followUpProcessing: /],
  [{ oscillator: { type: 'heating' } }, /^oscillator: .*a heating term/],
  [{ oscillator: { type: 'temperature-cycle', position: '0s' } }, /^oscillator: .*a fixed position/],
  [{ linkDelayFilter: { type: 'minimum', window: 8 } }, /^linkDelayFilter: .*takes a mean/],
  [{ linkDelayFilter: { type: 'percentile', window: 9 } }, /^linkDelayFilter: /],
  [{ linkDelayOutlier: '5ns' }, /^linkDelayOutlier: /],
  [{ meanLinkDelayThresh: '400ns' }, /^meanLinkDelayThresh: /],
  [{ syncInterval: '200us' }, /^syncInterval: .*uneven/],
])('refuses %j', async (document, reason) => {
  await expect(monteCarlo(loadScenario(document), { runs: 1 })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(reason),
  });
});

test.each([
  [(scenario) => ({ ...scenario, synce: { type: 'eec' } }), /^synce: Monte Carlo needs none/],
  [(scenario) => ({ ...scenario, servo: { ...scenario.servo, deadBand: '1ns' } }), /^servo\.deadBand: /],
  [(scenario) => ({ ...scenario, nodes: { 2: { synce: 'eec' } } }), /^synce: .*node 2 has eec/],
])('refuses a key that it has not been told of: %#', async (withKey, reason) => {
  await expect(monteCarlo(withKey(loadScenario({ hops: 2 })), { runs: 1 })).rejects.toThrow(reason);
});

test('keys that do not bear on TE change no result', async () => {
  const idle = {
    ...{ description: 'idle', start: '5s', duration: '9s', settle: '1s', comparedNodes: [0, 1], hotStandby: false },
    ...{ announce: true, announceInterval: '2s', announceReceiptTimeout: 4, priority1: 1, priority2: 2, clockClass: 6 },
    ...{ twoStep: false, timeOffset: '1s', firstSequenceId: 9, domainNumber: 3, clockIdentityPrefix: '020001fffe' },
    ...{
      servo: { type: 'kalman', noise: '9ns', maxFrequency: '1ppm' },
      clockTarget: {},
      endpointFilter: { kpKo: 1, kiKo: 1 },
    },
    ...{ syncReceiptTimeout: 5, syncThreshold: '2us', allowedLostResponses: 3, pdelayRate: { window: 2 } },
    ...{ forwarding: 'forward', nodes: { '0-last': { forwarding: 'hold' }, 1: { name: 'first' } } },
  };
  const hopsOf = async (keys) => (await monteCarlo(loadScenario({ hops: 2, ...keys }), { runs: 20 })).hops;
  expect(await hopsOf(idle)).toEqual(await hopsOf({}));
});
