import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plotCsv } from '../../../src/views/plot/csv.ts';
import { frameOf } from '../../../src/views/plot/frame.ts';
import { labelOf } from '../../../src/views/plot/labels.ts';
import { STANDARD_VIEW, svgFile } from '../../../src/views/plot/plot.ts';
import { cursorAfter, readoutAt } from '../../../src/views/plot/readout.ts';
import { scaleOf } from '../../../src/views/plot/scale.ts';
import { timeAxis } from '../../../src/views/plot/time-axis.ts';
import { zoomBy } from '../../../src/views/plot/zoom.ts';
import { barPlot } from '../../../src/views/report/plots/bars.ts';

const specOf = (points, more = {}) => ({
  title: '',
  x: { label: 'time (s)' },
  y: { label: 'TE', unit: 'ns' },
  series: [{ label: 'a', points }],
  ...more,
});

test.each([
  [{}, [-130, 410], ['−200 ns', '−100 ns', '0', '100 ns', '200 ns', '300 ns', '400 ns', '500 ns']],
  [{ scale: 'log' }, [0.3, 0, 4000], ['100 ps', '1 ns', '10 ns', '100 ns', '1 µs', '10 µs']],
  [{ tight: true }, [4998, 5001], ['4.998 µs', '4.9985 µs', '4.999 µs', '4.9995 µs', '5 µs', '5.0005 µs', '5.001 µs']],
  [{ knee: 200 }, [50, 2e5], ['0', '100 ns', '1 µs', '10 µs', '100 µs']],
])('an axis with %j for %j has round ticks', (options, values, ticks) => {
  const axis = { unit: 'ns', ...options };
  expect(scaleOf(axis, values).ticks.map((tick) => labelOf(axis, tick))).toEqual(ticks);
});

test('values of any size lie inside the axis, and give a plot with no NaN', () => {
  const size = fc.tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -6, max: 24 }));
  const values = fc.array(size.map(([digits, power]) => digits * 10 ** power));
  const axes = fc.constantFrom({}, { tight: true }, { scale: 'log' }, { knee: 10 }, { knee: 10, tight: true });
  const check = (axis, ys) => {
    const y = { label: '', ...axis };
    const shown = ys.filter((value) => axis.scale !== 'log' || value > 0);
    for (const at of shown.map(scaleOf(y, ys).position)) expect(Math.abs(at - 0.5)).toBeLessThan(0.500001);
    expect(svgFile(specOf([...ys.entries()], { y }))).not.toMatch(/NaN|Infinity/);
  };
  fc.assert(fc.property(axes, values, check), { seed: 1, numRuns: 400 });
});

test('a few small errors among large ones keep their place on the axis', () => {
  const ys = [80, 7000, 8000, 9000];
  expect(scaleOf(timeAxis('', [...ys.entries()]), ys).ticks).toEqual([0, 100, 1000, 10_000]);
});

test('a limit that would flatten the data is named at the edge, and a near one is drawn', () => {
  const withLimit = (y) => svgFile(specOf([[0, 100]], { limits: [{ y, label: 'limit' }] }));
  expect(withLimit(400)).toMatch(/class="limit alarm"><path/);
  expect(withLimit(4000)).toMatch(/↑ limit/);
});

const BROKEN = [
  [0, 1],
  [10, 2],
  [50, null],
  [90, 3],
  [100, 4],
];

test('the cursor reads the nearest point of a line, and nothing in a gap', () => {
  const frame = frameOf(specOf(BROKEN), STANDARD_VIEW);
  const read = (x) => readoutAt(frame, frame.toX(x), frame.top).lines.map(({ text }) => text);
  expect(read(7)).toEqual(['time (s): 10', 'a: 2 ns']);
  expect(read(30)).toEqual(['time (s): 30']);
});

test('zooming out ends at the whole plot', () => {
  const at = (zoom) => frameOf(specOf(BROKEN), { ...STANDARD_VIEW, zoom });
  const closer = zoomBy(at(undefined), at(undefined).toX(50), 2);
  expect(closer.x).toEqual([expect.closeTo(25), expect.closeTo(75)]);
  expect(zoomBy(at(closer), at(closer).toX(50), 0.4)).toBeUndefined();
});

test("CSV holds the points in view, with gaps as empty cells and users' text as text", () => {
  const series = [{ label: '=1+1,"x"', points: BROKEN.map(([x, y]) => [x, y && -y]) }];
  const frame = frameOf(specOf([], { series }), { ...STANDARD_VIEW, zoom: { x: [5, 95] } });
  expect(parse(plotCsv(frame))).toEqual([
    ['series', 'time (s)', 'TE (ns)'],
    [`'=1+1,"x"`, '10', '-2'],
    [`'=1+1,"x"`, '50', ''],
    [`'=1+1,"x"`, '90', '-3'],
  ]);
});

const csvIn = (spec, zoom) => parse(plotCsv(frameOf(spec, { ...STANDARD_VIEW, zoom }))).slice(1);

test('CSV holds each bar and band with a part in view, and no point above or below the view', () => {
  const bars = barPlot(
    '',
    'TE',
    ['sd'],
    [
      ['long', 20],
      ['middle', 8],
      ['short', 2],
      ['negative', -9],
    ],
  );
  expect(csvIn({ ...bars, source: 'budget' }, { x: [5, 10] })).toEqual([
    ['sd', '8', 'middle', 'budget'],
    ['sd', '20', 'long', 'budget'],
  ]);
  const series = [
    {
      label: 'line',
      points: [
        [0, 1],
        [1, 5],
        [2, 9],
      ],
    },
    {
      label: 'band',
      style: 'band',
      points: [
        [0, 0, 10],
        [1, 0, 3],
      ],
    },
  ];
  expect(csvIn(specOf([], { series }), { x: [0, 2], y: [4, 6] })).toEqual([
    ['line', '1', '5', ''],
    ['band', '0', '0', '10'],
  ]);
});

test('the arrow keys walk along bars, and each has a readout', () => {
  const frame = frameOf(
    barPlot(
      '',
      'TE',
      ['sd'],
      [
        ['a', 3],
        ['b', 2],
      ],
    ),
    STANDARD_VIEW,
  );
  let cursor;
  const read = (key) => {
    cursor = cursorAfter(frame, cursor, { key });
    return readoutAt(frame, ...cursor)
      .lines.map(({ text }) => text)
      .join();
  };
  expect(['ArrowRight', 'ArrowDown', 'ArrowRight', 'ArrowUp'].map(read)).toEqual([
    'a,sd: 3 ns',
    'b,sd: 2 ns',
    'b,sd: 2 ns',
    'a,sd: 3 ns',
  ]);
});

test('a readout tells apart times that are 55 years from the start', () => {
  const frame = frameOf(
    specOf(
      [
        [1_750_000_045.125, 1],
        [1_750_000_050, 2],
      ],
      { x: { label: 't', tight: true } },
    ),
    STANDARD_VIEW,
  );
  expect(readoutAt(frame, frame.toX(1_750_000_045.125), frame.top).lines[0].text).toBe('t: 1750000045.125');
});
