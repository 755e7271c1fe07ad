import { expect, test } from 'vitest';
import { sweepAxis, sweepPlots } from '../../../../src/views/report/runs/sweep-plots.ts';

test.each([
  [['500us', '1ms', '10ms'], [5e5, 1e6, 1e7], { unit: 'ns', scale: 'linear' }],
  [['0', '100ppb', '2ppm'], [0, 0.1, 2], { unit: 'ppm', scale: 'linear' }],
  [['1', '10', '1e2'], [1, 10, 100], { unit: undefined, scale: 'log', whole: true }],
  [['0.5%', '2%'], [0.5, 2], { unit: '%', whole: false }],
  [['auto', '1ms'], [0, 1], { names: ['auto', '1ms'] }],
  [['none'], [0], { names: ['none'] }],
  [['1ms', '1ppm'], [0, 1], { names: ['1ms', '1ppm'] }],
  [['0.5', '2%'], [0, 1], { names: ['0.5', '2%'] }],
])('the values %j lie at %j', (texts, places, axis) => {
  expect(sweepAxis('key', texts)).toMatchObject({ places, axis });
});

test('of two swept keys, the one with more values is the axis, and the other gives the lines', () => {
  const points = ['a', 'b'].flatMap((mode, i) =>
    [4, 1, 2].map((hops) => ({ set: [`hops=${hops}`, `mode=${mode}`], hops: [{ maxAbsNs: hops + 10 * i }] })),
  );
  const [{ series }] = sweepPlots('', points, {});
  expect(series.map(({ label, points }) => `${label}: ${points.join(' ')}`)).toEqual([
    'mode=a: 1,1 2,2 4,4',
    'mode=b: 1,11 2,12 4,14',
  ]);
});
