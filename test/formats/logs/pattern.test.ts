import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyzeInput } from '../../../src/analyze/analyze.ts';
import { overallResult } from '../../../src/analyze/output.ts';
import { patternOf } from '../../../src/formats/logs/pattern.ts';
import { packagePath } from '../../../src/support/package-path.ts';
import { ptpemu } from '../../support/cli.ts';
import { analyzed, casePath, fileOf, means, times } from './support.ts';

const statime = times(
  8,
  (s) =>
    `\x1b[2m2025-05-06T10:00:0${s}.250000Z\x1b[0m  INFO statime::filters::kalman: Estimated offset ${s - 4.25}ns+-81.5ns, freq 7.1+-0.01, delay 498.2+-9.1`,
);
const OTHERS = [
  ['pmc.txt', () => casePath('pmc.txt'), 10, 1.1],
  ['zephyr.log', () => casePath('zephyr.log'), 12, 37.33],
  ['sfptpd.log', () => casePath('sfptpd.log'), 12, 0.17],
  ['statime.log', () => fileOf(statime), 8, -0.75],
];

async function firstBy(path, advice) {
  const [, pattern, unit] = /--pattern '([^']+)' --unit (\w+)/.exec(advice);
  return means(await analyzeInput(path, { pattern: patternOf(pattern), unit }))[0].slice(1);
}

test.each(OTHERS)("the manual's pattern reads %s", async (name, pathOf, ...expected) => {
  const manual = readFileSync(packagePath('docs/guide/09-read-a-log.md'), 'utf8')
    .replaceAll(' \\\n', '')
    .replace(/ +/g, ' ');
  expect(await firstBy(pathOf(), manual.slice(manual.indexOf(`ptpemu analyze ${name}`)))).toEqual(expected);
});

test.each(OTHERS)('%s is refused with a pattern that reads it', async (_, pathOf, ...expected) => {
  for (const options of [{}, { unit: 'ns' }]) {
    const { message } = await analyzeInput(pathOf(), options).catch((error) => error);
    expect(await firstBy(pathOf(), message)).toEqual(expected);
  }
});

test('the command gives a series for each source, at the times of its lines', async () => {
  const pattern = String.raw`^(?P<time>\S+ \S+) \[(?P<source>\w+).* offset: (?P<value>[-\d.]+)`;
  const { stdout } = await ptpemu(['analyze', casePath('sfptpd.log'), '--pattern', pattern, '--unit', 'ns', '--json']);
  expect(JSON.parse(stdout).series).toMatchObject([
    { name: 'ptp1 value', samples: 12, fromS: 0, intervalS: 1 },
    { name: 'servo0 value', samples: 12, fromS: 0.1, intervalS: 1 },
  ]);
});

const lines = (odd) => times(20, (s) => `${s}.5 servo: offset ${s === 9 ? odd : '7 ns'}`);
const by = (value, options) => ({
  pattern: patternOf(`^(?<time>\\S+) .*offset (?<value>${value})`),
  unit: 'ns',
  ...options,
});

test.each([
  ['7.9 ns', /line 10: --pattern takes only "7" of "7\.9"/],
  ['7e6 ns', /line 10: --pattern takes only "7"/],
  ['7 us', /line 10: the value is in us, but --unit is ns/],
  ['7 sec', /line 10: the value is in s,/],
])('a pattern that would misread %j is refused', async (odd, message) => {
  await expect(analyzed(lines(odd), by('\\d+'))).rejects.toThrow(message);
});

test('a sign that the pattern leaves behind is refused', async () => {
  const options = { pattern: patternOf('(?<value>\\d+) ns'), unit: 'ns' };
  await expect(analyzed(lines('-7 ns'), options)).rejects.toThrow(/line 10: --pattern takes only "7" of "-7"/);
});

test.each([
  ['-5000 ns', 'unknown'],
  ['overflow ns', 'unknown'],
  ['8 ns', 'met'],
])('a line with the offset %j, to a pattern of digits, is %s', async (odd, result) => {
  expect(overallResult([await analyzed(lines(odd), by('\\d+', { limits: { te: 100 } }))])).toBe(result);
});

test('without --unit, each line gives its own', async () => {
  expect(means(await analyzed(lines('7 µs'), by('\\d+', { unit: undefined })))).toEqual([['value', 20, 356.65]]);
  await expect(analyzed(lines('7'), by('\\d+', { unit: undefined }))).rejects.toThrow(/line 10: .*Set --unit/);
});

test.each([
  ['offset (', /not a regular expression: Unterminated group/],
  ['offset (\\d+)', /a group named value/],
  ['(?<tme>\\S+) (?<value>\\d+)', /value, time and source, but got "tme"/],
])('the pattern %j is refused', (text, message) => expect(() => patternOf(text)).toThrow(message));

test.each([
  [(s) => `ntpdate[5]: adjust time server 192.0.2.1 offset ${s} msec`, 4.5e6],
  [(s) => `servo is running, offset_us=${s}`, 4500],
  [(s) => `sync: utc_offset 37 clock offset ${s} ns`, 4.5],
  [(s) => `2025-01-20 13:00:0${s >> 1},${s % 2 ? 500 : '000'} INFO ptp offset: ${s} ns state ok`, 4.5],
])('the pattern that is shown takes the offset, in its own unit: %#', async (lineOf, meanNs) => {
  const path = fileOf(times(10, lineOf));
  expect(await firstBy(path, (await analyzeInput(path).catch((error) => error)).message)).toEqual([10, meanNs]);
});

test('a pattern that matches nothing is refused with one that does', async () => {
  await expect(analyzed(lines(7), by('x'))).rejects.toThrow(/no line matches --pattern\. To read lines such as line 1/);
});
