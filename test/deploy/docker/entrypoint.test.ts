import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { scratchDir } from '../../support/cli.ts';
import { checkout } from '../../support/docker-images.ts';

/** Runs the image's entrypoint with a shell script in the place of Node. */
function entrypoint(args, script, env = {}) {
  const cwd = scratchDir();
  writeFileSync(join(cwd, 'node'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const options = { cwd, reject: false, env: { PATH: `${cwd}:${process.env.PATH}`, PTPEMU_RESTARTS: '2', ...env } };
  return execa('/bin/sh', [join(checkout, 'docker/entrypoint.sh'), ...args], options);
}

test('a node gets the V8 flags of the stack file', async () => {
  const { stdout } = await entrypoint(['node', '--id', '7'], 'echo "$1|$2|$3|$4|$5"', { PTPEMU_V8_FLAGS: '--a --b=1' });
  expect(stdout).toBe('--a|--b=1|/app/dist/node-cached.cjs|--id|7');
});

test.for([0, 1, 2])('a monitor that exits with %i stays ended, with that status', async (status) => {
  expect(await entrypoint(['monitor'], `echo ran; exit ${status}`)).toMatchObject({ stdout: 'ran', exitCode: status });
});

test('a monitor that is killed starts again, but not for ever', async () => {
  const killed = await entrypoint(['monitor'], 'echo ran; kill -KILL $$');
  expect(killed).toMatchObject({ stdout: 'ran\nran\nran', exitCode: 137 });
});

test('a stop reaches the monitor, and waits until it has closed its files', async () => {
  const script = "trap 'sleep 0.3; echo closed; exit 1' TERM; sleep 0.2; echo ready; while :; do sleep 0.05; done";
  const running = entrypoint(['monitor'], script);
  await once(running.stdout, 'data');
  process.kill(running.pid, 'SIGTERM');
  expect(await running).toMatchObject({ stdout: 'ready\nclosed', exitCode: 1 });
});
