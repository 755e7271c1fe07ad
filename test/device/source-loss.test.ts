import { describe, expect, test } from 'vitest';
import { World } from '../../src/device/hardware/world.ts';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { elapsedNs } from '../../src/ptp/instant.ts';
import { scenarioWarnings } from '../../src/scenario/advice/warnings.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { maxAbs, noiseless, start } from '../hosts/sim/harness.ts';

const GNSS = { timeSource: {}, clockClass: 6 };
/** Without its learnt frequency, a grandmaster would be 37 µs off after a second. */
const QUIET = { ...noiseless, oscillator: { type: 'constant', offset: '37ppm' }, hops: 3, settle: '5s' };
const loss = (at, rest = {}) => ({ at, type: 'source-loss', node: 0, ...rest });
const faster = (at, step = '10ppb', node = 0) => ({ at, type: 'frequency-step', node, step });
const documentOf = (faults, rest = {}) => ({ ...QUIET, nodes: { 0: GNSS }, faults, ...rest });
const run = (faults, rest = {}) => simulate(loadScenario(documentOf(faults, rest)));

/** The peak of a drift that began at 10 s is at the last sample, which comes within 0.1 s after `endS`. */
function expectDrift({ ns, atS }, ppb, endS) {
  expect(atS).toBeCloseTo(endS + 0.05, 1);
  expect(ns).toBeCloseTo(ppb * (atS - 10), 0);
}

/** How far node 0's time is from true time, by the second. */
function errorOf(faults, rest = {}) {
  const clock = new World(compile(loadScenario(documentOf(faults, rest)))).servedClock(0);
  return (s) => elapsedNs(clock.read(0, 0), clock.read(Math.round(s * 1e9), 0)) - Math.round(s * 1e9);
}

describe('the time of a grandmaster in holdover', () => {
  test('is 1,000 ns off 100 s after a step of 10 ppb, which only absolute judges', async () => {
    const limits = { te: '100ns', clock: '100ns', apart: '100ns', absolute: '990ns' };
    const summary = await run([loss('10s'), faster('10s')], { duration: '110.1s', limits });
    expectDrift(summary.absoluteError, 10, 110);
    expect(summary.limit.judged.map(({ result }) => result)).toEqual(['met', 'met', 'met', 'missed']);
  });

  test('keeps a frequency that it had before the loss', () => {
    expect(errorOf([faster('9s'), loss('10s')])(110)).toBeCloseTo(0, 3);
  });

  test("goes on at the source's last frequency, and under a steady drift D by D t² / 2", () => {
    const nodes = { 0: { timeSource: { oscillator: { type: 'constant', offset: '2ppb' } } } };
    const heat = { at: '5s', type: 'heat', node: 0, rate: '0.001K/s', sensitivity: '1ppm/K' };
    expect(errorOf([heat, loss('10s')], { nodes })(30)).toBeCloseTo(2 * 30 + 20 ** 2 / 2, 1);
  });

  test.for(['xo', { type: 'sinusoid' }, { type: 'white-noise', allanDeviation: 1e-9 }])(
    'has no jump in phase or frequency, even at the start of the run: %j',
    (oscillator) => {
      for (const atS of [0, 7]) expect(errorOf([loss(`${atS}s`)], { oscillator })(atS + 0.01)).toBeCloseTo(0, 0);
    },
  );

  test('treats losses that overlap or touch as one, and starts afresh after a return', () => {
    const losses = [loss('10s', { for: '10s' }), loss('15s', { for: '10s' }), loss('25s', { for: '5s' }), loss('40s')];
    const error = errorOf([...losses, faster('10s')]);
    expect([22, 29, 30, 50].map(error)).toEqual([120, 190, 0, 0].map((ns) => expect.closeTo(ns, 1)));
  });

  test('runs on through a stop of the node', async () => {
    const stop = { at: '15s', for: '2s', type: 'stop', node: 0 };
    const { absoluteError } = await run([loss('10s'), faster('10s'), stop], { duration: '30.1s' });
    expectDrift(absoluteError, 10, 30);
  });

  test('is what a node that is cut off is judged against', () => {
    const cut = { at: '8s', type: 'cut', link: [2, 3] };
    const [last] = start(documentOf([cut, loss('10s'), faster('10s')]))
      .until(30)
      .samples({ node: 3, fromS: 29.5 });
    expect(last.clockErrorNs).toBeCloseTo(-10 * (last.timeNs / 1e9 - 10), 0);
  });
});

