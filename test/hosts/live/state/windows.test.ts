import fc from 'fast-check';
import { expect, test } from 'vitest';
import { History } from '../../../../src/hosts/live/state/history.ts';
import { PeakWindow, TeWindow } from '../../../../src/hosts/live/state/windows.ts';

/** Values at rising times, with pauses both shorter and longer than the windows. */
const timeline = fc
  .array(fc.tuple(fc.constantFrom(0.125, 0.125, 0.9, 7, 59, 61, 200), fc.integer({ min: -500, max: 500 })), {
    minLength: 1,
    maxLength: 200,
    size: 'max',
  })
  .map((steps) => {
    let timeS = 0;
    return steps.map(([stepS, value]) => {
      timeS += stepS;
      return { timeS, value };
    });
  });

test('the cTE window equals a direct computation over the last 60 whole seconds', () => {
  const property = fc.property(timeline, (points) => {
    const window = new TeWindow();
    for (const { timeS, value } of points) window.add(timeS * 1e9, value);
    const last = Math.floor(points.at(-1).timeS);
    const values = points.filter(({ timeS }) => Math.floor(timeS) > last - 60).map(({ value }) => value);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1));
    expect(window.meanNs).toBeCloseTo(mean, 6);
    expect([window.all.min, window.all.max]).toEqual([Math.min(...values), Math.max(...values)]);
    if (values.length > 1) expect(window.all.sd).toBeCloseTo(sd, 6);
    else expect(window.all.sd).toBeNaN();
  });
  fc.assert(property, { seed: 1 });
});

test('a cTE of a whole second leaves a deviation of 1 ns exact', () => {
  const window = new TeWindow();
  for (let index = 0; index < 400; index++) window.add(index * 125e6, 1e9 + (index % 2 ? 1 : -1));
  expect(window.meanNs).toBe(1e9);
  // Doubles near 10^9 are 1.2e-7 apart.
  expect(window.all.sd).toBeCloseTo(Math.sqrt(400 / 399), 6);
});

test.for([0, 1])('an outlier of a second at sample %i leaves no trace once it is out of the window', (outlier) => {
  const window = new TeWindow();
  for (let index = 0; index < 1040; index++) window.add(index * 125e6, index === outlier ? 1e9 : index % 2 ? 1 : -1);
  expect(window.meanNs).toBeCloseTo(0, 9);
  expect(window.all.sd).toBeCloseTo(Math.sqrt(480 / 479), 9);
});

test('a peak window equals a direct search, and is unknown when it is empty', () => {
  const windows = fc.integer({ min: 1, max: 60 });
  const property = fc.property(timeline, windows, fc.nat(70), (points, windowS, laterS) => {
    const peaks = new PeakWindow();
    for (const { timeS, value } of points) peaks.add(timeS, value);
    const nowS = points.at(-1).timeS + laterS;
    peaks.add(nowS, NaN);
    const values = points.filter(({ timeS }) => timeS >= Math.floor(nowS) - windowS).map(({ value }) => value);
    expect(peaks.max(nowS, windowS)).toBe(values.length > 0 ? Math.max(...values) : NaN);
  });
  fc.assert(property, { seed: 2 });
});

test('a history gives what is new since a cursor, and forgets the oldest rows', () => {
  const history = new History(2, 3);
  for (let row = 0; row < 5; row++) history.add([row, -row - 1]);
  expect(history.since(0).flat()).toEqual([2, -3, 3, -4, 4, -5]);
  expect(history.since(4)).toEqual([[4, -5]]);
  expect(history.since(history.count)).toEqual([]);
});
