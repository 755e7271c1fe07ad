import { join } from 'node:path';
import { expect, test } from 'vitest';
import { healthOf } from '../../../src/hosts/live/state/health.ts';
import { RunState } from '../../../src/hosts/live/state/run-state.ts';
import { statusOf } from '../../../src/hosts/live/state/status.ts';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { evidenceOf, recordedOf } from '../../../src/results/limits/evidence.ts';
import { describeVerdict, verdictOf } from '../../../src/results/limits/verdict.ts';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { emitMetrics } from '../../../src/views/metrics/metric-values.ts';
import { logLine } from '../../../src/views/terminal/terminal-lines.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { EXACT, feed, readText, recorderFor, scenarioOf } from '../support.ts';

/** Every clock is 8 µs behind true time, and each hop adds 100 ns to that. */
const OFF = { ...EXACT, linkAsymmetry: '100ns', nodes: { 0: { timeSource: { offset: '-8us' } } }, settle: '5s' };
const run = (limits, rest = {}) => simulate(scenarioOf({ ...OFF, duration: '8s', limits, ...rest }));
const DRIFTING = ['gnss-loss', '--hops', '2', '--duration', '40s'];

test('it is the worst of all clocks, whichever are compared', async () => {
  const [within, beyond] = await Promise.all(
    ['8201ns', '8199ns'].map((absolute) => run({ absolute }, { comparedNodes: [0, 1] })),
  );
  expect(within.limit).toMatchObject({ result: 'met', node: 2, maxAbsNs: expect.closeTo(8200, 1) });
  expect(beyond.limit.result).toBe('missed');
});

test("the grandmaster's own clock counts", async () => {
  expect((await run({ absolute: '7950ns' }, { linkAsymmetry: '-100ns' })).limit).toMatchObject({
    result: 'missed',
    node: 0,
  });
});

test('a verdict on TE says that it is beyond the limit', async () => {
  expect(describeVerdict((await run({ te: '1us' })).limit)).toMatch(
    /met: .*Not judged, but beyond 1us: the largest error against true time is 8200.0 ns, at node 2/,
  );
});

test.for([
  ['no time source', { nodes: {} }, /no grandmaster has a timeSource/],
  ['one that never leads', { nodes: { 2: { timeSource: {} } } }, /no grandmaster has a timeSource/],
  [
    'a clock that is never set',
    { faults: [{ at: '0s', type: 'cut', link: [1, 2] }] },
    /nothing is known of the time at node 2/,
  ],
])('it is unknown with %s', async ([, rest, why]) => {
  const { limit } = await run({ absolute: '1s' }, rest);
  expect(limit).toMatchObject({ result: 'unknown', doubts: [{ why: expect.stringMatching(why) }] });
});

test("a fault's worst may be at the very end of the run", () => {
  const faults = [{ at: '1s', type: 'source-loss', node: 0 }];
  const { network, recorder } = recorderFor({ timeSource: {}, duration: '2s', faults });
  feed(recorder, network, 0, 2, (_, timeS) => ({ clockErrorNs: 100 * timeS }));
  expect(recorder.finish(2e9, false).faults[0].absoluteError).toMatchObject({ ns: 200, atS: 2 });
});

test('a summary that lacks it is unknown', async () => {
  const { absoluteError: _, ...older } = await run({});
  const verdict = verdictOf(evidenceOf(recordedOf(older), compile(older.scenario)), { absolute: 1e9 });
  expect(verdict).toMatchObject({ result: 'unknown', incomplete: true });
});

test('analyze judges a saved run, but not a span without its worst', async () => {
  const out = scratchDir();
  await simulate(
    scenarioOf({
      ...OFF,
      nodes: { 0: { timeSource: { oscillator: { type: 'constant', offset: '1ppm' } } } },
      duration: '9s',
    }),
    { out },
  );
  const junit = join(out, 'junit.xml');
  const whole = await ptpemu(['analyze', out, '--limit', 'absolute=1us', '--junit', junit]);
  expect([whole.exitCode, readText(junit)]).toEqual([1, expect.stringMatching(/on absolute error.*<failure/s)]);
  const part = await ptpemu(['analyze', out, '--limit', 'absolute=1s', '--to', '7s']);
  expect([part.exitCode, part.stdout]).toEqual([
    1,
    expect.stringMatching(/no absolute error is recorded for this span/),
  ]);
});

test('a study gives the worst of its replications, with its seed', async () => {
  const { stdout, exitCode } = await ptpemu([
    'simulate',
    ...DRIFTING,
    '--replications',
    '2',
    '--limit',
    'absolute=1us',
    '--json',
  ]);
  const study = JSON.parse(stdout);
  const each = await Promise.all([1, 2].map((seed) => simulate({ ...study.scenario, seed })));
  const [worst] = each.sort((a, b) => b.absoluteError.ns - a.absoluteError.ns);
  expect(study.absoluteError).toEqual({ ...worst.absoluteError, seed: worst.seed });
  expect([exitCode, study.limit.result, study.limit.maxAbsNs]).toEqual([1, 'missed', worst.absoluteError.ns]);
});

