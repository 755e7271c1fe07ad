import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cliPath, ptpemu, scratchDir } from '../support/cli.ts';
import { needs } from '../support/needs.ts';

const SHORT = '--hops 1 --duration 6s --settle 4s';
const RUN = join(import.meta.dirname, '../results/fixtures/f5b37f8/run');
const SYNC = `1012002c${'00'.repeat(40)}`;
const TABLE = 'time_s,offset_ns\n0,10\n1,20\n2,60\n';
const argsOf = (command) => command.split(' ').map((word) => (word === 'RUN' ? RUN : word));

function opened(path, flags) {
  const file = openSync(path, flags);
  onTestFinished(() => closeSync(file));
  return file;
}

describe("standard input, which Node's child_process makes a socket", () => {
  const MEAN = /"mean(Ns)?": 30\b/;

  test.for([
    ['analyze - --json', TABLE, MEAN],
    ['analyze /dev/stdin --json', TABLE, MEAN],
    ['decode -', SYNC, /Sync/],
    ['decode /dev/stdin', SYNC, /Sync/],
    ['report /dev/stdin --out -', TABLE, /<svg/],
    ['scenarios /dev/stdin --json', 'hops: 7', /"hops": 7/],
    ['analyze RUN --mask /dev/stdin', '{ name: piped, limits: [{ measure: maxAbs, limit: 1us }] }', /piped/],
  ])('%s reads it', async ([command, input, expected], context) => {
    needs(context, { linux: command.includes('/dev/') });
    const { stdout, stderr } = await ptpemu(argsOf(command), { input });
    expect(stdout, stderr).toMatch(expected);
  });

  test('a slow writer is waited for, though the stream is non-blocking', async () => {
    const script = ['--import', 'data:text/javascript,process.stdin', cliPath, 'analyze', '-', '--json'];
    async function* slowly() {
      // More than the socket holds, so that the pause comes once the reading has begun.
      yield `${TABLE}${`# ${'x'.repeat(998)}\n`.repeat(1000)}`;
      await sleep(1000);
      yield '3,70\n';
    }
    expect((await execa(process.execPath, script, { input: Readable.from(slowly()) })).stdout).toMatch(
      /"meanNs": 40\b/,
    );
  });

  test('a file that is redirected to it is read too', async () => {
    const path = join(scratchDir(), 'table.csv');
    writeFileSync(path, TABLE);
    expect((await ptpemu(['analyze', '-', '--json'], { stdin: opened(path, 'r') })).stdout).toMatch(MEAN);
  });
});

describe('standard output on a full disk', () => {
  const FULL = 'error: cannot write to standard output: the disk is full';
  const full = (context) => (existsSync('/dev/full') ? opened('/dev/full', 'w') : context.skip('needs /dev/full'));

  test.for([
    '--help',
    'scenarios',
    'compose --hops 1',
    `simulate ${SHORT}`,
    `simulate ${SHORT} --replications 2 --workers 1 --json`,
    'montecarlo --hops 1 --runs 100 --workers 1',
    'analyze RUN',
    'report RUN --out -',
    `decode ${SYNC}`,
  ])('%s says so once, and exits with 1', async (command, context) => {
    const { stderr, exitCode } = await ptpemu(argsOf(command), { stdout: full(context) });
    expect(stderr.split('\n').filter((line) => /error|^\s+at /i.test(line))).toEqual([FULL]);
    expect(exitCode).toBe(1);
  });

  test("so does the help of a node's own bundle", async (context) => {
    const args = [join(cliPath, '../node.cjs'), '--help'];
    const result = await execa(process.execPath, args, { stdout: full(context), reject: false });
    expect(result).toMatchObject({ stderr: FULL, exitCode: 1 });
  });

  test('a file that takes only a part of the output is an error', async (context) => {
    needs(context, { tools: ['prlimit'] });
    const path = join(scratchDir(), 'cut.json');
    const args = ['--fsize=1000', process.execPath, cliPath, 'scenarios', 'iec60802', '--json'];
    const { stderr, exitCode } = await execa('prlimit', args, { stdout: opened(path, 'w'), reject: false });
    expect(readFileSync(path)).toHaveLength(1000);
    expect(stderr).toMatch(/^error: cannot write to standard output: EFBIG[^\n]*$/);
    expect(exitCode).toBe(1);
  });
});

describe('a reader that has closed the pipe', () => {
  function unread(args, options = {}) {
    const child = ptpemu(args, { buffer: { stdout: false }, ...options });
    child.stdout.destroy();
    return child;
  }

  test.each([
    [`simulate ${SHORT} --limit 1us`, 0],
    [`simulate ${SHORT} --limit 1ns`, 1],
    [`simulate ${SHORT} --sweep residence=1ms,2ms --workers 1 --limit 1ns`, 1],
    ['analyze RUN --limit 1ns', 1],
  ])('%s stays quiet, and exits with %d', async (command, exitCode) => {
    expect(await unread(argsOf(command))).toMatchObject({
      exitCode,
      stderr: expect.not.stringMatching(/EPIPE|error:/),
    });
  });

  test('decode --check goes on to an error that comes after the first write', async () => {
    const cwd = scratchDir();
    await ptpemu(argsOf('simulate --hops 1 --duration 60s --pcap good.pcap'), { cwd, reject: true });
    expect(await unread(['decode', '--check', '--json', 'good.pcap'], { cwd })).toMatchObject({ exitCode: 0 });
    const bytes = readFileSync(join(cwd, 'good.pcap'));
    // The messageLength of the last Follow_Up.
    bytes.writeUInt16BE(1000, bytes.lastIndexOf(Buffer.from('88f718', 'hex')) + 4);
    writeFileSync(join(cwd, 'bad.pcap'), bytes);
    expect(await unread(['decode', '--check', '--json', 'bad.pcap'], { cwd })).toMatchObject({ exitCode: 1 });
  });

  test('decode with nothing to judge leaves an endless input', async () => {
    const cwd = scratchDir();
    await ptpemu(argsOf(`simulate ${SHORT} --pcap live.pcap`), { cwd, reject: true });
    const child = unread(['decode', '-']);
    child.stdin.write(readFileSync(join(cwd, 'live.pcap')));
    expect(await child).toMatchObject({ exitCode: 0 });
  });
});
