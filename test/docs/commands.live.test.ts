import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/support/package-path.ts';
import { cliPath, scratchDir } from '../support/cli.ts';
import { eventually } from '../support/docker-engine.ts';
import { guarded, lacksDaemons } from '../support/stack.ts';

const commandsOf = (page) =>
  [...readFileSync(packagePath(page), 'utf8').matchAll(/^```sh\n([^`]*)```/gm)].flatMap(([, block]) =>
    block.trim().split('\n'),
  );

const startsDaemons = (line) => /^ptpemu [^#]*(\.cfg|ptp4l)/.test(line);

async function inSyncStates() {
  const metrics = await (await fetch('http://127.0.0.1:9319/metrics')).text();
  return new Set([...metrics.matchAll(/^ptp_in_sync\{.*} (\d)$/gm)].map(([, value]) => value));
}

const allInSync = () => eventually(async () => expect([...(await inSyncStates())]).toEqual(['1']), 120);

/** Types a page's commands in order. A live run goes on, as in a terminal of its own, until Ctrl-C before the next that needs none. */
test.for([
  'README.md',
  ...['01-run-a-chain', '07-try-an-algorithm', '14-run-a-real-daemon'].map((name) => `docs/guide/${name}.md`),
])('the commands of %s work', async (page, context) => {
  const lack = commandsOf(page).some(startsDaemons) && lacksDaemons('ptp4l');
  if (lack) context.skip(lack);
  const cwd = scratchDir();
  symlinkSync(packagePath('examples'), join(cwd, 'examples'));
  const shell = (line) => {
    const args = ['-c', line.replace(/^ptpemu/, 'exec "$0" "$1"'), process.execPath, cliPath];
    return startsDaemons(line) ? guarded(['sh', ...args], { cwd }) : execa('sh', args, { cwd, reject: false });
  };
  const commands = commandsOf(page).filter((line) => line.startsWith('ptpemu '));
  expect(commands.length).toBeGreaterThan(1);
  let run;
  onTestFinished(() => void run?.kill());
  for (const line of commands) {
    if (run && !line.startsWith('ptpemu fault')) {
      run.kill('SIGINT');
      expect(await run).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('locked') });
      run = undefined;
    }
    if (line.startsWith('ptpemu run')) {
      run = shell(line);
    } else {
      const { exitCode, stderr } = await shell(line);
      expect(exitCode, `${line}\n${stderr}`).toBe(line.includes('# exits with 1') ? 1 : 0);
      if (run) await eventually(async () => expect(await inSyncStates()).toContain('0'));
    }
    if (run) await allInSync();
  }
});

// The stack's tests run `docker compose up`.
test('npm start runs the chain', async () => {
  expect(commandsOf('README.md').map((line) => line.replace(/ +#.*/, ''))).toContain('npm start');
  const flags = ['--hops', '3', '--duration', '3s', '--settle', '2s', '--limit', '1us'];
  const { stdout } = await execa('npm', ['start', '--', ...flags], { cwd: packagePath() });
  expect(stdout).toContain('Limit of 1us met');
});
