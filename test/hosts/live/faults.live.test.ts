import { expect, onTestFinished, test } from 'vitest';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { startRun } from '../../../src/start-run.ts';
import { scratchDir } from '../../support/cli.ts';
import { needs } from '../../support/needs.ts';
import { nodePids, scenarioFile, startRunCommand, until } from './support/processes.ts';
import { expectSameAsReplay, readSamples } from './support/results.ts';

async function started(document, options) {
  const run = await startRun(loadScenario(document), options);
  onTestFinished(() => run.stop().then(() => {}));
  return run;
}

test.for([
  ['ring-cut', { type: 'cut', link: [0, 1] }, 19],
  ['grandmaster-failover', { type: 'stop', node: 0 }, 18],
])('%s: every reachable node is back in sync within 10 s', async ([preset, fault, followers]) => {
  const out = scratchDir();
  const document = { extends: preset, duration: '19s', settle: '6s', faults: [{ at: '8s', ...fault }] };
  const { faults } = await (await started(document, { speed: 3, processes: 4, out })).finished;
  expect(faults).toMatchObject([{ notRecovered: [], recoveryS: expect.any(Number) }]);
  expect(faults[0].recoveryS).toBeLessThan(10);
  await expectSameAsReplay(out);
  const late = readSamples(out).filter((row) => row.time_s > 18);
  expect(new Set(late.map((row) => row.node)).size).toBe(followers);
  expect(late.filter((row) => !(row.in_sync && Math.abs(row.clock_error_ns) < 1000))).toEqual([]);
});

test('when the elected grandmaster freezes for good, the next one takes over', async (context) => {
  needs(context, { linux: true });
  const run = await startRunCommand([
    scenarioFile({ extends: 'grandmaster-failover', hops: 4, duration: '1h', faults: [] }),
    '--speed',
    '1',
  ]);
  await run.inSync(4);
  const pid = nodePids(run).get('0');
  process.kill(pid, 'SIGSTOP');
  onTestFinished(() => void process.kill(pid, 'SIGKILL'));
  await until(async () => {
    const [, ...rest] = (await run.status()).nodes;
    return rest.slice(0, 3).every(({ state, grandmaster }) => state === 'in-sync' && grandmaster === 4);
  });
});

test('faults given to a running emulation are recorded, and simulate replays them', async () => {
  const out = scratchDir();
  const run = await started({ extends: 'iec60802', hops: 4, duration: '10min' }, { speed: 4, out });
  await run.waitForSync();
  const given = [
    await run.injectFault({ type: 'loss', link: [1, 2], probability: 0.2, for: '2s' }),
    await run.injectFault({ type: 'frequency-step', node: 3, step: '2ppm' }),
    await run.injectFault({ type: 'cut', link: [3, 4], for: '1s' }),
  ];
  await expect(run.injectFault({ type: 'start', node: 1 })).rejects.toThrow('node 1 is already running');
  await expect(run.injectFault({ type: 'cut', link: [0, 1], at: '1ms' })).rejects.toThrow(
    'at: expected a time that is still to come',
  );
  await expect(run.injectFault({ type: 'stop', node: 9 })).rejects.toThrow('node');
  const status = async () => (await fetch(`${run.url}/api/status`)).json();
  const beganS = Number.parseFloat(given[1].at);
  await until(async () => (await status()).modelTimeS > beganS - 4);
  given.push(await run.injectFault({ type: 'end', fault: 2 }));
  const endS = (await status()).modelTimeS + 16;
  await until(async () => (await status()).modelTimeS > endS);

  const { scenario, faults } = await run.stop();
  expect(scenario.faults).toEqual(given);
  expect(faults[1].endS).toBe(Number.parseFloat(given[3].at));
  expect(readSamples(out).some((row) => row.node === 4 && Number.isNaN(row.te_ns))).toBe(true);
  await expectSameAsReplay(out);
  await expect(run.injectFault({ type: 'stop', node: 1 })).rejects.toThrow('the run has ended');
});

test('a run that is stopped just after a cut reports its true duration', async () => {
  const document = { extends: 'iec60802', hops: 20, settle: '1s', faults: [{ at: '3s', type: 'cut', link: [1, 2] }] };
  const out = scratchDir();
  const run = await started(document, { processes: 1, out });
  await until(async () => (await (await fetch(`${run.url}/api/status`)).json()).nodes[20].state === 'holdover');
  // The last node misses its Syncs for 3.5 intervals, and the last one to cross the cut left at 2.87 s or later.
  expect((await run.stop()).durationS).toBeGreaterThan(3.3);
  await expectSameAsReplay(out);
});
