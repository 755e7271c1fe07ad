import { describe, expect, test } from 'vitest';
import { ticksKeepStep } from '../../src/results/statistics/ticks.ts';
import { deviation, maxAbs, start } from '../hosts/sim/harness.ts';

const exact = { oscillator: 'ideal', timestampGranularity: '0ns', timestampError: '0ns' };
const e2e = {
  ...exact,
  profile: 'default',
  delayMechanism: 'e2e',
  relay: 'boundary',
  rateRatio: { method: 'successive-syncs' },
};

describe('no Sync is used before its path has a sound delay', () => {
  test.each(['boundary', 'bridge'])('after a change of parent, at a %s', (relay) => {
    const nodes = { 0: { priority1: 1 }, 2: { priority1: 2 } };
    const faults = [{ at: '20s', type: 'stop', node: 0 }];
    const run = start({
      ...e2e,
      relay,
      hops: 2,
      roles: 'elected',
      syncInterval: '125ms',
      linkDelay: '50us',
      nodes,
      faults,
    });
    expect(run.until(30).syncs({ node: 1 }).at(-1).grandmaster).toBe(2);
    expect(maxAbs(run.syncs())).toBeLessThan(0.01);
    expect(maxAbs(run.samples({ fromS: 10 }), 'clockErrorNs')).toBeLessThan(0.01);
  });

  test.each([
    ['end-to-end', e2e],
    ['peer', { ...exact, turnaround: '100ms' }],
    ['peer, with the turnaround as a correction', { ...e2e, delayMechanism: 'p2p', turnaroundIn: 'correction' }],
  ])('at start-up: %s', (_, base) => {
    const nodes = { 1: { oscillator: { type: 'constant', offset: '80ppm' } } };
    const run = start({ ...base, hops: 1, syncInterval: '1s', pdelayInterval: '1s', nodes }).until(20);
    for (const { linkDelayNs } of run.syncs()) expect(linkDelayNs).toBeCloseTo(500, 0);
    expect(maxAbs(run.syncs().slice(1), 'clockErrorNs')).toBeLessThan(1);
    // Two Syncs give a rate, the third has a delay and sets the clock, and three more put it in sync.
    // With Pdelay, the very first Sync comes before the port is asCapable.
    const lockNs = run.changes({ node: 1 }).find(({ state }) => state === 'in-sync').timeNs;
    expect(lockNs).toBeLessThan(base.turnaroundIn ? 7.1e9 : 6.1e9);
  });
});

describe('filtered TE', () => {
  const [sigma, omega] = [4.23 / 2, Math.sqrt(9.62 - 4.23 ** 2 / 4)];
  /** The filter's responses to a unit step and a unit ramp, from its Laplace transform. */
  const step = (s) => 1 - Math.exp(-sigma * s) * (Math.cos(omega * s) - (sigma / omega) * Math.sin(omega * s));
  const ramp = (s) => s - (Math.exp(-sigma * s) * Math.sin(omega * s)) / omega;
  const at15 = (fault, beforeMs) => {
    const faults = [{ ...fault, at: `${15_000 - beforeMs}ms` }];
    const run = start({ ...exact, hops: 1, syncInterval: '125ms', rateRatio: { method: 'none' }, faults }).until(16);
    return run.syncs({ fromS: 15 })[0].filteredTeNs;
  };

  test.each([0, 1, 60, 124])('is the step response, for a step %d ms before the Sync', (beforeMs) => {
    const expectedNs = 50_000 * step(beforeMs / 1000 + 500e-9);
    expect(at15({ type: 'phase-step', node: 0, step: '50us' }, beforeMs)).toBeCloseTo(-expectedNs, 2);
    expect(at15({ type: 'phase-step', node: 1, step: '50us' }, beforeMs)).toBeCloseTo(expectedNs, 2);
  });

  test.each([10, 60, 110])('is the ramp response, for a frequency step %d ms before the Sync', (beforeMs) => {
    const expectedNs = 40_000 * ramp(beforeMs / 1000 + 500e-9);
    expect(at15({ type: 'frequency-step', node: 0, step: '40ppm' }, beforeMs)).toBeCloseTo(-expectedNs, 2);
  });

  test('follows a frequency step that begins and ends between two Syncs', () => {
    const expectedNs = 40_000 * (ramp(0.1000005) - ramp(0.0700005));
    expect(at15({ type: 'frequency-step', node: 1, step: '40ppm', for: '30ms' }, 100)).toBeCloseTo(expectedNs, 2);
  });
});

describe('the outlier gate', () => {
  const afterDelay = (delay, keys = {}) =>
    start({ hops: 2, faults: [{ at: '60s', type: 'delay', link: [0, 1], delay }], ...keys })
      .until(65)
      .syncs({ fromS: 63 });

  test.each(['2us', '9us', '11us'])('lets a link that grows by %s be believed at once', (delay) => {
    expect(maxAbs(afterDelay(delay))).toBeLessThan(50);
  });

  test('can be turned off, which leaves the change to the mean', () => {
    expect(maxAbs(afterDelay('11us', { linkDelayOutlier: 'off' }))).toBeGreaterThan(10_000);
  });

  test("owes nothing to the neighbour's settings", () => {
    // Bounds that are never reached change what the neighbour is, but nothing that it does.
    const bounded = (bound) => ({
      0: { timestampError: { normal: { mean: '0ns', sd: '1ns', min: `-${bound}`, max: bound } } },
    });
    expect(afterDelay('11us', { nodes: bounded('1ms') })).toEqual(afterDelay('11us', { nodes: bounded('1us') }));
  });

  test('widens for a neighbour with coarse timestamps, so that the mean still converges', () => {
    const run = start({ hops: 1, nodes: { 0: { timestampError: { uniform: ['-5us', '5us'] } } } }).until(120);
    // One measurement has a deviation of 2 µs, and the mean of 500 has 90 ns.
    expect(maxAbs(run.syncs({ fromS: 70 }).map(({ linkDelayNs }) => ({ teNs: linkDelayNs - 500 })))).toBeLessThan(300);
  });
});

