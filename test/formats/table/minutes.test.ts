import { expect, test } from 'vitest';
import { analyzed, times } from '../../analyze/support.ts';

const minutesOf = (s) => new Date(1000 * s).toISOString().slice(14, 19);

test.each([
  ['with tenths', 'Time', (s) => `${minutesOf(s)}.0`, 10],
  ['named by the heading', 'Time (mm:ss)', minutesOf, 10],
  ['beside a date', 'Date,Time', (s) => `2025-01-20,${minutesOf(s)}.0`, 10],
  ['with the newest first', 'Time', (s) => `${minutesOf(20_000 - s)}.0`, 10],
  ['a quarter of an hour apart', 'Time', (s) => `${minutesOf(s)}.0`, 900],
])('minutes and seconds %s go on past each hour', async (_, heading, timeAt, stepS) => {
  const { series } = await analyzed([`${heading},TE (ns)`, ...times(800, (i) => `${timeAt(3000 + stepS * i)},1`)]);
  expect(series[0].statistics).toMatchObject({ samples: 800, toS: 799 * stepS, gaps: 0 });
});

test('a logger that starts again has not passed the hour', async () => {
  const rows = [2400, 2401, 2402, 0, 1].map((s) => `${minutesOf(s)}.0,1`);
  await expect(analyzed(['Time,TE (ns)', ...rows])).rejects.toThrow(/line 5: expected a time no earlier/);
});
