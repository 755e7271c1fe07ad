import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { cliPath, ptpemu, scratchDir } from '../../support/cli.ts';
import { needs } from '../../support/needs.ts';
import { readJson, readRows } from '../support.ts';

/** Simulates onto a real 128 kB file system, mounted where no other process sees it, and copies what is left. */
async function onTinyDisk(context, args) {
  needs(context, { tools: ['unshare', 'mount'], root: true });
  const [disk, copy] = [scratchDir(), scratchDir()];
  const script = 'mount -t tmpfs -o size=128k none "$DISK" || exit 99; "$@"; s=$?; cp -r "$DISK"/. "$COPY"; exit $s';
  const command = [process.execPath, cliPath, 'simulate', '--out', disk, ...args];
  const options = { reject: false, env: { DISK: disk, COPY: copy } };
  return { copy, ...(await execa('unshare', ['--mount', 'sh', '-c', script, 'sh', ...command], options)) };
}

test.for(['1h', '22s'])('a full disk ends a run of %s with a clear error and whole files', async (time, context) => {
  const { exitCode, stderr, copy } = await onTinyDisk(context, ['--hops', '8', '--duration', time, '--limit', '1us']);
  expect(stderr).toMatch(/^error: cannot write .*samples\.csv: the disk is full/);
  expect(exitCode).toBe(1);
  expect(readRows(copy).length).toBeGreaterThan(1000);
  expect(readJson(copy, 'summary.json')).toMatchObject({
    interrupted: true,
    hops: { length: 8 },
    limit: { result: 'unknown' },
  });
  // There is no room to give the written scenario a shorter duration, so it stays only if the run reached its end.
  const written = time === '22s' ? ['scenario-as-written.json'] : [];
  expect(readdirSync(copy)).toEqual(['samples.csv', ...written, 'summary.json']);
  expect((await ptpemu(['report', copy, '--out', join(copy, 'report.html')])).exitCode).toBe(0);
  const judged = await ptpemu(['report', copy, '--limit', '1us', '--out', join(copy, 'report.html')]);
  expect(judged).toMatchObject({ exitCode: 1, stdout: expect.stringMatching(/cannot be judged: the run/) });
});

test('a study that fills the disk resumes where there is room', async (context) => {
  const args = ['--hops', '2', '--duration', '2s', '--replications', '40'];
  const { exitCode, stderr, copy } = await onTinyDisk(context, args);
  expect(stderr).toMatch(/error: .*the disk is full/);
  expect(exitCode).toBe(1);
  const resumed = await ptpemu(['simulate', '--out', copy, ...args]);
  expect(resumed.stderr).toMatch(/already had \d\d replications/);
  expect(readJson(copy, 'summary.json').replications).toBe(40);
});
