import {
  appendFileSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { deviation, mean } from 'd3-array';
import { beforeEach, expect, test, vi } from 'vitest';
import { scratchDir } from '../../support/cli.ts';
import { guardedCli, lacksDaemons } from '../../support/stack.ts';

const lack = lacksDaemons('ptp4l');
beforeEach((context) => lack && context.skip(lack));

const SHORT = ['ptp4l-chain', '--hops', '1', '--duration', '25s', '--settle', '15s'];
const simulate = (...args) => guardedCli(['simulate', ...args]);
const read = (...parts) => readFileSync(join(...parts), 'utf8');

async function summaryOf(...args) {
  const { stdout, stderr, exitCode } = await simulate(...args, '--json');
  expect(exitCode, stderr).toBeLessThan(2);
  expect(stderr).not.toContain('Warning');
  return JSON.parse(stdout);
}

/** Bytes after its end do not change what an executable does, but make it another build. */
function buildIn(dir, tail = '') {
  copyFileSync('/usr/sbin/ptp4l', join(dir, 'new'));
  appendFileSync(join(dir, 'new'), tail);
  renameSync(join(dir, 'new'), join(dir, 'ptp4l'));
  return ['--program', `ptp4l=${join(dir, 'ptp4l')}`];
}

/** The daemons of this folder's build, and any launchers that are about to become one. */
const processesOf = (dir) =>
  readdirSync('/proc').filter((pid) => {
    try {
      return read('/proc', pid, 'cmdline').split('\0').includes(join(dir, 'ptp4l'));
    } catch {
      return false;
    }
  });

test('a study pools the clock errors of the single runs with its seeds', async () => {
  const errorsNs = [];
  for (const seed of ['1', '2', '3']) {
    const out = scratchDir();
    await simulate(...SHORT, '--seed', seed, '--out', out);
    const rows = parse(read(out, 'samples.csv'), { columns: true });
    errorsNs.push(rows.filter((row) => Number(row.time_s) >= 15).map((row) => Number(row.clock_error_ns)));
  }
  const maximaNs = errorsNs.map((each) => Math.max(...each.map(Math.abs)));
  const study = await summaryOf(...SHORT, '--replications', '3', '--set', 'limits=null');
  expect(study.hops).toMatchObject([
    {
      stack: 'ptp4l',
      replications: 3,
      samples: errorsNs.flat().length,
      maxAbsNs: null,
      clockErrorMeanNs: expect.closeTo(mean(errorsNs.flat()), 2),
      clockErrorSdNs: expect.closeTo(deviation(errorsNs.flat()), 2),
      meanClockErrorMaxAbsNs: expect.closeTo(mean(maximaNs), 2),
      clockErrorQuantile: { valueNs: expect.closeTo(Math.max(...maximaNs), 2) },
      clockErrorWorstSeed: 1 + maximaNs.indexOf(Math.max(...maximaNs)),
    },
  ]);
  expect(study.beyondLimit).toMatchObject({ runs: 3, beyond: 0 });
});

test("a sweep reaches ptp4l's gains in a configuration that stands for the scenario", async () => {
  const path = join(scratchDir(), 'own.cfg');
  writeFileSync(path, '[global]\nlogSyncInterval -3\nlogAnnounceInterval -2\npi_integral_const 0.1\n');
  // A PI servo lags a steady drift by that drift times the Sync interval over its integral constant.
  const drift = 'nodes.1.oscillator={type: heating, at: 0s, for: 60s, rate: 1K/s, sensitivity: 1ppm/K}';
  const flags = ['--hops', '1', '--duration', '50s', '--settle', '40s', '--set', drift];
  const gains = [
    '--set',
    'stack.options.pi_proportional_const=2',
    '--sweep',
    'stack.options.pi_integral_const=0.1,0.5',
  ];
  const { points } = await summaryOf(path, ...flags, ...gains);
  expect(points.map(({ limit }) => limit.result)).toEqual(['missed', 'met']);
  for (const [i, lagNs] of [1250, 250].entries())
    expect(Math.abs(points[i].hops[0].clockErrorMeanNs - lagNs)).toBeLessThan(15);
});

test('a search finds the hop at which asymmetry passes the limit on the clock', async () => {
  const flags = ['--duration', '50s', '--settle', '40s', '--set', 'linkAsymmetry=400ns', '--limit', 'clock=1us'];
  const { found } = await summaryOf('ptp4l-chain', ...flags, '--find', 'hops=1..3');
  expect(found).toMatchObject({ result: 'largest', value: 2, nearestMiss: 3 });
});

test('shards of one build merge wherever it lies, and another build is neither merged nor resumed', async () => {
  const [here, there, first, second, whole, merged] = Array.from({ length: 6 }, scratchDir);
  const study = (out, ...more) => simulate(...SHORT, '--replications', '2', '--out', out, ...more);
  await study(first, '--shard', '1/2', ...buildIn(here));
  await study(second, '--shard', '2/2', ...buildIn(there));
  await study(whole);
  expect((await guardedCli(['merge', first, second, '--out', merged])).exitCode).toBe(0);
  for (const name of ['summary.json', 'study.json', 'samples.csv']) expect(read(merged, name)).toBe(read(whole, name));
  for (const name of readdirSync(first).filter((each) => each.endsWith('.json')))
    expect(read(first, name)).not.toContain(here);

  expect((await study(whole, ...buildIn(here))).stderr).toContain('already had 2 replications');
  for (const other of [buildIn(there, 'changed'), ['--program', 'ptp4l=ptp4l --step_threshold=1']]) {
    expect(await study(second, '--shard', '2/2', ...other)).toMatchObject({
      exitCode: 0,
      stderr: expect.not.stringContaining('already had'),
    });
    expect(await guardedCli(['merge', first, second])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("they differ in their stacks' programs"),
    });
  }
});

