import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadInputs } from '../../../src/views/report/inputs.ts';
import { times } from '../../analyze/support.ts';
import { scratchDir } from '../../support/cli.ts';

/** A ptp4l's log with the dates of its host's clock. `rowOf` gives the second since 1970, the offset and the state. */
async function sectionOf(count, rowOf) {
  const path = join(scratchDir(), 'ptp4l.log');
  const line = ([s, ns, state = 2]) =>
    `${new Date(s * 1e3).toISOString()} host ptp4l: master offset ${ns} s${state} freq -2000 path delay 512\n`;
  writeFileSync(path, times(count, (i) => line(rowOf(i))).join(''));
  return (await loadInputs([path], { limits: { te: 1000 } }))[0].sections[0];
}

const NOW_S = 1.75e9;
const histories = ({ plots }) => plots.filter(({ title }) => title.startsWith('Own offset over time'));

test.each([
  [1, 15],
  [8, 15],
  [1, 101],
  [10, 101],
])(
  'values on a grid of %d ns, at %d equally likely levels, have a flat histogram of the true density',
  async (stepNs, levels) => {
    const { plots } = await sectionOf(10 * levels, (i) => [NOW_S + i, stepNs * (((7 * i) % levels) - 7)]);
    const { points } = plots.find(({ title }) => title === 'Histogram of own offset').series[0];
    expect(points[0][0]).toBe(-7.5 * stepNs);
    // The last bin may reach beyond the values.
    for (const [, density] of points.slice(0, -2)) expect(density * stepNs * levels).toBeCloseTo(1, 1);
  },
);

test.each([
  ['in 1970', (i) => [20 + i, -1_750_000_000_000_000_000n, 0], NOW_S + 5],
  ['a second off', (i) => [NOW_S + i, 1e9, 0], 5],
])('a start-up %s does not squeeze the judged samples', async (_, startUp, lockS) => {
  const [plot] = histories(await sectionOf(300, (i) => (i < 5 ? startUp(i) : [NOW_S + i, (i % 5) - 2])));
  expect(plot.x.range[1] - plot.x.range[0]).toBeCloseTo(294, 3);
  expect(Math.abs(plot.x.range[0] - lockS)).toBeLessThanOrEqual(20);
  expect(Math.max(...plot.series.flatMap(({ points }) => points.map(([, ns]) => Math.abs(ns))))).toBe(2);
  expect(plot.caption).toMatch(/before the lock .* are not shown/);
});

test('locked samples on both sides of a leap from 1970 all stay in view, and the first screen has the worst', async () => {
  const section = await sectionOf(400, (i) => [i < 200 ? 20 + i : NOW_S + i, i === 300 ? 900 : (i % 5) - 2]);
  expect(histories(section).map(({ x: { range } }) => Math.round(range[1] - range[0]))).toEqual([199, 199]);
  expect(section.front.picture().title).toBe('Own offset over time, after a long gap');
  expect(section.front.worst.table[1]).toEqual(['ptp4l own offset', '1750000280 s', '900.0 ns']);
});
