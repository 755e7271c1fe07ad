import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { needs } from '../../support/needs.ts';
import { isAlive, nodePids, startRunCommand, until } from './support/processes.ts';
import { expectSameAsReplay, nodesThatLostSync, readSamples, readSummary } from './support/results.ts';

const SMALL = ['--hops', '3', '--speed', '5', '--settle', '0s'];

async function freeze(pids, ms) {
  for (const pid of pids) process.kill(pid, 'SIGSTOP');
  await sleep(ms);
  for (const pid of pids) process.kill(pid, 'SIGCONT');
}

test('a killed node is reported, restarted and back in sync, and the host is not blamed', async (context) => {
  needs(context, { linux: true });
  const run = await startRunCommand(SMALL);
  await run.inSync(3);
  const killed = nodePids(run).get('2');
  process.kill(killed, 'SIGKILL');
  await until(async () => (await run.metric('ptpemu_node_restarts_total', 2)) === 1);
  await run.reach((await run.status()).modelTimeS + 15);
  await run.inSync(3);
  expect(Math.abs(await run.metric('ptp_time_error_seconds', 3))).toBeLessThan(1e-6);
  expect(nodePids(run).get('2')).not.toBe(killed);
  expect(run.log()).toContain('The process of node 2 was killed by SIGKILL. Restarting it');
  expect(run.log()).not.toContain('cannot keep up');
});

test('a frozen node shows as lag, and neither it nor a frozen machine changes TE', async (context) => {
  needs(context, { linux: true });
  const out = scratchDir();
  const run = await startRunCommand(['--hops', '3', '--speed', '3', '--out', out]);
  await run.inSync(3);
  const pids = nodePids(run);
  await freeze([pids.get('2')], 1000);
  await until(async () => (await run.metric('ptpemu_lag_max_seconds', 3)) > 0.8);
  await freeze([...pids.values()], 3500);
  await run.reach((await run.status()).modelTimeS + 3);
  run.kill('SIGTERM');
  await run.done;
  await expectSameAsReplay(out);
  expect(nodesThatLostSync(readSamples(out).filter((row) => row.time_s > 5))).toEqual([]);
});

test('Ctrl-C ends every node and leaves complete run files', async (context) => {
  needs(context, { linux: true });
  const out = scratchDir();
  const run = await startRunCommand([...SMALL, '--out', out, '--json'], { detached: true });
  await run.inSync(3);
  const pids = [...nodePids(run).values()];
  // A terminal signals the whole process group.
  process.kill(-run.pid, 'SIGINT');
  const { exitCode, stdout } = await run.done;
  expect(exitCode).toBe(0);
  expect(pids.filter(isAlive)).toEqual([]);
  expect(run.log()).not.toMatch(/Restarting|Lost node/);
  const summary = readSummary(out);
  expect(JSON.parse(stdout)).toEqual(summary);
  expect(summary.interrupted).toBe(true);
  expect(summary.hops.reduce((sum, hop) => sum + hop.samples, 0)).toBe(readSamples(out).length);
  await expectSameAsReplay(out);
});

test('two runs on one machine keep apart, and the nodes of one that is killed outright exit', async (context) => {
  needs(context, { linux: true });
  const out = scratchDir();
  const [doomed, other] = await Promise.all([
    startRunCommand(SMALL),
    startRunCommand([...SMALL, '--duration', '15s', '--out', out]),
  ]);
  await doomed.inSync(3);
  const pids = [...nodePids(doomed).values()];
  expect(pids).toHaveLength(4);
  doomed.kill('SIGKILL');
  await until(() => !pids.some(isAlive));
  expect((await other.done).exitCode).toBe(0);
  await expectSameAsReplay(out);
});

test('a node that cannot stay up ends the run with its error', async () => {
  const crash = "if (process.argv.includes('--supervised')) throw new Error('broken')";
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(crash)}` };
  const run = await startRunCommand(['--hops', '1', '--processes', '1'], { env });
  expect((await run.done).exitCode).toBe(1);
  expect(run.log()).toContain('error: The process of nodes 0-1 exited with status 1 (Error: broken)');
});

test.for([
  ['run', '--port'],
  ['monitor', '--control-port'],
])('%s says which flag to change when its %s is in use', async ([command, flag]) => {
  const taken = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void taken.close());
  await once(taken, 'listening');
  const { port } = taken.address();
  const { stderr, exitCode } = await ptpemu([command, '--port', '0', flag, `${port}`]);
  expect(stderr).toContain(`port ${port} on 127.0.0.1 is in use. Choose another with ${flag}`);
  expect(exitCode).toBe(1);
});
