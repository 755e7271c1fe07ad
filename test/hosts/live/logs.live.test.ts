import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { startMonitor, startNode, startRunCommand, until } from './support/processes.ts';

test('run logs plain sentences, and JSON to its log file', async () => {
  const file = join(scratchDir(), 'run.log');
  const run = await startRunCommand(['--hops', '1', '--log-file', file]);
  await run.reach(0);
  await ptpemu(['fault', 'cut', '--link', '0-1', '--url', run.url]);
  await until(() => /^Fault: .*\.$/m.test(run.log()));
  expect(run.log()).not.toContain('{');
  expect(JSON.parse(readFileSync(file, 'utf8'))).toMatchObject({ level: 30, msg: expect.stringMatching(/^Fault: /) });
});

test("a node logs pino's JSON to a pipe, and sentences on request", async () => {
  const monitor = await startMonitor(['--hops', '1', '--duration', '1s', '--speed', '10']);
  const nodes = [startNode(0, monitor), startNode(1, monitor, ['--log-format', 'text'])];
  const [json, text] = await Promise.all(nodes.map(async ({ done }) => (await done).stderr));
  expect(JSON.parse(json)).toMatchObject({ level: 30, name: 'node', pid: nodes[0].pid });
  expect(text).toBe('Joined the run at 0.0 s of model time.');
});
