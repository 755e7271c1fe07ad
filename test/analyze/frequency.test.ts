import { expect, test } from 'vitest';
import { loadMask } from '../../src/analyze/masks.ts';
import { analyzed, expectWithin, fileOf, phaseRows, stream, times } from './support.ts';

const rowsAt = (timesS, ppbAt) => ['time_s,frequency_ppb', ...timesS.map((s, i) => `${s},${ppbAt(s, i)}`)];
/** 2,000 s of readings, of which one in a hundred is missing: 20 s in all. */
const lossy = (ppbAt) =>
  rowsAt(
    times(2000, (s) => s),
    (s) => (s % 100 === 50 ? 'NaN' : ppbAt(s)),
  );

async function judged(rows, limit, options = {}) {
  const masks = [loadMask(fileOf(`limits: [${limit}]`, 'mine.yaml'))];
  return (await analyzed(rows, { masks, ...options })).series[0].verdicts[0].limits[0];
}

test.each([
  ['{ measure: mtie, ranges: [{ limit: 1us }] }', 'missed', 2000],
  ['{ measure: mtie, ranges: [{ limit: 3us }] }', 'met', 2000],
  ['{ measure: peakToPeak, limit: 1us }', 'missed', 2000],
  ['{ measure: mean, limit: 1.6us, over: 1000s }', 'met', 1500.5],
])('1 ppb with readings missing, held to %s, is %s', async (limit, result, valueNs) => {
  const verdict = await judged(
    lossy(() => 1),
    limit,
  );
  expect(verdict.result).toBe(result);
  expectWithin(verdict.worst.valueNs, valueNs, 0.1);
});

test.each([
  ['slow down', [...times(1000, (s) => s), ...times(201, (i) => 1000 + 5 * i)], 2001],
  ['speed up for a while', [...times(2000, (s) => s), ...times(50, (i) => 2000 + i / 10), 2005], 2006],
  ['are 1.2 s apart, in whole seconds', times(1001, (i) => Math.floor((6 * i) / 5)), 1201],
])('readings of 2 ppb that %s gain 2 ns in every second', async (_, timesS, lengthS) => {
  const [{ statistics }] = (
    await analyzed(
      rowsAt(timesS, () => 2),
      { tausS: [600] },
    )
  ).series;
  expectWithin(statistics.peakToPeakNs, 2 * lengthS, 1e-6);
  expectWithin(statistics.mtie[0].ns, 1200, 1);
});

// One reading of 11 ppb makes the range 10 ppb, so each missing second is in doubt by 10 ns. The phase ends at 2,010 ns.
const spread = lossy((s) => (s === 0 ? 11 : 1));

test.each([
  ['{ measure: maxAbs, limit: 1800ns }', {}, 'missed'],
  ['{ measure: maxAbs, limit: 1820ns }', {}, 'unknown'],
  ['{ measure: maxAbs, limit: 2200ns }', {}, 'unknown'],
  ['{ measure: maxAbs, limit: 2220ns }', {}, 'met'],
  ['{ measure: maxAbs, limit: 2200ns }', { fromS: 1960 }, 'unknown'],
  ['{ measure: peakToPeak, limit: 41ns }', { fromS: 1960 }, 'met'],
  ['{ measure: mtie, ranges: [{ to: 20s, limit: 39ns }] }', {}, 'unknown'],
  ['{ measure: mtie, ranges: [{ to: 20s, limit: 41ns }] }', {}, 'met'],
  ['{ measure: mtie, ranges: [{ to: 20s, limit: 19ns }] }', {}, 'missed'],
])(
  'a verdict needs a margin beyond what missing readings could change: %s in %j is %s',
  async (limit, span, result) => {
    expect((await judged(spread, limit, span)).result).toBe(result);
  },
);

// The last 100 readings are 1.3 s apart, and gain 1,300 ns. At the mean interval they would gain 1,150 ns.
test.each([
  ['900ns', 'missed'],
  ['1250ns', 'unknown'],
  ['1350ns', 'met'],
])('readings that slow a little, held to %s, are %s', async (limit, result) => {
  const timesS = times(200, (i) => (i < 100 ? i : (13 * i - 300) / 10));
  const rows = rowsAt(timesS, (s) => (s < 100 ? 0 : 10));
  expect((await judged(rows, `{ measure: maxAbs, limit: ${limit} }`)).result).toBe(result);
});

test('the statistics say how far the gaps leave them in doubt', async () => {
  const [{ statistics }] = (await analyzed(spread, { fromS: 1000 })).series;
  expect(statistics.notes.at(-1)).toMatch(/phase is right to 200 ns, and MTIE to 100 ns/);
});

test('a bridged gap adds nothing to the Allan deviation of white phase noise', async () => {
  const rows = lossy((s) => stream.normal(s + 1) - stream.normal(s));
  const [{ statistics }] = (await analyzed(rows, { tausS: [30, 60] })).series;
  expect(statistics.adev.map(({ tauS }) => tauS)).toEqual([30]);
  expectWithin(statistics.adev[0].value * 30e9, Math.sqrt(3), 0.15);
});

test('a range of TDEV with no end is not met where gaps cut the curve short', async () => {
  const limit = '{ measure: tdev, ranges: [{ limit: 1us }] }';
  const phases = (everyS) => phaseRows(2000, (s) => (s % everyS === 50 ? undefined : 1));
  const cutShort = { result: 'unknown', reason: 'gaps leave it no value beyond 32 s' };
  expect(await judged(spread, limit)).toMatchObject(cutShort);
  expect(await judged(phases(100), limit)).toMatchObject(cutShort);
  expect((await judged(phases(1000), limit)).result).toBe('met');
});
