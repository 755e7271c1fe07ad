import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchDir } from '../../support/cli.ts';
import { startMonitor, startNode, startRunCommand } from './support/processes.ts';
import { expectSameAsReplay, readSamples, readSummary } from './support/results.ts';

const SMALL = ['--hops', '2', '--duration', '12s', '--speed', '20', '--set', 'servo.type=own'];

function pluginFile(update) {
  const path = join(scratchDir(), 'own.mjs');
  writeFileSync(
    path,
    `export const servos = { own: (_, calls = 0) => ({ restart: (rate) => rate, update: ${update} }) };`,
  );
  return path;
}

const proportional = '({ offsetNs }) => -4e-9 * offsetNs';

test("a live run uses a plug-in's servo as a simulation does, and records the file", async () => {
  const [out, plugin] = [scratchDir(), ['--plugin', pluginFile(proportional)]];
  const run = await startRunCommand([...SMALL, ...plugin, '--out', out]);
  expect((await run.done).exitCode).toBe(0);
  expect(readSummary(out).plugins).toMatchObject([{ name: 'own.mjs' }]);
  await expectSameAsReplay(out, plugin);
});

test('a servo that fails ends the run with its error and readable files, and is not restarted', async () => {
  const [out, plugin] = [scratchDir(), pluginFile("() => { if (++calls > 20) throw new Error('broken'); return 0; }")];
  const run = await startRunCommand([...SMALL, '--plugin', plugin, '--out', out]);
  expect((await run.done).exitCode).toBe(1);
  expect(run.log()).toMatch(/error: the servo own of own\.mjs.*broken/);
  expect(run.log()).not.toContain('Restarting');
  expect(readSamples(out).length).toBeGreaterThan(20);
});

test('the monitor refuses a node whose plug-in differs from its own, and runs with one that has the same', async () => {
  const plugin = ['--plugin', pluginFile(proportional)];
  const monitor = await startMonitor([...SMALL, ...plugin]);
  const { stderr, exitCode } = await startNode('0-2', monitor, ['--plugin', pluginFile('() => 0')]).done;
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('expected the same files as the monitor has')]);
  startNode('0-2', monitor, plugin);
  expect((await monitor.done).exitCode).toBe(0);
});