test.each([
  ['10ms', 'tick', true],
  ['10.000004ms', 'tick', false],
  ['10ms', 'random', false],
])(
  'with a residence of %s and granularityModel %s, whether ticks keep step is %s',
  (residence, granularityModel, inStep) => {
    const keys = { hops: 16, residence, granularityModel, timestampError: '0ns', oscillator: 'ideal' };
    // A rate that is measured would add errors of its own.
    const run = start({ ...keys, rateRatio: { method: 'none' } }).until(60);
    expect(ticksKeepStep(run.network)).toBe(inStep);
    const deviationNs = deviation(run.syncs({ node: 16, fromS: 20 }).map(({ teNs }) => teNs));
    if (inStep) expect(deviationNs).toBeLessThan(4);
    if (granularityModel === 'random') expect(deviationNs / (8 * Math.sqrt(32 / 12))).toBeCloseTo(1, 0.7);
  },
);

test('a link of 7.6 µs is refused by a threshold of 800 ns, and the node says so', () => {
  const run = start({ hops: 1, linkDelay: '7600ns', meanLinkDelayThresh: '800ns' }).until(20);
  expect(run.samples()).toEqual([]);
  expect(run.status(1).ports).toMatchObject([{ asCapable: false, refusedDelayNs: expect.closeTo(7600, -1) }]);
  expect(run.changes({ node: 1 }).at(-1).refusedPorts).toEqual([{ port: 0, delayNs: expect.closeTo(7600, -2) }]);
});

test('a grandmaster that restarts draws new Sync intervals', () => {
  const run = start({
    hops: 1,
    delayMechanism: 'none',
    rateRatio: { method: 'none' },
    faults: [{ at: '3s', for: '2s', type: 'stop', node: 0 }],
  });
  const timesNs = run
    .until(8)
    .syncs()
    .map(({ timeNs }) => timeNs);
  const intervalsNs = timesNs.slice(1).map((timeNs, index) => timeNs - timesNs[index]);
  expect(new Set(intervalsNs).size).toBe(intervalsNs.length);
});

test('boundary clocks in an election give no sample without a true error', () => {
  const faults = [
    { at: '3199ms', for: '4s', type: 'cut', link: [0, 1] },
    { at: '3935ms', for: '4s', type: 'stop', node: 0 },
  ];
  // With this seed, one sends a Sync between yielding and hearing its new parent's first.
  const syncs = start({ hops: 4, seed: 143, topology: 'ring', relay: 'boundary', faults }).until(12).syncs();
  expect(syncs.length).toBeGreaterThan(200);
  expect(syncs.filter(({ teNs }) => Number.isNaN(teNs))).toEqual([]);
});

test('a step back changes no sample before it', () => {
  const rows = (faults) => start({ hops: 6, faults }).until(10).samples({ toS: 8 });
  expect(rows([{ at: '8s', type: 'phase-step', node: 3, step: '-1s' }])).toEqual(rows([]));
});

test('a turnaround in the correctionField is scaled by the rate that the responder had as it answered', () => {
  const answers = [];
  const keys = { ...e2e, hops: 1, delayMechanism: 'p2p', turnaroundIn: 'correction', turnaround: '10ms' };
  const nodes = { 1: { oscillator: { type: 'heating', at: '0s', for: '100s', rate: '3K/s', sensitivity: '1ppm/K' } } };
  const run = start({ ...keys, nodes }, ({ node, message, timeS }) => {
    if (node === 1 && timeS > 2 && message.messageType === 'Pdelay_Resp_Follow_Up') answers.push({ ...message, timeS });
  }).until(10);
  expect(answers.length).toBeGreaterThan(50);
  for (const { timeS, correctionNs } of answers) {
    const { rateRatioPpm } = run.syncs({ toS: timeS }).at(-1);
    expect(correctionNs).toBeCloseTo(1e7 * (1 + 3e-6 * (timeS - 0.005)) * (1 + rateRatioPpm / 1e6), 1);
  }
});

test("a steered clock with an oscillator of its own is left with that one's drift over KiKo", () => {
  const oscillator = { type: 'heating', at: '0s', for: '100s', rate: '1K/s', sensitivity: '1ppm/K' };
  const run = start({
    ...exact,
    hops: 2,
    syncInterval: '125ms',
    clockTarget: {},
    nodes: { 1: { servo: { oscillator } } },
  }).until(20);
  expect(maxAbs(run.syncs({ fromS: 5 }))).toBeLessThan(0.01);
  const last = run.syncs({ node: 1 }).at(-1);
  expect([last.clockErrorNs, last.targetErrorNs]).toEqual([
    expect.closeTo(1000 / 9.62, 1),
    expect.closeTo(1000 / 9.62, 1),
  ]);
  expect(maxAbs(run.syncs({ node: 2, fromS: 5 }), 'clockErrorNs')).toBeLessThan(0.01);
});
