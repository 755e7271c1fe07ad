import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serve, simulatedRun } from '../../hosts/live/state/support.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';

async function running(options = {}) {
  const { state, runUntil } = simulatedRun();
  runUntil(1);
  const server = await serve(state, options);
  const fault = (args, env = {}) => ptpemu(['fault', '--url', server.url, ...args], { env });
  return { state, server, fault };
}

test('flags and KEY=VALUE give the same faults as a scenario would', async () => {
  const { state, fault } = await running();
  expect((await fault(['cut', '--link', '1-2', '--for', '5s'])).stdout).toBe('#1 at 1 s: cut link 1-2 for 5s (active)');
  await fault(['loss', 'link=[2, 1]', 'messages=Sync,Follow_Up', 'probability=0.25', 'at=9s']);
  await fault(['type=phase-step', '--node', '0', '--step', '-5us']);
  expect(state.faults.entries.map((entry) => entry.fault)).toMatchObject([
    { type: 'cut', link: [1, 2], atNs: 1e9, forNs: 5e9 },
    { type: 'loss', link: [2, 1], messages: ['Sync', 'Follow_Up'], probability: 0.25, atNs: 9e9 },
    { type: 'phase-step', node: 0, stepNs: -5000 },
  ]);
  expect(JSON.parse((await fault(['--list', '--json'])).stdout).map((one) => one.state)).toEqual([
    'active',
    'pending',
    'over',
  ]);
});

test('a fault is ended by its number, once', async () => {
  const { state, fault } = await running();
  await fault(['heat', 'node=2']);
  state.setModelTime(3e9, 3);
  expect((await fault(['end', '1'])).stdout).toBe('#2 at 3 s: end fault #1 (heat node 2 at 3K/s) (over)');
  expect((await fault(['--list'])).stdout).toContain('#1 at 1 s: heat node 2 at 3K/s (over)');
  expect(await fault(['end', '--fault', '#1'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('fault #1 is over already'),
  });
});

test('when the connection breaks before the answer, it says that the run may have taken the fault', async () => {
  const { server, fault } = await running({ injectFault: () => void server.close() });
  expect(await fault(['stop', 'node=1'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('The run may take the fault all the same'),
  });
});

test('bad input exits with 2 and names the cause', async () => {
  const { state, fault } = await running();
  const cases = [
    [[], /expected the type of a fault/],
    [['stop', '3'], /expected KEY=VALUE.*"3"/],
    [['stop', 'node=1', '--node', '2'], /node: expected one value/],
    [['stop', 'nod=1'], /Did you mean node\?$/m],
    [['cut', 'link=1-3'], /node 1 is linked only to 0, 2/],
  ];
  for (const [args, reason] of cases) {
    expect(await fault(args)).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringMatching(reason) });
  }
  expect(state.faults.entries).toEqual([]);
});

test('the token comes from the environment or a file, and its lack is explained', async () => {
  const { fault } = await running({ token: 'secret' });
  const file = join(scratchDir(), 'token');
  writeFileSync(file, 'secret\r\n');
  expect(await fault(['--list'])).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('PTPEMU_TOKEN') });
  expect((await fault(['--list'], { PTPEMU_TOKEN: 'secret' })).stdout).toBe('No faults.');
  expect((await fault(['--list', '--token-file', file])).stdout).toBe('No faults.');
});

test('with no run there, it says so and exits with 1', async () => {
  const { server, fault } = await running();
  await server.close();
  const { exitCode, stderr } = await fault(['stop', 'node=1']);
  expect(exitCode).toBe(1);
  expect(stderr).toContain(`no run answers at ${server.url} (nothing listens there)`);
});
