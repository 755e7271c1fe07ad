import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readText, until } from '../results/support.ts';
import { ptpemu, scratchDir } from '../support/cli.ts';

const LATE_CUT = join(import.meta.dirname, 'cases', 'late-cut.yaml');

test.each([
  ['SIGINT', '3030s', 'unknown'],
  ['SIGTERM', '3030s', 'unknown'],
  ['SIGHUP', '3030s', 'unknown'],
  ['SIGINT', 'null', 'met'],
])('a live run that %s ends, with a duration of %s, is %s', async (signal, duration, result) => {
  const out = scratchDir();
  const flags = ['--port', '0', '--speed', '10', '--processes', '1', '--json', '--set', `duration=${duration}`];
  const running = ptpemu(['run', LATE_CUT, '--out', out, ...flags]);
  await until(() => existsSync(join(out, 'samples.csv')) && /,12\.\d{9},/.test(readText(out, 'samples.csv')));
  running.kill(signal);
  const { exitCode, stdout } = await running;
  expect([JSON.parse(stdout).limit.result, exitCode]).toEqual([result, result === 'met' ? 0 : 1]);
});
