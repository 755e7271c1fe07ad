import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { startRun } from '../../../src/start-run.ts';
import { scratchDir } from '../../support/cli.ts';
import { needs } from '../../support/needs.ts';
import { drawnScenario, FAULT_TYPES } from './support/drawn-scenario.ts';
import { nodePids, startProcess, startRunCommand, until } from './support/processes.ts';
import { expectSameAsReplay, nodesThatLostSync, readSamples, readSummary, replay } from './support/results.ts';

const startBusyLoops = () => {
  for (const _ of [1, 2]) startProcess(['-e', 'for (const end = Date.now() + 200_000; Date.now() < end; );']);
};

test('101 processes bring 100 hops in sync, with the TE of the simulation', async (context) => {
  needs(context, { linux: true });
  const [args, out] = [['--seed', '7', '--duration', '20s', '--settle', '10s'], scratchDir()];
  const run = await startRunCommand([...args, '--out', out]);
  await run.reach(0);
  expect(nodePids(run).size).toBe(101);
  await until(async () => {
    const inSync = [...(await run.metrics())].filter(([name, value]) => name.startsWith('ptp_in_sync{') && value === 1);
    return inSync.length === 100;
  });
  expect((await run.done).exitCode).toBe(0);
  await expectSameAsReplay(out);
  expect(nodesThatLostSync(readSamples(out).filter((row) => row.time_s > 10))).toEqual([]);
  expect(readSummary(out).interrupted).toBe(false);
});

// promises.long.test.ts tries many more of these, with no sockets. Together, the two hosts meet every type of fault.
test.for(
  FAULT_TYPES.map((_, index) => [
    101 + index,
    index % 3 === 0 ? 'elected' : 'configured',
    index % 2 ? 'busy' : 'quiet',
  ]),
)('drawn scenario %i, with %s roles on a %s host, gives the samples of the simulation', async ([seed, roles, host]) => {
  if (host === 'busy') startBusyLoops();
  const out = scratchDir();
  const batch = ['25ms', '25ms', '500ms', '500ms', 'auto'][seed % 5];
  await (await startRun(loadScenario(drawnScenario(seed, roles)), { speed: 50, batch, processes: 3, out })).finished;
  await expectSameAsReplay(out);
});

test.for(['25ms', '500ms'])(
  '--processes shares out the nodes, and --pcap holds the frames of the simulation, with --batch %s',
  async (batch, context) => {
    needs(context, { linux: true });
    const [out, simulated] = [scratchDir(), join(scratchDir(), 'simulated.pcap')];
    const pcap = join(out, 'live.pcap');
    const run = await startRunCommand([
      '--hops',
      '9',
      '--duration',
      '12s',
      '--speed',
      '5',
      '--batch',
      batch,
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
    await expectSameAsReplay(out, ['--pcap', simulated]);
    // The two differ only in which Pdelay exchanges straddle the end.
    const [live, expected] = [readFileSync(pcap), readFileSync(simulated)];
    const length = Math.floor(0.9 * expected.length);
    expect(length).toBeGreaterThan(100_000);
    expect(live.subarray(0, length).equals(expected.subarray(0, length))).toBe(true);
  },
);

test('a host that cannot keep up gets a warning with the lag and a speed, and the same results', async () => {
  const out = scratchDir();
  const run = await startRunCommand(['--hops', '20', '--speed', '1000', '--processes', '2', '--out', out]);
  await expect
    .poll(run.log, { timeout: 60_000 })
    .toMatch(/^Warning: This host cannot keep up: the lag is \d+\.\d s.*--speed \d+/m);
  run.kill('SIGINT');
  await run.done;
  await expectSameAsReplay(out);
});

test('a run that is stopped in a long turn has the table of its replay', async () => {
  const out = scratchDir();
  const run = await startRun(loadScenario({ hops: 3, settle: '1s' }), { batch: '500ms', speed: 1, processes: 2, out });
  await until(async () => (await (await fetch(`${run.url}/api/status`)).json()).modelTimeS > 3);
  await run.stop();
  expect(readSummary(out).hops).toEqual(readSummary(await replay(out)).hops);
});
