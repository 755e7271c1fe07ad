import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Envelope } from '../../src/report/envelope.ts';
import { plot } from '../../src/report/plot/plot.ts';
import { scaleOf, timeTick } from '../../src/report/plot/scale.ts';

test('a million samples thin to about a thousand, with single peaks kept at their times', () => {
  const envelope = new Envelope(0, 1000);
  for (let i = 0; i < 1e6; i++) envelope.add(i / 1000, i === 123_456 ? 90 : i === 123_457 ? -70 : Math.sin(i));
  const points = envelope.line(1);
  expect(points.length).toBeLessThan(1100);
  expect(points.filter(([, y]) => Math.abs(y) > 1)).toEqual([
    [123.456, 90],
    [123.457, -70],
  ]);
});

test('a line breaks where there are no samples', () => {
  const envelope = new Envelope(0, 10);
  for (const s of [1, 2, 3, 4, 8, 9]) envelope.add(s, s === 4 ? Number.NaN : s);
  expect(envelope.line(2).map(([, y]) => y)).toEqual([1, 2, 3, null, 8, 9]);
});

test.each([
  ['linear', [-130, 410], ['−200 ns', '−100 ns', '0', '100 ns', '200 ns', '300 ns', '400 ns', '500 ns']],
  ['log', [0.3, 0, 4000], ['100 ps', '1 ns', '10 ns', '100 ns', '1 µs', '10 µs']],
])('a %s axis for %j has round ticks', (scale, values, ticks) => {
  expect(scaleOf({ scale }, values).ticks.map(timeTick)).toEqual(ticks);
});

test('values of any size lie inside the axis, and give a plot with no NaN', () => {
  const size = fc.tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -6, max: 24 }));
  const values = fc.array(size.map(([digits, power]) => digits * 10 ** power));
  const check = (scale, ys) => {
    const y = { label: '', scale, knee: 10 };
    const shown = ys.filter((value) => scale !== 'log' || value > 0);
    for (const at of shown.map(scaleOf(y, ys).position)) expect(Math.abs(at - 0.5)).toBeLessThan(0.500001);
    const series = [{ points: ys.map((value, i) => [i, value]) }];
    expect(plot({ title: '', x: { label: '' }, y, series }).text).not.toMatch(/NaN|Infinity/);
  };
  fc.assert(fc.property(fc.constantFrom('linear', 'log', 'symlog'), values, check), { seed: 1, numRuns: 300 });
});
