import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { fileOf } from '../../analyze/support.ts';
import { ptpemu } from '../../support/cli.ts';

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

test('a command says once what it read from a trace', async () => {
  const file = fileOf(['Date,Time,Temp (C)', '2025-01-10,08:00:00,20.5', '2025-01-11,09:00:00,21.5'], 'oven.csv');
  const oscillator = `oscillator=${JSON.stringify({ type: 'temperature-trace', file })}`;
  const { stdout, stderr } = await ptpemu(['scenarios', '--hops', '2', '--set', oscillator, '--json']);
  expect(JSON.parse(stdout).oscillator.timesS).toEqual([0, 90_000]);
  expect(stderr).toBe(
    `note: ${file}: read 2 rows over 25 h; times from "Date" and "Time"; values from "Temp (C)" in C.`,
  );
});
