import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ptpemu, scratchDir } from '../support/cli.ts';
import { nodePids, startProcess, startRunCommand, until } from './support/processes.ts';
import {
  agreement,
  agreementWithReplay,
  IDENTICAL,
  nodesThatLostSync,
  readSamples,
  readSummary,
  replay,
} from './support/results.ts';

async function expectSameAsSimulate(args, live) {
  const simulated = scratchDir();
  await ptpemu(['simulate', ...args, '--out', simulated]);
  const [liveRows, simulatedRows] = [readSamples(live), readSamples(simulated)];
  for (const column of ['te_ns', 'filtered_te_ns', 'clock_error_ns', 'in_sync']) {
    expect(agreement(liveRows, simulatedRows, column), column).toEqual(IDENTICAL);
  }
  expect(nodesThatLostSync(liveRows)).toEqual(nodesThatLostSync(simulatedRows));
  expect(nodesThatLostSync(liveRows.filter((row) => row.time_s > 10))).toEqual([]);
  expect(readSummary(live).interrupted).toBe(false);
}

test('101 processes bring 100 hops in sync, with the TE of the simulation', async () => {
  const [args, out] = [['--seed', '7', '--duration', '20s', '--settle', '10s'], scratchDir()];
  const run = await startRunCommand([...args, '--out', out]);
  await run.reach(0);
  expect(nodePids(run).size).toBe(101);
  await until(async () => {
    const inSync = [...(await run.metrics())].filter(([name, value]) => name.startsWith('ptp_in_sync{') && value === 1);
    return inSync.length === 100;
  });
  expect((await run.done).exitCode).toBe(0);
  await expectSameAsSimulate(args, out);
});

test('20 hops keep the TE of the simulation while two busy loops compete for the cores', async () => {
  for (const _ of [1, 2]) startProcess(['-e', 'for (const end = Date.now() + 120_000; Date.now() < end; );']);
  const [args, out] = [['--hops', '20', '--seed', '8', '--duration', '30s', '--settle', '10s'], scratchDir()];
  const run = await startRunCommand([...args, '--speed', '3', '--out', out]);
  expect((await run.done).exitCode).toBe(0);
  await expectSameAsSimulate(args, out);
});

test('--processes shares out the nodes, and --pcap holds the frames of the simulation', async () => {
  const [out, simulated] = [scratchDir(), join(scratchDir(), 'simulated.pcap')];
  const pcap = join(out, 'live.pcap');
  const run = await startRunCommand([
    '--hops',
    '9',
    '--duration',
    '12s',
    '--speed',
    '5',
    '--processes',
    '3',
    '--out',
    out,
    '--pcap',
    pcap,
  ]);
  await run.reach(0);
  expect([...nodePids(run).keys()].sort()).toEqual(['0-3', '4-6', '7-9']);
  expect((await run.done).exitCode).toBe(0);
  expect(agreement(readSamples(out), readSamples(await replay(out, ['--pcap', simulated])))).toEqual(IDENTICAL);
  // The two differ only in which Pdelay exchanges straddle the end.
  const [live, expected] = [readFileSync(pcap), readFileSync(simulated)];
  const length = Math.floor(0.9 * expected.length);
  expect(length).toBeGreaterThan(100_000);
  expect(live.subarray(0, length).equals(expected.subarray(0, length))).toBe(true);
});

test('a host that cannot keep up gets a warning with the lag and a speed, and the same results', async () => {
  const out = scratchDir();
  const run = await startRunCommand(['--hops', '20', '--speed', '1000', '--processes', '2', '--out', out]);
  await expect.poll(run.log, { timeout: 60_000 }).toMatch(/cannot keep up: the lag is \d+\.\d s.*--speed \d+/);
  run.kill('SIGINT');
  await run.done;
  const { durationS } = readSummary(out);
  expect(await agreementWithReplay(out, (row) => row.time_s < durationS - 1)).toEqual(IDENTICAL);
});
