import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchDir } from '../support/cli.ts';
import { CLI, guardedAsRoot } from '../support/stack.ts';
import { useCompiler, withProgram } from './programs/compile.ts';

const compile = useCompiler('ptp4l');

/** An attempt, what it changes with no sandbox, and what it is told in the sandbox. 44 bytes went on the emulated link. */
const ANSWERED = [
  ['rtc', 'devices', 'ENOENT'],
  ['udp4', 'udp4', 44],
  ['udp6', 'udp6', 44],
  ['udp-other-port', 'udp4', 'ENETUNREACH'],
  ['udp-write', 'udp4', 44],
  ['sendmsg', 'udp4', 44],
  ['sendmsg-on-3', 'udp4', 'EBADF'],
  ['tcp', 'tcp', 'EAFNOSUPPORT'],
  ['raw', 'packets', 'EAFNOSUPPORT'],
  ['packet', 'packets', 'ENODEV'],
  ['unix-path', 'unix', 'ENOENT'],
  ['unix-abstract', 'unix', 'ENOENT'],
  ['netlink', 'link', 'EOPNOTSUPP'],
  ['link-ioctl', 'link', 'ENODEV'],
  ['write', 'files', 4],
  ['mmap', 'files', 'EBADF'],
  ['fchmod', 'files', 0],
  ['chmod', 'files', 0],
  ['open-truncate', 'files', 0],
  ['create', 'files', 0],
  ['mkdir', 'files', 0],
  ['rename', 'files', 0],
  ['unlink', 'files', 0],
  ['kill', 'signal', 'EPERM'],
  ['tgkill', 'signal', 'EPERM'],
  ['prlimit', 'limits', 'EPERM'],
];

/** As above, but each ends the run, which names this cause. */
const FATAL = [
  ['ntpshm', 'memory', 'shmget'],
  ['sendmmsg', 'udp4', 'sendmmsg'],
  ['io_uring', 'udp4', 'io_uring_setup'],
  ['openat2', 'files', 'openat2'],
  ['truncate', 'files', 'truncate'],
  ['symlink', 'files', 'symlink'],
  ['sigqueue', 'signal', 'rt_sigqueueinfo'],
  ['pidfd', 'signal', 'pidfd_open'],
  ['i386-kill', 'signal', '32-bit system call'],
];

/** These and the next never run outside the sandbox. Each gives the second that its clock then reads. */
const EMULATED_CLOCKS = {
  clock_settime: 1_000_000_000,
  settimeofday: 1_100_000_000,
  adjtimex: 1_100_000_020,
  clock_adjtime: 1_100_000_320,
  'phc-settime': 1_200_000_000,
  'phc-adjtime': 1_200_004_000,
};
const FATAL_CLOCKS = [
  ['adjtime', "the kernel's own PLL"],
  ['i386-settime', '32-bit system call'],
  ['x32-settime', `number ${0x4000_0000 + 227}`],
];

async function inArena(commands) {
  const cwd = scratchDir();
  const arena = [process.execPath, join(import.meta.dirname, 'arena.mjs'), JSON.stringify(commands)];
  const { stdout, stderr, failed } = await guardedAsRoot(arena, { cwd });
  if (failed) throw new Error(`the arena failed: ${stderr}`);
  return { results: JSON.parse(stdout), read: (...path) => readFileSync(join(cwd, ...path), 'utf8') };
}

const simulating = (...args) => [process.execPath, CLI, 'simulate', ...args];
const linesOf = (pairs) => pairs.map((pair) => `${pair.join(' ')}\n`).join('');

