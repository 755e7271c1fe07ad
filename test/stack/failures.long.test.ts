import { readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchDir } from '../support/cli.ts';
import { CLI, guardedAsRoot, guardedCli } from '../support/stack.ts';
import { useCompiler, withProgram } from './programs/compile.ts';

const compile = useCompiler('ptp4l');

const attempt = (read) => {
  try {
    return read();
  } catch {
    return undefined;
  }
};

/** The processes that work in this folder, as all of a run do. One that has ended has no folder. */
const processesIn = (dir) =>
  readdirSync('/proc').filter((pid) => /^\d+$/.test(pid) && attempt(() => readlinkSync(`/proc/${pid}/cwd`)) === dir);

const commandOf = (pid) => attempt(() => readFileSync(`/proc/${pid}/cmdline`, 'utf8')) ?? '';

/** A folder for a run. What a failed test leaves running there is ended. */
function runFolder() {
  const cwd = scratchDir();
  onTestFinished(() => {
    for (const pid of [...processesIn(cwd), ...processesIn(`${cwd} (deleted)`)]) process.kill(Number(pid), 'SIGKILL');
  });
  return cwd;
}

async function until(child, find) {
  while (!find()) {
    if (child.exitCode !== null) throw new Error(`the run ended: ${(await child).stderr}`);
    await sleep(2);
  }
}

describe('a daemon that fails gives its cause and its last lines, and leaves no process', () => {
  test.for([
    ['crash', 'was killed by SIGSEGV'],
    ['abort', 'was killed by SIGABRT'],
    ['exit', 'exited with status 3'],
    ['finish', 'exited with status 0'],
    ['hang', 'hangs'],
    ['spin', 'spins without waiting'],
    ['thread', 'starts a thread or another process'],
    ['fork', 'starts a thread or another process'],
    ['inotify', 'uses the system call inotify_init1, which ptpemu does not emulate'],
  ])('%s', async ([way, cause]) => {
    const cwd = runFolder();
    const args = withProgram([await compile('failing'), way]);
    const { exitCode, stdout, stderr } = await guardedCli(['simulate', ...args, '--out', 'out'], { cwd });
    expect({ exitCode, stdout }).toEqual({ exitCode: 1, stdout: '' });
    expect(stderr).toMatch(/at 1(\.\d+)? s of model time, own on node 1 /);
    expect(stderr).toContain(cause);
    expect(stderr).toMatch(/line 19\s+line 20\s+last words$/);
    expect(stderr).not.toContain('line 1\n');
    expect(readFileSync(join(cwd, 'out/stack-logs/node-1.log'), 'utf8')).toMatch(/^line 1\n.*last words\n$/s);
    expect(processesIn(cwd)).toEqual([]);
  });
});

describe('a daemon that cannot start is bad input', () => {
  async function refusal(args, files = {}) {
    const cwd = runFolder();
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text, { mode: 0o755 });
    const { exitCode, stderr } = await guardedCli(['simulate', ...args], { cwd });
    expect(exitCode, stderr).toBe(2);
    expect(processesIn(cwd)).toEqual([]);
    return stderr;
  }

  test('one that is missing', async () => {
    expect(await refusal(withProgram(['./absent']))).toMatch(/absent.* is not an executable file/);
  });

  test('one that only the scenario names is not looked for', async () => {
    expect(await refusal(['--hops', '1', '--set', 'stack=sleep'])).toContain('Give --program sleep=COMMAND');
  });

  test('a file that is no program', async () => {
    expect(await refusal(withProgram(['./text']), { text: 'words' })).toMatch(/own on node 1 cannot be started/);
  });

  test("a configuration that ptp4l refuses, with ptp4l's own words and the user's line number", async () => {
    const stderr = await refusal(['my.cfg'], { 'my.cfg': '[global]\npriority1 100\nno_such_option 1\n' });
    expect(stderr).toMatch(/ptp4l on node \d exited with status \d+.*unknown option no_such_option at line 3/s);
  });
});

describe('a long run', () => {
  const LONG = ['simulate', '--hops', '2', '--duration', '10d', '--set', 'stack=ptp4l'];
  const daemonsIn = (cwd) => processesIn(cwd).filter((pid) => /^[^\0]*ptp4l\0/.test(commandOf(pid)));

  function start(run) {
    const cwd = runFolder();
    return { cwd, child: run({ cwd, detached: true }) };
  }

  test('gives its daemons no capability, though it has them itself', async () => {
    const { cwd, child } = start((options) => guardedAsRoot([process.execPath, CLI, ...LONG], options));
    await until(child, () => daemonsIn(cwd).length === 3);
    const statusOf = (pid) => readFileSync(`/proc/${pid}/status`, 'utf8');
    expect(statusOf(child.pid)).toMatch(/^CapEff:\s+0*[1-9a-f]/m);
    for (const pid of daemonsIn(cwd)) {
      expect(statusOf(pid).match(/^Cap(Inh|Prm|Eff|Amb):\s+0+$/gm)).toHaveLength(4);
      expect(statusOf(pid)).toMatch(/^NoNewPrivs:\s+1\nSeccomp:\s+2$/m);
      const files = readdirSync(`/proc/${pid}/fd`).map((fd) => attempt(() => readlinkSync(`/proc/${pid}/fd/${fd}`)));
      expect(files.filter((file) => file && !file.startsWith('/'))).toEqual([]);
    }
    child.kill('SIGKILL');
    await child;
  });

  // A terminal sends its Ctrl-C to the whole group.
  test.for([
    ['Ctrl-C', (pid) => process.kill(-pid, 'SIGINT')],
    ['SIGKILL', (pid) => process.kill(pid, 'SIGKILL')],
  ])('leaves no process after %s', async ([, end]) => {
    const { cwd, child } = start((options) => guardedCli(LONG, options));
    await until(child, () => daemonsIn(cwd).length === 3);
    end(child.pid);
    await child;
    await expect.poll(() => processesIn(cwd), { timeout: 30_000 }).toEqual([]);
  });

  test('leaves no process if it is killed as it starts a daemon', async () => {
    const { cwd, child } = start((options) => guardedCli(LONG, options));
    await until(child, () => processesIn(cwd).some((pid) => /launcher|ptp4l\0-f/.test(commandOf(pid))));
    child.kill('SIGKILL');
    await child;
    await expect.poll(() => processesIn(cwd), { timeout: 30_000 }).toEqual([]);
  });
});
