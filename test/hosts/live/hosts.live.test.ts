import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { needs } from '../../support/needs.ts';
import { freeUdpPair, isAlive, startMonitor, startNode, until } from './support/processes.ts';
import {
  expectSameAsReplay,
  nodesThatLostSync,
  readSamples,
  readSummary,
  replay,
  sortedLines,
} from './support/results.ts';

const skewed = (skew) => ({
  env: { NODE_OPTIONS: `--require "${join(import.meta.dirname, 'support/skewed-clocks.cjs')}"`, CLOCK_SKEW: skew },
});

test('nodes whose clocks are minutes apart and drift, each with two ports, give the TE of the simulation', async () => {
  const out = scratchDir();
  const monitor = await startMonitor(['--hops', '4', '--duration', '30s', '--speed', '5', '--out', out]);
  const nodes = [];
  for (const [id, skew] of ['600,50', '180,-50', '0,0', '420,50', '60,-50'].entries()) {
    nodes.push(startNode(id, monitor, ['--udp-port', `${await freeUdpPair()}`], skewed(skew)));
  }
  expect((await monitor.done).exitCode).toBe(0);
  for (const node of nodes) expect((await node.done).exitCode).toBe(0);
  expect(monitor.log()).not.toContain('lost datagrams');
  await expectSameAsReplay(out);
});

test('a restarted monitor adopts the run and its faults, and the chain does not notice', async () => {
  const [out, tokenFile] = [scratchDir(), join(scratchDir(), 'token')];
  const args = ['--hops', '3', '--speed', '4', '--duration', '40s', '--out', out, '--token-file', tokenFile];
  const first = await startMonitor(args);
  const nodes = ['0', '1-2', '3'].map((id) => startNode(id, first, ['--token-file', tokenFile]));
  await first.inSync(3);
  const fault = ['asymmetry', '--link', '1-2', '--asymmetry', '200ns', '--url', first.url, '--token-file', tokenFile];
  expect((await ptpemu(['fault', ...fault])).exitCode).toBe(0);
  first.kill('SIGTERM');
  expect((await first.done).exitCode).toBe(0);
  await until(() => nodes.every((node) => node.log().includes('Waiting for the monitor')));

  const second = await startMonitor(args, { controlPort: first.controlPort });
  expect((await second.done).exitCode).toBe(0);
  expect(second.log()).toContain("Adopted the nodes' run");
  expect(readSummary(out).scenario.faults).toMatchObject([{ type: 'asymmetry', link: [1, 2] }]);
  const rows = [...readSamples(join(out, 'previous-1')), ...readSamples(out)];
  expect(sortedLines([join(out, 'previous-1'), out])).toEqual(sortedLines(await replay(out)));
  expect(nodesThatLostSync(rows.filter((row) => row.time_s > 5))).toEqual([]);
});

test('a stopped node shows as down and those behind it as out of sync, until it is back at a new address', async (context) => {
  needs(context, { linux: true });
  const monitor = await startMonitor(['--hops', '3', '--speed', '4']);
  const [, relay] = ['0-1', '2', '3'].map((id) => startNode(id, monitor));
  await monitor.inSync(3);
  relay.kill('SIGTERM');
  expect((await relay.done).exitCode).toBe(0);
  await until(
    async () => (await monitor.status()).nodes.map((node) => node.state).join() === 'grandmaster,in-sync,down,holdover',
  );
  await until(async () => Number.isFinite(await monitor.metric('ptp_clock_error_seconds', 3)));
  startNode(2, monitor, ['--host', '127.0.0.2']);
  await monitor.inSync(3);
});

test('nodes leave their run for that of a monitor with another scenario', async (context) => {
  needs(context, { linux: true });
  const first = await startMonitor(['--hops', '2', '--speed', '5']);
  const node = startNode('0-2', first);
  await first.inSync(2);
  first.kill('SIGKILL');
  await first.done;
  expect(isAlive(node.pid)).toBe(true);
  const out = scratchDir();
  const second = await startMonitor(['--hops', '2', '--speed', '5', '--seed', '99', '--duration', '5s', '--out', out], {
    controlPort: first.controlPort,
  });
  await second.done;
  await expectSameAsReplay(out);
});
