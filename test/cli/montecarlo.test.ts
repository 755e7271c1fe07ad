import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ptpemu, scratchDir } from '../support/cli.ts';

const small = ['montecarlo', '--hops', '3', '--runs', '1000'];

test('prints a table, and writes a summary that runs again to the same bytes', async () => {
  const out = scratchDir();
  const { stdout, exitCode } = await ptpemu([...small, '--seed', '5', '--out', out]);
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(
    /1000 Monte Carlo runs, seed 5, simplified forms\n\nhop +mean +sd +95% within +99% +min +max\n/,
  );
  const path = join(out, 'summary.json');
  const again = await ptpemu(['montecarlo', path, '--runs', '1000', '--json'], { stripFinalNewline: false });
  expect(again.stdout).toBe(readFileSync(path, 'utf8'));
  expect((await ptpemu(['report', out])).stderr).toMatch(/is from Monte Carlo runs/);
});

test.each([
  ['1us', 0, /met/],
  ['5ns', 1, /missed, first at hop 1/],
])('--limit %s exits with %d', async (limit, exitCode, verdict) => {
  expect(await ptpemu([...small, '--limit', limit])).toMatchObject({
    exitCode,
    stdout: expect.stringMatching(verdict),
  });
});

test.each([
  [['--runs', '0'], /--runs: expected a whole number from 1/],
  [['--duration', '60s'], /--duration is for a time series/],
  [['coelho-pi'], /needs sync-nrr.*simulate --replications/],
])('refuses %j, and writes nothing', async (args, reason) => {
  const out = join(scratchDir(), 'out');
  const result = await ptpemu(['montecarlo', ...args, '--out', out]);
  expect(result).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringMatching(reason) });
  expect(existsSync(out)).toBe(false);
});
