import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyzeInput } from '../../src/analyze/analyze.ts';
import { loadMask } from '../../src/analyze/masks.ts';
import { eventLines } from '../../src/analyze/text.ts';
import { statisticsOf } from '../../src/stats/statistics.ts';
import { expectWithin, fileOf, stream, times } from './support.ts';

const DAY_S = 86_400;
const offsetIn = async (name, options = {}) =>
  (await analyzeInput(join(import.meta.dirname, '../formats/logs/cases', name), options)).series[0];

/** Of `count` phases with up to 10 ns of noise, one a second but for a gap before the middle one. Time 0 is that sample's. */
function statisticsWith(phaseNsAt, { count = 2000, gapS = 0, seed = 0 } = {}) {
  const timesS = Float64Array.from({ length: count }, (_, i) => i - count / 2 - (i < count / 2 ? gapS : 0));
  const valuesNs = timesS.map((s, i) => phaseNsAt(s) + 20 * stream.uniform(i, seed) - 10);
  return statisticsOf(
    { name: 'phase', quantity: 'phase', timesNs: timesS.map((s) => s * 1e9), valuesNs },
    { tausS: [1] },
  );
}

const after = (nsAt) => (s) => (s < 0 ? 0 : nsAt(s));
const decay = after((s) => 1e5 * Math.exp(-s / 4));
const typesOf = ({ events }) => events.map(({ type }) => type);

test('two days of white noise have a gap between them, and no step', async () => {
  const { statistics } = await offsetIn('two-days.log');
  expect(statistics).toMatchObject({ samples: 60, events: [{ type: 'gap', fromS: 29, toS: 86_430 }] });
});

test('a slip of a second is an upset, and is left out whole', async () => {
  const series = await offsetIn('slip.log');
  expect(series.statistics).toMatchObject({ samples: 369, maxAbsNs: 1 });
  expect(eventLines(series)).toEqual(['Left out of ts2phc eth2 own offset: an upset from 200 s to 231 s.']);
});

test.each([
  ['{ measure: maxAbs, limit: 1us }', 1e9],
  ['{ measure: mtie, ranges: [{ to: 10s, limit: 1us }] }', 1.2e9],
  // Over the 398 second differences, in units of 0.1 s: 10, -11, -10, 12, 0, -0.7, -0.3 and -0.1, and then next to nothing.
  ['{ measure: tdev, ranges: [{ to: 1s, limit: 1us }] }', 1e8 * Math.sqrt(465.59 / 398 / 6)],
])('the upset is still judged by %s', async (limit, valueNs) => {
  const masks = [loadMask(fileOf([`limits: [${limit}]`], 'mask.yaml'))];
  const [{ result, limits }] = (await offsetIn('slip.log', { masks, fromS: 0 })).verdicts;
  expect(result).toBe('missed');
  expectWithin(limits[0].worst.valueNs, valueNs, valueNs / 1e4);
});

test.each([
  ['white noise', () => 0],
  ['a drift that the noise nearly hides', (s) => s],
  ['a steep drift', (s) => 1000 * s],
  ['a drift that is read in steps of 100 ns', (s) => 100 * Math.round(0.3 * s)],
])('%s has no step across a day, unless it is given one', (_, phaseNsAt) => {
  for (const seed of times(20, (i) => i)) {
    const options = { count: 60, gapS: DAY_S, seed };
    expect(typesOf(statisticsWith(phaseNsAt, options))).toEqual(['gap']);
    const [, step] = statisticsWith((s) => phaseNsAt(s) + after(() => 1e8)(s), options).events;
    expectWithin(step.stepNs, 1e8, 1e6);
  }
});

test.each([
  ['on a drifting phase', (s) => 1000 * s, 0],
  ['on a drifting phase, across a gap', (s) => 1000 * s, 100],
  ['with a pull-in', decay, 0],
  ['with an overshoot the other way', (s) => -decay(s), 0],
])('a step %s has the size by which the levels differ', (_, phaseNsAt, gapS) => {
  const { events } = statisticsWith((s) => phaseNsAt(s) + after(() => 5000)(s), { gapS });
  expect(events.at(-1)).toMatchObject({ type: 'step', fromS: 0, stepNs: expect.closeTo(5000, -2) });
});

test.each([
  ['a decay', decay],
  ['a swing that dies away', (s) => decay(s) * Math.cos(s / 3)],
  ['three wild samples', after((s) => (s < 3 ? 1e5 : 0))],
])('%s is one upset, and none of it is in the statistics', (_, phaseNsAt) => {
  const { events, maxAbsNs } = statisticsWith(phaseNsAt);
  expect(events).toEqual([{ type: 'upset', fromS: 0, toS: expect.any(Number) }]);
  expect(maxAbsNs).toBeLessThan(50);
});

test('a decay back to a drifting phase is no step', () => {
  expect(typesOf(statisticsWith((s) => 3 * s + decay(s)))).toEqual(['upset']);
});

test('a spike just before a step stays in the statistics', () => {
  const { events, samples } = statisticsWith((s) => (s === -4 ? -1e5 : after(() => 5000)(s)));
  expect([samples, events]).toMatchObject([2000, [{ type: 'step', fromS: 0, toS: 0 }]]);
});

test('a decay that the record ends in has no level after it, and is kept whole', () => {
  expect(statisticsWith((s) => decay(s - 990))).toMatchObject({ samples: 2000, events: [] });
});

test("a spike is left out with the servo's answer to it", async () => {
  const answerNs = [4000, -100, -1205, -1097, -729, -353, -202];
  const rows = times(200, (s) => `${s},${answerNs[s - 100] ?? Math.round(12 * stream.normal(s, 1))}`);
  const [{ statistics }] = (await analyzeInput(fileOf(['time_s,te_ns', ...rows]))).series;
  expect(statistics.events).toEqual([{ type: 'upset', fromS: 100, toS: 107 }]);
});
