import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/support/package-path.ts';
import { judge, worstResult } from '../../src/verdict/judge.ts';
import { peakBoundsOf } from '../../src/verdict/sampled.ts';
import { scratchDir } from '../support/cli.ts';

const span = (fromS, toS) => ({ fromS, toS });
const CLAIM = { subjects: ['a', 'b'], span: span(0, 10), limitNs: 100 };
const measured = (subject, valueNs, more = {}) => ({ subject, kind: 'measured', valueNs, ...more });
const stopped = (subject, more = {}) => ({ subject, kind: 'excused', why: 'stopped', ...more });
const DOUBT = { why: 'why', remedy: 'remedy' };
const A = measured('a', 100);

test.each([
  ['every subject within the limit', 'met', [A, measured('b', 1)]],
  [
    'a subject that is excused for the rest',
    'met',
    [A, measured('b', 1, { span: span(0, 4) }), stopped('b', { span: span(4, 10) })],
  ],
  [
    'a miss outside the claim',
    'met',
    [A, stopped('b'), measured('c', 1e9), measured('a', 1e9, { span: span(11, 12) })],
  ],
  ['nothing at all', 'unknown', []],
  ['a subject that is not mentioned', 'unknown', [A]],
  ['an early end', 'unknown', [A, measured('b', 1, { span: span(0, 9.999) })]],
  ['only excuses', 'unknown', [stopped('a'), stopped('b')]],
  ['a value that is no number', 'unknown', [A, measured('b', Number.NaN)]],
  ['a span that is no number', 'unknown', [A, measured('b', 1, { span: span(0, Number.NaN) })]],
  ['a doubt over covered time', 'unknown', [A, stopped('b'), { kind: 'unknown', span: span(3, 3), ...DOUBT }]],
  [
    'bounds on both sides of the limit',
    'unknown',
    [A, measured('b', 101, { bounds: { lowNs: 99, highNs: 103, ...DOUBT } })],
  ],
  ['one value beyond the limit, among holes', 'missed', [measured('b', 101, { span: span(2, 3) })]],
  ['something broken', 'missed', [A, stopped('b'), { kind: 'broken', why: 'a split' }]],
])('%s is %s', (_, result, ledger) => {
  const judgement = judge(CLAIM, ledger);
  expect(judgement.result).toBe(result);
  if (result !== 'missed') expect(judgement.gaps.length > 0).toBe(result === 'unknown');
});

test('an empty claim is never met', () => {
  expect(judge({ ...CLAIM, subjects: [] }, [A]).result).toBe('unknown');
  expect(judge({ ...CLAIM, span: span(5, 5) }, [A, measured('b', 1)]).result).toBe('unknown');
  expect(worstResult([])).toBe('unknown');
});

test('the bounds of a peak agree with the chi-squared tables', () => {
  // For 29 degrees of freedom, the 5% and 95% points are 17.708 and 42.557.
  const [lowSd, highSd] = [Math.sqrt(29 / 42.557), Math.sqrt(29 / 17.708)];
  const { lowNs, highNs } = peakBoundsOf({ count: 30, mean: -10, sd: 1, maxAbs: 12 });
  expect(highNs).toBeCloseTo(10 + highSd * (7 + 1.645 / Math.sqrt(30)), 1);
  expect(lowNs).toBeCloseTo(10 + lowSd * (7 - 1.645 / Math.sqrt(30)), 1);
});

test('the upper bound is above the true peak of 95% of normal samples', () => {
  const uniforms = fc.sample(fc.noBias(fc.integer({ min: 1, max: 1e9 })), { seed: 1, numRuns: 2 * 30 * 2000 });
  const normal = () => Math.sqrt(-2 * Math.log(uniforms.pop() / 1e9)) * Math.cos((2 * Math.PI * uniforms.pop()) / 1e9);
  const held = Array.from({ length: 2000 }, () => {
    const values = Array.from({ length: 30 }, () => 3 + normal());
    const mean = values.reduce((sum, value) => sum + value) / 30;
    const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 29);
    return peakBoundsOf({ count: 30, mean, sd, maxAbs: Math.max(...values) }).highNs >= 10;
  });
  expect(held.filter(Boolean).length).toBeGreaterThan(0.95 * 2000);
});

test.each([
  ['results', 1],
  ['verdict', 0],
])('the word met in src/%s gives the linter the status %i', async (folder, exitCode) => {
  const dir = scratchDir();
  for (const name of ['biome.json', 'scripts/lint']) cpSync(packagePath(name), join(dir, name), { recursive: true });
  mkdirSync(join(dir, 'src', folder), { recursive: true });
  writeFileSync(join(dir, 'src', folder, 'claim.ts'), "export const result = Date.now() > 0 ? 'met' : 'missed';\n");
  const biome = packagePath('node_modules', '.bin', 'biome');
  const linted = await execa(biome, ['lint', '--vcs-enabled=false', 'src'], { cwd: dir, reject: false, all: true });
  expect([linted.exitCode, /Only src\/verdict may say met/.test(linted.all)]).toEqual([exitCode, exitCode === 1]);
});