test.for(['budget', 'montecarlo'])('%s refuses to judge it', async (command) => {
  const { exitCode, stderr } = await ptpemu([command, '--hops', '2', '--limit', 'absolute=1us']);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('limits.absolute')]);
});

function liveState(document, limits) {
  const network = compile(scenarioOf(document));
  const state = new RunState(network, 1, limits);
  for (const { id } of network.nodes) state.nodeUp(id);
  state.setModelTime(2e9, 0);
  feed(state, network, 0, 2, (node) => ({ clockErrorNs: node === 1 ? -700 : 300 }));
  return state;
}

test('a live run shows and judges the worst clock', () => {
  const state = liveState({ nodes: { 0: { timeSource: {} } } }, { absolute: 500 });
  const status = statusOf(state);
  expect(status).toMatchObject({ health: 'bad', overLimit: ['absolute'], worstAbsolute: { node: 1, absNs: 700 } });
  expect(logLine(state, status)).toMatch(/absolute 700 ns at node 1/);
  const series = [];
  emitMetrics(state, 5, (name, value, labels) => labels?.measure === 'absolute' && series.push([name, value]));
  expect(Object.fromEntries(series)).toEqual({
    ptpemu_limit_seconds: 500e-9,
    ptp_worst_error_seconds: 700e-9,
    ptp_error_over_limit_seconds: 700e-9,
  });
  expect(healthOf(liveState({ nodes: { 0: { timeSource: {} } } }, { absolute: 800 })).health).toBe('good');
});

test('a live run with no time source cannot be judged', () => {
  expect(healthOf(liveState({}, { absolute: 1e9 }))).toMatchObject({
    health: 'unknown',
    problems: ['absolute error not known without a timeSource'],
  });
});

/** Exact clocks on true time, whose Syncs come four times between two regular readings. */
const disturbed = (fault, limits, offset = '0ns') =>
  run(limits, { linkAsymmetry: 0, syncInterval: '31.25ms', nodes: { 0: { timeSource: { offset } } }, faults: [fault] });

test.for([
  [2, '0ns', '200us', 200_000],
  [0, '400ns', '700ns', 1100],
  [0, '-400ns', '700ns', 400],
])('node %i, %s off and stepped by %s for less than a reading interval, is seen at its worst', async (row) => {
  const [node, offset, step, worstNs] = row;
  const { limit } = await disturbed({ at: '6.001s', type: 'phase-step', node, step }, { absolute: '1us' }, offset);
  // The step also enters the next node's rate ratio, which adds under 1 ns there.
  expect(Math.abs(limit.maxAbsNs - worstNs)).toBeLessThan(1);
});

test('`apart` sees such a step too', async () => {
  const { limit } = await disturbed({ at: '6.001s', type: 'phase-step', node: 2, step: '200us' }, { apart: '1us' });
  expect(limit).toMatchObject({ result: 'missed', maxAbsNs: expect.closeTo(200_000, 1) });
});

test('one late Sync steps a clock there and back between two readings, which meets neither limit', async () => {
  const late = { at: '6.01s', for: '31ms', type: 'delay', link: [1, 2], messages: 'Sync', delay: '200us' };
  const { limit } = await disturbed(late, { apart: '1us', absolute: '1us' });
  expect(limit.judged).toMatchObject([
    { measure: 'apart', result: 'unknown' },
    { measure: 'absolute', result: 'missed', maxAbsNs: expect.closeTo(200_000, 1) },
  ]);
});

test("a restarted node's clock counts from its first Sync, as it does for clock error", async () => {
  const { limit } = await disturbed(
    { at: '5.5s', for: '1s', type: 'stop', node: 2 },
    { clock: '1us', absolute: '1us' },
  );
  const [clock, absolute] = limit.judged;
  expect(absolute).toMatchObject({ result: 'missed', maxAbsNs: expect.closeTo(clock.maxAbsNs, 1) });
});

test('a standby that serves its source, and so gives no samples, is named when its servo sits at the limit', async () => {
  const { limitedServos } = await run(
    {},
    {
      topology: 'ring',
      hotStandby: true,
      nodes: { 0: { timeSource: {} }, 1: { timeSource: {}, servo: { maxFrequency: '1ppm' } } },
      faults: [
        { at: '5s', type: 'stop', node: 0 },
        { at: '6s', type: 'frequency-step', node: 1, step: '2ppm' },
      ],
    },
  );
  expect(limitedServos).toMatchObject([{ node: 1, toS: expect.closeTo(8, 0) }]);
});
