import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ptpemu, scratchDir } from '../../support/cli.ts';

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
  [['--limit', 'clock=1us'], /limits\.clock: Monte Carlo judges TE only/],
  [['coelho-pi'], /needs sync-nrr.*simulate --replications/],
])('refuses %j, and writes nothing', async (args, reason) => {
  const out = join(scratchDir(), 'out');
  const result = await ptpemu(['montecarlo', ...args, '--out', out]);
  expect(result).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringMatching(reason) });
  expect(existsSync(out)).toBe(false);
});

test('a sweep gives each point its own runs, and the share of them beyond the limit', async () => {
  const exact = ['timestampError=0ns', 'timestampGranularity=0ns', 'oscillator=ideal'].flatMap((set) => ['--set', set]);
  const sweep = ['--sweep', 'linkAsymmetry=0ns..40ns:40ns,{uniform: [0ns, 40ns]}', '--limit', '30ns', '--csv', '-'];
  const { stdout, exitCode } = await ptpemu(['montecarlo', '--hops', '1', '--runs', '4000', ...exact, ...sweep]);
  const [header, none, all, some] = stdout.split('\n');
  expect(header).toMatch(/^linkAsymmetry,linkAsymmetry_ns,verdict,runs,beyond_limit,share_upper_bound,worst_te_ns,/);
  expect(none).toMatch(/^0ns,0,met,4000,0,0\.000748/);
  expect(all).toMatch(/^40ns,40,missed,4000,4000,1,40,/);
  expect(Number(/^"{uniform: \[0ns, 40ns]}",,missed,4000,(\d+)/.exec(some)[1]) / 4000).toBeCloseTo(1 / 4, 1);
  expect(exitCode).toBe(1);
});