test('a configuration that ptp4l refuses is bad input, with its own words, and the other thread ends its daemons', async () => {
  const dir = scratchDir();
  const sweep = ['--sweep', 'stack.options.step_threshold=abc,1', '--workers', '2'];
  const { exitCode, stderr } = await simulate(...SHORT, '--duration', '1d', ...sweep, ...buildIn(dir));
  expect(stderr).toMatch(/step_threshold=abc and seed 1 failed: .*\n {2}abc is a malformed value/);
  expect([exitCode, processesOf(dir)]).toEqual([2, []]);
});

async function underWay(dir, ...args) {
  const running = simulate(...SHORT, '--workers', '2', ...args, ...buildIn(dir));
  await vi.waitUntil(() => processesOf(dir).length >= 4, { timeout: 120_000, interval: 20 });
  return { running };
}

test('Ctrl-C ends the daemons, and keeps no replication that was cut short', async () => {
  const [dir, out] = [scratchDir(), scratchDir()];
  const { running } = await underWay(dir, '--duration', '1d', '--replications', '5', '--out', out);
  running.kill('SIGINT');
  const { exitCode, stderr } = await running;
  expect(stderr).toContain('interrupted. The same command resumes the study');
  expect([exitCode, processesOf(dir), existsSync(join(out, 'replications'))]).toEqual([1, [], false]);
});

test('a daemon that dies fails the study, with the cause', async () => {
  const [dir, out] = [scratchDir(), scratchDir()];
  const running = simulate(...SHORT, '--duration', '1d', '--replications', '1', '--out', out, ...buildIn(dir));
  const hasSamples = () => readdirSync(out).some((name) => name.includes('samples') && /\n1,1,/.test(read(out, name)));
  await vi.waitUntil(hasSamples, { timeout: 120_000, interval: 20 });
  process.kill(Number(processesOf(dir)[0]), 'SIGKILL');
  const { exitCode, stderr } = await running;
  expect(stderr).toMatch(/seed 1 failed: at .* of model time, ptp4l on node \d was killed by SIGKILL. Its log ends/);
  expect([exitCode, processesOf(dir)]).toEqual([1, []]);
});

test('a study stops when its program is built again', async () => {
  const dir = scratchDir();
  const { running } = await underWay(dir, '--replications', '10000');
  buildIn(dir, 'changed');
  expect(await running).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('the program of ptp4l changed during the study'),
  });
});

test.for([[[]], [['--replications', '1']]])('a --program that no node uses gets a warning, with %j', async ([more]) => {
  const { stderr, exitCode } = await simulate(...SHORT, ...more, '--program', 'ptp41=./ptp4l');
  expect(stderr).toContain('warning: --program ptp41 is not used, as no node has that type of stack');
  expect(exitCode).toBe(0);
});

test.for([
  ['ptp4l-middle', 1, 30],
  ['ptp4l-chain', 10, 150],
])('%s meets its limit with no warning', async ([name, stacks, boundNs]) => {
  const { stdout, stderr, exitCode } = await simulate(name, '--duration', '70s', '--json');
  expect([exitCode, stderr.includes('warning')]).toEqual([0, false]);
  const { hops } = JSON.parse(stdout);
  expect(hops.filter(({ stack }) => stack)).toHaveLength(stacks);
  expect(Math.max(...hops.map((hop) => hop.clockErrorMaxAbsNs))).toBeLessThan(boundNs);
});