describe('the return to the source', () => {
  test.for([
    ['for', [loss('10s', { for: '10s' })], {}],
    ['an end', [loss('10s'), { at: '20s', type: 'end', fault: 1 }], {}],
    ['a Sync at that instant', [loss('10s', { for: '10s' })], { syncInterval: '125ms' }],
    ['a loss right after it', [loss('10s', { for: '10s' }), loss('20.001s')], {}],
    ['hot standby', [loss('10s', { for: '10s' })], { hotStandby: true, topology: 'ring' }],
  ])("is a step of the grandmaster's clock, with %s", async ([, faults, rest]) => {
    const limits = { jump: '100ns' };
    const summary = await run([...faults, faster('10s', '50ppb')], { duration: '25s', limits, ...rest });
    expect(summary.limit).toMatchObject({ result: 'missed', node: 0, maxAbsNs: expect.closeTo(503, -1) });
    expect(summary.absoluteError.ns).toBeGreaterThan(summary.limit.maxAbsNs - 0.01);
  });

  test('is told in the Follow_Up, and the start of the loss is not', () => {
    const told = new Map();
    start(documentOf([loss('10s', { for: '10s' }), faster('10s', '50ppb')]), ({ node, message }) => {
      const tlv = node === 0 && message.tlvs.find(({ type }) => type === 'FollowUpInformation');
      if (tlv) told.set(tlv.gmTimeBaseIndicator, Number(tlv.lastGmPhaseChange) / 65536);
    }).until(22);
    expect([...told.values()]).toEqual([0, expect.closeTo(-503, -1)]);
  });
});

test('the class is that of the latest loss that lasts, is announced at once, and outlasts a restart', () => {
  const stop = { at: '12s', for: '0.5s', type: 'stop', node: 0 };
  const faults = [loss('10s', { for: '10s' }), loss('15s', { for: '2s', clockClass: 187 }), stop];
  const changes = [];
  start(documentOf(faults, { announce: true }), ({ node, message: { clockClass }, timeS }) => {
    if (node === 2 && clockClass !== undefined && clockClass !== changes.at(-1)?.[0]) changes.push([clockClass, timeS]);
  }).until(22);
  expect(changes.slice(1)).toEqual([7, 187, 7, 6].map((each, i) => [each, expect.closeTo([10, 15, 17, 20][i], 1)]));
});

test('with configured roles and no Announce, a loss sends none', () => {
  const { sent } = start(documentOf([loss('2s')]))
    .until(4)
    .status(0);
  expect(sent.Announce).toBe(0);
});

describe.for(['chain', 'ring'])('in an elected %s', (topology) => {
  const two = { roles: 'elected', topology, hops: 5, nodes: { 0: GNSS, 3: GNSS } };

  test('a better grandmaster takes over and gives way again, each long before a timeout', async () => {
    const faults = [loss('10s', { for: '10s' }), faster('10s', '1ppm')];
    const simulation = start(documentOf(faults, two));
    const leaders = [9.9, 10.35, 19.9, 20.35].map((s) =>
      simulation
        .until(s)
        .statuses()
        .map((each) => each.grandmaster),
    );
    expect(leaders).toEqual([0, 3, 3, 0].map((node) => Array(6).fill(node)));
    const { limit, splits } = await run(faults, { ...two, duration: '25s', limits: { absolute: '500ns' } });
    expect([limit.result, splits]).toEqual(['met', []]);
  });

  test('one that takes over without its source serves the time that it followed, until that returns', async () => {
    // Node 0's own holdover is 10 µs off by 20 s, and node 3's gains 10 ns a second.
    const backup = [loss('15s', { node: 3, clockClass: 6 }), faster('15s', '10ppb', 3), loss('20s', { node: 3 })];
    const faults = [loss('10s', { for: '15s' }), faster('10s', '1ppm'), ...backup];
    const simulation = start(documentOf(faults, two)).until(24.9);
    expect(simulation.status(5).grandmaster).toBe(0);
    expect(maxAbs(simulation.samples({ fromS: 22 }))).toBeLessThan(1);
    const summary = await run(faults, { ...two, duration: '28s' });
    expect(summary.grandmasterSteps.at(-1)).toMatchObject({ node: 0, ns: expect.closeTo(100, -1) });
    expect(summary.faults[0].absoluteError.ns).toBeLessThan(300);
  });
});

test('with hot standby, nodes stay with a primary in holdover, and lose their redundancy as it drifts', async () => {
  const standby = { hotStandby: true, topology: 'ring', nodes: { '0-1': { timeSource: {} } }, duration: '20.1s' };
  const { nodes, absoluteError } = await run([loss('10s'), faster('10s', '300ppb')], standby);
  expectDrift(absoluteError, 300, 20);
  expect(nodes.map((node) => node.finalStandbyState)).toEqual(Array(4).fill('not-redundant'));
});

test.for([
  [{ nodes: {} }, /faults\.0\.node: node 0 has no timeSource to lose: an ideal one/],
  [{ nodes: { 1: GNSS } }, /one is set only at node 1/],
  [{ nodes: { 0: { ...GNSS, stack: { type: 'ptp4l' } } } }, /ptp4l runs it, and a daemon serves only its own clock/],
])('a loss is refused with %j', ([rest, message]) => {
  expect(() => compile(loadScenario(documentOf([loss('1s')], rest)))).toThrow(message);
});

test.for([
  [{ roles: 'elected', nodes: { 0: { timeSource: {} } } }, loss('1s'), /faults\.0 makes its node a better grandmaster/],
  [{ nodes: {}, timeSource: {} }, loss('1s', { node: 2 }), /faults\.0 has no effect: only a grandmaster serves/],
])('a loss gets a warning with %j', ([rest, fault, message]) => {
  expect(scenarioWarnings(loadScenario(documentOf([fault], rest))).join()).toMatch(message);
});
