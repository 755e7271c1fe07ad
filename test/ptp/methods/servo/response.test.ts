import { describe, expect, test } from 'vitest';
import { Plugins } from '../../../../src/plugins/registry.ts';
import { sampledGains } from '../../../../src/ptp/methods/servo/sampled-gains.ts';
import { compile } from '../../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';
import { noiseless, start } from '../../../hosts/sim/harness.ts';

/** The 3 dB bandwidth and the peaking of a gain, which is given against the angle that a frequency turns in one interval. */
function responseOf(gainAt, intervalS) {
  let peak = 1;
  for (let angle = 1e-3; angle < Math.PI; angle *= 1.001) {
    const gain = gainAt(angle);
    if (gain < Math.SQRT1_2) return { hz: angle / (2 * Math.PI * intervalS), db: 20 * Math.log10(peak) };
    peak = Math.max(peak, gain);
  }
  throw new Error('the gain does not fall by 3 dB');
}

/** The magnitude of a polynomial in z, on the unit circle. */
const magnitude = (coefficients, angle) =>
  Math.hypot(...[Math.cos, Math.sin].map((part) => coefficients.reduce((sum, c, k) => sum + c * part(k * angle), 0)));

function closedForm({ kpKo, kiKo }, intervalS) {
  const [a, b] = [kpKo * intervalS, kiKo * intervalS ** 2];
  return responseOf((angle) => magnitude([-a, a + b], angle) / magnitude([1 - a, a + b - 2, 1], angle), intervalS);
}

/** From a step of the grandmaster's phase in a simulation: the clock's move at each Sync is the impulse response. */
function measured(servo, intervalS, keys = {}) {
  const atS = 100.5 * intervalS + 2;
  const faults = [{ at: `${atS}s`, type: 'phase-step', node: 0, step: '1us' }];
  const document = { ...noiseless, oscillator: 'ideal', hops: 1, syncInterval: `${intervalS}s`, servo, faults };
  const errorsNs = start({ ...document, ...keys })
    .until(atS + 400 * intervalS)
    .syncs({ node: 1, fromS: atS })
    .map(({ clockErrorNs }) => clockErrorNs);
  const moves = errorsNs.slice(1).map((errorNs, index) => (errorNs - errorsNs[index]) / 1000);
  return responseOf((angle) => magnitude(moves, angle), intervalS);
}

function autoGains(intervalS) {
  const scale = Math.min(1, 0.125 / intervalS);
  return { kpKo: 4.23 * scale, kiKo: 9.62 * scale ** 2 };
}

function expectResponse({ hz, db }, wantedHz, wantedDb) {
  expect(Math.abs(hz / wantedHz - 1), `${hz} Hz`).toBeLessThan(0.005);
  expect(Math.abs(db - wantedDb), `${db} dB`).toBeLessThan(0.02);
}

describe.each([
  [1, 2.2, 0.03125],
  [1, 2.2, 0.1],
  [1, 2.2, 0.125],
  [1, 2.2, 0.25],
  [3.9, 2.2, 0.125],
  [2, 0.5, 0.125],
  [0.5, 6, 0.125],
  [0.1, 1, 1],
])('a loop of %d Hz and %d dB, with a Sync every %d s', (bandwidthHz, peakingDb, intervalS) => {
  test('has gains whose closed form gives that', () => {
    expectResponse(closedForm(sampledGains({ bandwidthHz, peakingDb }, intervalS), intervalS), bandwidthHz, peakingDb);
  });

  test('measures that', () => {
    const gains = { bandwidth: `${bandwidthHz}Hz`, peaking: `${peakingDb}dB` };
    expectResponse(measured({ gains }, intervalS), bandwidthHz, peakingDb);
  });
});

test('the loop is made for the Syncs that come, and not for those that the node would send', () => {
  const gains = { bandwidth: '1Hz', peaking: '2.2dB' };
  expectResponse(measured({ gains }, 0.25, { nodes: { 1: { syncInterval: '31.25ms' } } }), 1, 2.2);
});

test.each([
  [0.03125, 1.088, 2.27],
  [0.125, 1.634, 2.61],
  [1, 0.2043, 2.61],
])('gains of auto, with a Sync every %d s, give %d Hz and %d dB', (intervalS, hz, db) => {
  expectResponse(closedForm(autoGains(intervalS), intervalS), hz, db);
  expectResponse(measured({}, intervalS), hz, db);
});

/**
 * The clock's error is the PI loop's, on what the feed-forward term leaves: 1 - H = (1 - F)(1 - H_pi). F sums the moves
 * that the term makes in each interval after a unit step, which follow from the weights of McCall's estimator.
 */
function feedForwardClosedForm({ kpKo, kiKo }, intervalS) {
  const [a, b] = [kpKo * intervalS, kiKo * intervalS ** 2];
  // The mean of four rates over four intervals each, and the same from eight intervals before.
  const recent = (k) => Math.max(0, 4 - Math.abs(k - 3)) / 16;
  // That mean is 3.5 intervals old, and the term looks half an interval ahead.
  const moves = Array.from({ length: 16 }, (_, k) => recent(k - 1) + (4 * (recent(k - 1) - recent(k - 9))) / 8);
  // H = (N + F (z - 1)²) / D, for the PI loop's N / D. These are in powers of 1 / z.
  const at = (k) => moves[k] ?? 0;
  const numerator = Array.from({ length: 18 }, (_, k) => ([0, a + b, -a][k] ?? 0) + at(k) - 2 * at(k - 1) + at(k - 2));
  return responseOf((angle) => magnitude(numerator, angle) / magnitude([1, a + b - 2, 1 - a], angle), intervalS);
}

test.each([
  [0.03125, 3.66, 6.75],
  [0.125, 1.425, 8.35],
  [1, 0.178, 8.35],
])('feed-forward with gains of auto and a Sync every %d s has %d Hz and %d dB', (intervalS, hz, db) => {
  expectResponse(feedForwardClosedForm(autoGains(intervalS), intervalS), hz, db);
  expectResponse(measured({ type: 'feed-forward' }, intervalS), hz, db);
});

test.each([
  ['4Hz', '125ms', /^servo\.gains: a Sync interval of 125ms cannot give this loop: .* rate, 4Hz, but got 4Hz/],
  ['1Hz', '1s', /^servo\.gains: a Sync interval of 1s cannot give this loop: .* rate, 0\.5Hz, but got 1Hz/],
])('a bandwidth of %s is refused with a Sync every %s', (bandwidth, syncInterval, message) => {
  expect(() => loadScenario({ syncInterval, servo: { gains: { bandwidth, peaking: '2.2dB' } } })).toThrow(message);
});

test('feed-forward with a bandwidth still loads, but a run is refused, and told the gains of its PI loop', async () => {
  const plugins = await Plugins.load();
  const servo = { type: 'feed-forward', gains: { bandwidth: '1Hz', peaking: '2.2dB' } };
  expect(loadScenario({ servo }).servo).toMatchObject(servo);
  expect(() => plugins.methodsFor(compile(loadScenario({ servo })))).toThrow(
    /^servo\.gains: feed-forward cannot .* kpKo: 3\.219, kiKo: 4\.760 }$/,
  );
  expectResponse(closedForm({ kpKo: 3.219, kiKo: 4.76 }, 0.125), 1, 2.2);
  expectResponse(measured(servo, 0.125, { rateRatio: { method: 'none' } }), 1, 2.2);
});