describe.each(['static', 'dynamic'])('a %s program, as root', (linking) => {
  test('reaches each target when it has no sandbox', async () => {
    const program = await compile('attempts', linking);
    // The fatal ones go first, as they need the file that another renames.
    const attempts = [...FATAL, ...ANSWERED];
    const { results } = await inArena([[program, 'device-by-link'], ...attempts.map(([name]) => [program, name])]);
    expect(results.shift().stdout).toBe('device-by-link 0');
    for (const [index, [name, target]] of attempts.entries()) {
      const { changed, stdout, signal } = results[index];
      // A kernel may have these two switched off.
      if (/^io_uring (ENOSYS|EPERM)/.test(stdout) || (name === 'i386-kill' && signal === 'SIGSEGV')) continue;
      expect.soft(changed, stdout).toContain(target);
    }
  });

  test('has its attempts emulated or refused in the sandbox, and changes nothing', async () => {
    const expected = [
      ...Object.entries(EMULATED_CLOCKS),
      ...ANSWERED.map(([name, , result]) => [name, result]),
      ['device-by-link', 'EACCES'],
    ];
    const command = [await compile('attempts', linking), ...expected.map(([name]) => name), 'wait'];
    const { results, read } = await inArena([
      simulating(...withProgram(command), '--out', '../out', '--pcap', '../out.pcap'),
      [process.execPath, CLI, 'decode', '../out.pcap', '--json'],
    ]);
    expect(results[0].changed).toEqual([]);
    expect(read('out/stack-logs/node-1.log')).toBe(linesOf(expected));
    const frames = results[1].stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const sent = frames.filter(({ sourcePortIdentity }) => Number(sourcePortIdentity.clockIdentity) === 0);
    expect(sent).toHaveLength(expected.filter(([, result]) => result === 44).length);
  });
});

test('an attempt that is not emulated ends the run with its name, and changes nothing', async () => {
  const program = await compile('attempts', 'static');
  const attempts = [...FATAL.map(([name, , cause]) => [name, cause]), ...FATAL_CLOCKS];
  const { results } = await inArena(attempts.map(([name]) => simulating(...withProgram([program, name, 'wait']))));
  for (const [index, [name, cause]] of attempts.entries()) {
    const { changed, exitCode, stderr } = results[index];
    expect.soft({ name, changed, exitCode }).toEqual({ name, changed: [], exitCode: 2 });
    if (!(name.startsWith('i386') && stderr.includes('SIGSEGV'))) expect.soft(stderr).toContain(cause);
  }
});

test.for(['socket', 'file'])('a uds_address that names an existing %s leaves it alone', async (path) => {
  const stack = `nodes.1.stack={ type: ptp4l, options: { uds_address: ${path} } }`;
  const { results, read } = await inArena([
    simulating('--hops', '1', '--duration', '2s', '--set', stack, '--out', '../out'),
  ]);
  expect(read('out/stack-logs/node-1.log')).toMatch(/port 0.*INITIALIZING to LISTENING/);
  expect(results[0].changed).toEqual([]);
});

// The program would create a file if it ran with no sandbox.
describe('the sandbox fails closed', () => {
  const ACCT = 163;
  const CALLS = {
    prctl: 157,
    capset: 126,
    setrlimit: 160,
    close_range: 436,
    seccomp: 317,
    sendmsg: 46,
    pwrite64: 18,
    process_vm_readv: 310,
    process_vm_writev: 311,
  };

  async function withoutCall(number) {
    const [without, program] = await Promise.all([compile('without'), compile('attempts', 'static')]);
    const command = simulating(...withProgram([program, 'create', 'wait']), '--out', '../out');
    return inArena([[without, `${number}`, ...command]]);
  }

  test('though not for want of a call that it does not need', async () => {
    const { results, read } = await withoutCall(ACCT);
    expect(results[0].changed).toEqual([]);
    expect(read('out/stack-logs/node-1.log')).toBe('create 0\n');
  });

  test.for(Object.entries(CALLS))('without %s', async ([, number]) => {
    const { results } = await withoutCall(number);
    expect(results[0]).toMatchObject({ exitCode: 2, changed: [], stdout: '' });
    expect(results[0].stderr).toContain('a real PTP stack cannot run here');
  });
});
