import { beforeEach, expect, test } from 'vitest';
import { e2e, gptp, momentsOf, ptp4l, roundingNs } from '../../bench/validation/experiments/ptp4l.ts';
import { gainsAt } from '../../bench/validation/experiments/ptp4l-loop.ts';
import { scratchDir } from '../support/cli.ts';
import { lacksDaemons } from '../support/stack.ts';
import { simulateStacks } from '../support/stack-run.ts';

const reason = lacksDaemons('ptp4l');
beforeEach((context) => void (reason && context.skip(reason)));

const GPTP = ptp4l('gPTP.cfg');
const simulate = (scenario, args?) => simulateStacks(scratchDir(), scenario, args);
const worstNs = (run, node, fromS, toS?) => momentsOf(run.column(node, 'clock_error_ns', fromS, toS)).maxAbs;

test('stop ends the daemon, and start begins a new one, which must set its clock again', async () => {
  const faults = [
    { at: '20s', type: 'stop', node: 1 },
    { at: '30s', type: 'start', node: 1 },
  ];
  const run = await simulate(gptp({ 1: GPTP }, { duration: '80s', faults }));
  const startsS = [...run.log(1).matchAll(/\[(\d+)\.\d+\]: selected \/dev\/ptp0/g)].map(([, s]) => Number(s));
  expect(startsS).toEqual([0, 30]);
  expect(run.log(1)).not.toMatch(/^ptp4l\[2\d\./m);
  expect(run.rows.filter(({ time_s }) => time_s > 20 && time_s < 30)).toEqual([]);
  expect(worstNs(run, 1, 30, 35)).toBeGreaterThan(100e3);
  expect(worstNs(run, 1, 70)).toBeLessThanOrEqual(roundingNs(0.125));
});

test('behind a cut it keeps its frequency, so a step of 1 ppm adds 1 µs a second, and then it locks again', async () => {
  const faults = [
    { at: '40s', for: '10s', type: 'cut', link: [0, 1] },
    { at: '42s', type: 'frequency-step', node: 1, step: '1ppm' },
  ];
  const run = await simulate(gptp({ 1: GPTP }, { duration: '100s', faults }));
  const [times, errors, inSync] = ['time_s', 'clock_error_ns', 'in_sync'].map((name) => run.column(1, name, 42, 50));
  // Its last correction was for an offset that rounding had made, and lasts for 10 s.
  const toleranceNs = roundingNs(0.125) * (1 + 10 * gainsAt(0.125).kp);
  expect(times.at(-1)).toBeGreaterThan(49.8);
  expect(momentsOf(errors.map((ns, i) => ns - 1000 * (times[i] - 42))).maxAbs).toBeLessThanOrEqual(toleranceNs);
  expect(inSync).not.toContain(1);
  expect(worstNs(run, 1, 90)).toBeLessThanOrEqual(roundingNs(0.125));
});

test('queues in a switch that knows no PTP put it off by half their difference', async () => {
  const queue = { type: 'distribution', downstream: '4us', upstream: '1us' };
  const run = await simulate(
    e2e({ 1: { relay: 'unaware', residence: '2us', queue }, 2: ptp4l('default.cfg') }, { hops: 2 }),
  );
  const errors = run.column(2, 'clock_error_ns', 140);
  expect(momentsOf(errors.map((ns) => ns + 1500)).maxAbs).toBeLessThanOrEqual(roundingNs(1));
});

test("a daemon's own queue delays its Syncs, and as a transparent clock it corrects for that", async () => {
  const withWait = (downstream) =>
    simulate(e2e({ 1: { ...ptp4l('E2E-TC.cfg'), queue: { type: 'distribution', downstream } } }, { hops: 2 }));
  const [free, queued] = [await withWait('0us'), await withWait('300us')];
  const [early, late] = [free, queued].map((run) => run.column(2, 'time_s').at(-1));
  expect(late - early).toBeCloseTo(300e-6, 8);
  expect(worstNs(queued, 2, 140)).toBeLessThanOrEqual(roundingNs(1));
});

test('with elected roles, the next best daemon takes over, and the others are judged against it', async () => {
  const nodes = {
    0: { ...ptp4l('gPTP.cfg', { priority1: 100 }), oscillator: 'ideal' },
    1: GPTP,
    2: ptp4l('gPTP.cfg', { priority1: 200 }),
  };
  const faults = [
    { at: '45s', type: 'stop', node: 0 },
    { at: '55s', type: 'frequency-step', node: 2, step: '1ppm' },
  ];
  const run = await simulate(gptp(nodes, { hops: 2, roles: 'elected', duration: '95s', faults }));
  expect(new Set(run.column(1, 'grandmaster', 40, 45))).toEqual(new Set([0]));
  expect(worstNs(run, 2, 40, 45)).toBeLessThanOrEqual(roundingNs(0.125, 2));
  expect(new Set(run.column(1, 'grandmaster', 55))).toEqual(new Set([2]));
  expect(worstNs(run, 1, 85)).toBeLessThanOrEqual(roundingNs(0.125));
});

test('one that runs free is caught: its error grows by its 50 ppm, and the limit fails', async () => {
  const scenario = gptp({ 1: ptp4l('gPTP.cfg', { free_running: 1 }) }, { duration: '20s', settle: '10s' });
  const run = await simulate(scenario, ['--limit', 'clock=1us']);
  const [times, errors] = ['time_s', 'clock_error_ns'].map((name) => run.column(1, name, 10));
  expect((errors.at(-1) - errors[0]) / (times.at(-1) - times[0])).toBeCloseTo(50_000, 2);
  expect(run.column(1, 'in_sync', 10)).not.toContain(1);
  expect(run.exitCode).toBe(1);
  expect(run.stdout).toContain('Limit of 1us on clock error missed');
});
