import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { scratchDir } from '../../support/cli.ts';
import { needs } from '../../support/needs.ts';
import { startRunCommand } from './support/processes.ts';
import { readSamples, readSummary } from './support/results.ts';

test('a full disk ends the run with a clear error, and what was written is readable', async (context) => {
  needs(context, { root: true, tools: ['mount'] });
  const out = scratchDir();
  await execa('mount', ['-t', 'tmpfs', '-o', 'size=256k', 'tmpfs', out]);
  onTestFinished(() => execa('umount', ['--lazy', out]).then(() => {}));
  const run = await startRunCommand(['--hops', '10', '--speed', '20', '--processes', '1', '--out', out]);
  expect((await run.done).exitCode).toBe(1);
  expect(run.log()).toMatch(/error: cannot write .*samples\.csv: the disk is full/);
  expect(readSamples(out).length).toBeGreaterThan(100);
  expect(readSummary(out).interrupted).toBe(true);
});
