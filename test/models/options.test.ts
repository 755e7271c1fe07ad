import { describe, expect, test } from 'vitest';
import { constantOffsets, deviation, maxAbs, mean, noiseless, start } from '../hosts/sim/harness.ts';

const teAt = (run, node) => run.syncs({ node, fromS: 10 }).map(({ teNs }) => teNs);
const cteAt = (document, node) => mean(teAt(start(document).until(14), node));

const fromSyncs = { rateRatio: { method: 'successive-syncs', window: 1 }, driftTracking: false };
const steady = { hops: 4, syncInterval: '125ms', residence: '10ms', turnaround: '10ms', ...noiseless, ...fromSyncs };

const PPM = [10, -40, 70, 25, -90];
const offsets = Object.fromEntries(
  PPM.map((ppm, node) => [node, { oscillator: { type: 'constant', offset: `${ppm}ppm` } }]),
);

const drifting = (ppmPerS) => ({ oscillator: { type: 'heating', at: '0s', for: '100s', rate: `${ppmPerS}K/s` } });

test.each([
  { relay: 'bridge', twoStep: false },
  { relay: 'transparent', twoStep: false },
  { relay: 'transparent', forwarding: 'forward', followUpProcessing: '200ms', syncReceiptTimeout: 20 },
  { relay: 'bridge', forwarding: 'forward', followUpProcessing: '20ms', residenceClock: 'adjusted' },
  { relay: 'transparent', profile: 'default', turnaroundIn: 'correction', linkDelayFilter: { window: 1 } },
  { relay: 'transparent', residenceClock: 'synchronized' },
  { relay: 'boundary' },
  { relay: 'boundary', profile: 'default', delayMechanism: 'e2e', linkDelayFilter: { window: 1 } },
])('with constant offsets, TE is zero given %j', (options) => {
  const run = start({ ...steady, ...constantOffsets, ...options }).until(25);
  expect(maxAbs(run.syncs({ node: 4, fromS: 20 }))).toBeLessThan(0.1);
});

test('a relay that is not syntonized adds its frequency offset times its residence time', () => {
  // 1 ppm of 10 ms is 10 ns, and of the 500 ns link 0.0005 ns.
  const expectedNs = [1, 2, 3].reduce((sum, node) => sum + (PPM[node] - PPM[0]) * 10.0005, (PPM[4] - PPM[0]) * 0.0005);
  expect(cteAt({ ...steady, rateRatio: { method: 'none' }, nodes: offsets }, 4)).toBeCloseTo(expectedNs, 2);
});

test('a turnaround in the correctionField that is not syntonized puts half its error into the link delay', () => {
  const options = { profile: 'default', turnaroundIn: 'correction', rateRatio: { method: 'none' }, nodes: offsets };
  expect(cteAt({ ...steady, ...options }, 1)).toBeCloseTo((PPM[1] - PPM[0]) * (10 / 2 + 0.0005), 2);
});

describe('a relay that drifts by D adds D R (R / 2 + the age of its rate) over a stay R', () => {
  const [driftPerS, stayS, intervalS] = [3e-6, 0.01, 0.125];
  const late = { forwarding: 'forward', followUpProcessing: '30ms' };
  test.each([
    ['local: from the last interval', { residenceClock: 'local' }, intervalS / 2],
    ['local: the same when the Follow_Up is late', { residenceClock: 'local', ...late }, intervalS / 2],
    ['adjusted: from the last interval', { residenceClock: 'adjusted' }, intervalS / 2],
    [
      'adjusted: from the one before, when the Follow_Up is late',
      { residenceClock: 'adjusted', ...late },
      1.5 * intervalS,
    ],
    ['synchronized: right for the interval to come', { residenceClock: 'synchronized' }, -intervalS / 2],
  ])('%s', (_, options, ageS) => {
    // A configured delay is not scaled to the drifting clock, so the links have none.
    const links = { delayMechanism: 'none', linkDelay: '0ns' };
    const document = { ...steady, ...links, oscillator: 'ideal', nodes: { 2: drifting(3) }, ...options };
    expect(cteAt(document, 3)).toBeCloseTo(1e9 * driftPerS * stayS * (stayS / 2 + ageS), 2);
  });
});

test('each boundary clock lags a drifting grandmaster by drift / KiKo', () => {
  const options = { relay: 'boundary', delayMechanism: 'none', syncInterval: '31.25ms', oscillator: 'ideal' };
  expect(cteAt({ ...steady, ...options, nodes: { 0: drifting(1) } }, 4)).toBeCloseTo((-3 * 1000) / 9.62, 0);
});

test('one-step sends no Follow_Up, and gives the TE of two-step', () => {
  const types = new Set();
  const oneStep = start({ hops: 4, twoStep: false }, ({ message }) => types.add(message.messageType)).until(14);
  const twoStep = teAt(start({ hops: 4 }).until(14), 4);
  expect([...types].sort()).toEqual(['Pdelay_Req', 'Pdelay_Resp', 'Pdelay_Resp_Follow_Up', 'Sync']);
  expect(twoStep.length).toBeGreaterThan(25);
  expect(teAt(oneStep, 4)).toEqual(twoStep.map((teNs) => expect.closeTo(teNs, 2)));
});

test.each([
  ['exact', 0],
  ['620ns', 4 * 120],
])('a link delay configured as %s sends no Pdelay, and gives a cTE of %d ns', (configuredLinkDelay, expectedNs) => {
  const types = new Set();
  const document = { ...steady, nodes: offsets, delayMechanism: 'none', configuredLinkDelay };
  const run = start(document, ({ message }) => types.add(message.messageType)).until(14);
  expect([...types].sort()).toEqual(['Follow_Up', 'Sync']);
  expect(mean(teAt(run, 4))).toBeCloseTo(expectedNs, 1);
});

test.each([{}, { relay: 'boundary', profile: 'default', delayMechanism: 'e2e', linkDelayFilter: { window: 1 } }])(
  'each link takes its asymmetry off cTE, given %j',
  (options) => {
    const nodes = { 2: { linkAsymmetry: '-5ns' } };
    const run = start({ ...steady, ...constantOffsets, ...options, linkAsymmetry: '20ns', nodes }).until(30);
    const cteNs = [1, 2, 3, 4].map((node) => mean(run.syncs({ node, fromS: 25 }).map(({ teNs }) => teNs)));
    expect(cteNs).toEqual([-20, -15, -35, -55].map((ns) => expect.closeTo(ns, 1)));
  },
);

test('asymmetry leaves dTE as it was', () => {
  const [even, uneven] = ['0ns', '40ns'].map((linkAsymmetry) =>
    teAt(start({ hops: 10, linkAsymmetry }).until(200), 10),
  );
  expect(mean(uneven) - mean(even)).toBeCloseTo(-400, -0.5);
  expect(deviation(uneven) / deviation(even)).toBeCloseTo(1, 1);
});
