import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ptpemu } from '../support/cli.ts';

test('it lists the presets with their descriptions', async () => {
  const { stdout } = await ptpemu(['scenarios']);
  expect(stdout).toMatch(/^iec60802 +100 hops/m);
  expect(stdout).toMatch(/^ring-cut +A ring/m);
});

test('it prints a resolved scenario, in which flags win over --set and a name stays text', async () => {
  const name = 'a: [b] # \u001b[2J\u009b';
  const flags = ['--hops', '3', '--set', 'hops=9', '--set', `name=${JSON.stringify(name)}`, '--duration', '90 s'];
  const { stdout } = await ptpemu(['scenarios', 'garner2020-case2', ...flags]);
  expect(parse(stdout)).toMatchObject({ name, hops: 3, duration: '90s', residence: '4ms' });
  expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
});

test('it prints the schema', async () => {
  expect(JSON.parse((await ptpemu(['scenarios', '--schema'])).stdout).title).toBe('ptpemu scenario');
});

test.each([
  [['--hops', 'many'], 'error: --hops: expected a whole number, but got "many"'],
  [['--duration', '60'], 'error: --duration: expected a time with a unit'],
  [['ringcut'], 'Did you mean ring-cut?'],
])('%j exits with 2', async (args, message) => {
  const { exitCode, stdout, stderr } = await ptpemu(['scenarios', ...args]);
  expect([exitCode, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
});
