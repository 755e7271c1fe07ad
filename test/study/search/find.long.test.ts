import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseFind, search } from '../../../src/study/search/find.ts';
import { parseRange } from '../../../src/study/search/range.ts';
import { EXACT, readJson } from '../../results/support.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';

const exact = Object.entries(EXACT).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
const simulate = (...args) => ptpemu(['simulate', '--duration', '8s', '--settle', '5s', '--json', ...args]);

const searchFor = (text, meets) =>
  search(parseRange(text, ''), async (amounts) => amounts.map((amount) => ({ amount, met: meets(amount) })));

test.each([
  ['1..1000', (n) => n <= 137, [137, 138], true],
  ['1..1000', (n) => n >= 2, [1, 2], true],
  ['-50..50', (n) => n < 0, [-1, 0], true],
  ['0..100', (n) => n <= 10 || (n > 40 && n < 60), [10, 11], false],
  ['0..100', (n) => n > 40 && n < 60, [59, 60], false],
])('a search of %s finds the edge of %s', async (text, meets, ends, monotonic) => {
  const [lower, upper] = ends.map((amount) => ({ amount }));
  expect(await searchFor(text, meets)).toMatchObject({ edge: { lower, upper }, monotonic });
});

test('a quantity is found to 1%, and an edge at zero ends the search too', async () => {
  const { edge, trials } = await searchFor('1us..1s', (ns) => ns < 12_345_678);
  expect(edge.upper.amount / edge.lower.amount).toBeLessThan(1.0101);
  expect(trials.length).toBeLessThan(18);
  expect((await searchFor('0ns..1us', (ns) => ns === 0)).edge.upper.amount).toBeLessThan(0.11);
});

test('under constant asymmetry, the most hops are the limit over the asymmetry, and a repeat runs nothing', async () => {
  const out = scratchDir();
  const args = [...exact, '--set', 'linkAsymmetry=70ns', '--limit', '1us', '--find', 'hops=1..30', '--out', out];
  const first = await simulate(...args);
  const { found, points } = JSON.parse(first.stdout);
  expect(found).toMatchObject({ key: 'hops', value: Math.floor(1000 / 70), result: 'largest', monotonic: true });
  expect(found.beyondLimit).toMatchObject({ runs: 1, beyond: 0, upperBound: 0.95 });
  expect(first.exitCode).toBe(0);
  const again = await simulate(...args);
  expect(again.stderr).toContain(`already had ${points.length} replications`);
  expect(readJson(out, 'summary.json')).toEqual(JSON.parse(first.stdout));
  expect(readdirSync(out)).toEqual(['replications', 'study.json', 'summary.json']);
});

test('the longest residence time agrees with a plain sweep', async () => {
  const drifting = ['--set', 'oscillator={type: sinusoid}', '--set', 'driftTracking=false'];
  const args = [...exact, ...drifting, '--hops', '4', '--limit', '100ns'];
  const { found } = JSON.parse((await simulate(...args, '--find', 'residence=5ms..100ms')).stdout);
  const { points } = JSON.parse((await simulate(...args, '--sweep', 'residence=5ms..100ms:5ms')).stdout);
  const expected = points.map((_, i) => (5 * (i + 1) <= Number.parseFloat(found.value) ? 'met' : 'missed'));
  expect(found.value).toMatch(/^[\d.]+ms$/);
  expect(points.map(({ limit }) => limit.result)).toEqual(expected);
  expect(new Set(expected).size).toBe(2);
});

test.each([
  ['1ms', 'all-met', 0],
  ['1ns', 'none-met', 1],
])('a search with no edge speaks only of the values tried: a limit of %s', async (limit, result, status) => {
  const { stdout, stderr, exitCode } = await simulate('--find', 'hops=1..2', '--limit', limit);
  expect(JSON.parse(stdout).found).toMatchObject({ value: null, result });
  expect(stderr).toMatch(/value tried .* One between those tried, or outside that range/);
  expect(exitCode).toBe(status);
});

// In holdover the clock gains 100 ns a second, from 6 s until the link is back or the run ends at 8 s.
const outage = [
  ...[...exact, '--hops', '1', '--set', 'oscillator=ideal', '--workers', '1', '--set'],
  'faults=[{at: 6s, for: 1s, type: cut, link: [0, 1]}, {at: 6s, type: frequency-step, node: 1, step: 0.1ppm}]',
];

test('a search gives an outage that ends within the run, and none that outlasts it', async () => {
  const out = scratchDir();
  const find = (range, limit) => simulate(...outage, '--find', `faults.0.for=${range}`, '--limit', limit, '--out', out);
  const { found } = JSON.parse((await find('1.2s..2.1s', '150ns')).stdout);
  expect(found.result).toBe('largest');
  expect(Number.parseFloat(found.value)).toBeGreaterThan(1.2);
  expect(Number.parseFloat(found.value)).toBeLessThan(1.7);
  const { stdout, stderr, exitCode } = await find('1.98s..2.04s', '1us');
  expect(stderr).toMatch(/--find: .*faults\.0 outlasts it.*--duration/);
  expect([stdout, exitCode]).toEqual(['', 2]);
  expect(readdirSync(out)).toEqual(['previous-1', 'replications']);
  expect(readJson(out, 'previous-1', 'summary.json').found).toEqual(found);
});

test('a search among seeds is refused', () => {
  expect(() => parseFind('seed=1..30')).toThrow(/seeds have no order/);
});
