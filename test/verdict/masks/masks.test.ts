import { expect, test } from 'vitest';
import { loadMask, maskNames } from '../../../src/analyze/masks.ts';
import { limitAtNs } from '../../../src/verdict/masks/mask.ts';
import { analyzed, expectWithin, fileOf, phaseRows } from '../../analyze/support.ts';

const maskOf = (...limits) => loadMask(fileOf(`limits: [${limits}]`, 'mine.yaml'));
const verdictOf = async (rows, mask) => (await analyzed(rows, { masks: [mask] })).series[0].verdicts[0];
const sinusoid = (amplitudeNs, hz) => (s) => amplitudeNs * Math.cos(2 * Math.PI * hz * s);

test.each([
  [2.9, 'met'],
  [3.1, 'missed'],
])('MTIE of a ramp of %s ns/s is %s against 100 ns + 2τ up to 100 s', async (slope, result) => {
  const mask = maskOf('{ measure: mtie, ranges: [{ from: 1s, to: 100s, limit: 100ns, plus: 2ns }] }');
  const verdict = await verdictOf(
    phaseRows(500, (s) => slope * s),
    mask,
  );
  expect(verdict).toMatchObject({
    result,
    limits: [{ worst: { tauS: 100, marginNs: expect.closeTo(300 - 100 * slope, 6) } }],
  });
});

test.each([
  [0.012, 'met'],
  [0.0125, 'missed'],
])('TDEV of a drift of %s ns/s² is Dτ²/√6, and so %s', async (drift, result) => {
  const mask = maskOf('{ measure: tdev, ranges: [{ to: 10s, limit: 1ns }, { to: 100s, plus: 0.5ns }] }');
  const verdict = await verdictOf(
    phaseRows(500, (s) => (drift * s * s) / 2),
    mask,
  );
  expect(verdict).toMatchObject({
    result,
    limits: [{ worst: { tauS: 100, valueNs: expect.closeTo((drift * 1e4) / Math.sqrt(6), 6) } }],
  });
});

test.each([0.01, 0.1, 0.5])('the filters of 0.1 Hz have a first-order gain at %s Hz', async (hz) => {
  const mask = maskOf(
    ...['lowPass', 'highPass'].map(
      (type) => `{ measure: tdev, ${type}: 0.1Hz, ranges: [{ from: 1s, to: 1.01s, limit: 1s }] }`,
    ),
    '{ measure: tdev, ranges: [{ from: 1s, to: 1.01s, limit: 1s }] }',
  );
  const { limits } = await verdictOf(phaseRows(16_000, sinusoid(100, hz), 1 / 16), mask);
  const [low, high, plain] = limits.map(({ worst }) => worst.valueNs);
  expectWithin(low / plain, 1 / Math.hypot(1, hz / 0.1), 0.003);
  expectWithin(high / plain, 1 / Math.hypot(1, 0.1 / hz), 0.003);
});

test('class C is met by 1 ns of slow wander, and missed by 6 ns', async () => {
  const results = async (amplitudeNs, name) =>
    (await verdictOf(phaseRows(3100, sinusoid(amplitudeNs, 0.001)), loadMask(name))).limits.map(({ result }) => result);
  expect(await results(1, 'g8273.2-c')).toEqual(['met', 'met', 'met', 'met', 'met']);
  expect(await results(6, 'g8273.2-c')).toEqual(['met', 'met', 'missed', 'missed', 'met']);
});

test('a mean is held to its limit over every stretch of its length', async () => {
  const verdict = await verdictOf(
    phaseRows(300, (s) => s - 150),
    maskOf('{ measure: mean, limit: 50ns, over: 100s }'),
  );
  expect(verdict).toMatchObject({ result: 'missed', limits: [{ worst: { valueNs: 100.5 } }] });
});

test('a step that the statistics leave out still misses a mask', async () => {
  const rows = phaseRows(200, (s) => (s < 100 ? 0 : 500));
  const [{ statistics, verdicts }] = (
    await analyzed(rows, { masks: [maskOf('{ measure: mtie, ranges: [{ limit: 100ns }] }')] })
  ).series;
  expect([statistics.mtie.at(-1).ns, verdicts[0].limits[0].worst.marginNs]).toEqual([0, -400]);
});

test.each([
  ['{ measure: mtie, ranges: [{ to: 1000s, limit: 1us }] }', /reaches only 99 s of its 1000 s/],
  ['{ measure: mtie, ranges: [{ from: 0.1s, limit: 1us }] }', /starts at 0.1 s, and the samples are 1 s apart/],
  ['{ measure: maxAbs, limit: 1us, over: 1000s }', /100 s of the 1000 s/],
  ['{ measure: maxAbs, limit: 1us, lowPass: 10Hz }', /samples at most 0.025 s apart/],
])('a record of 100 s cannot meet %s', async (limit, reason) => {
  const verdict = await verdictOf(
    phaseRows(100, () => 0),
    maskOf(limit),
  );
  expect(verdict).toMatchObject({ result: 'unknown', limits: [{ reason: expect.stringMatching(reason) }] });
});

test.each([
  ['{ measure: mtei, ranges: [] }', /mine\.yaml: limits\.0\.measure: .*Did you mean mtie/],
  ['{ measure: maxAbs, limit: 30 }', /limits\.0\.limit: expected a time with a unit/],
  ['{ measure: tdev, ranges: [{ to: 10s, limit: 1ns }, { from: 5s, limit: 1ns }] }', /ranges\.1: expected it to start/],
  ['{ measure: tdev, ranges: [{ to: 10s }] }', /above zero/],
])('the limit %s is refused', (limit, reason) => expect(() => maskOf(limit)).toThrow(reason));

test('every mask that ships says where its numbers come from', () => {
  expect(maskNames().map((name) => Boolean(loadMask(name).source))).toEqual(Array(6).fill(true));
});

// A sinusoid of 0.01 Hz passes the filter with a gain of 0.995, and its MTIE from 50 s on is twice its amplitude.
test.each([
  ['1050 ns with a swing of 20 ns', (s) => 1050 + sinusoid(20, 0.01)(s), ['met', 'met']],
  ['1090 ns with a swing of 20 ns', (s) => 1090 + sinusoid(20, 0.01)(s), ['missed', 'met']],
  ['a spike of 1150 ns on 1000 ns, which the filter takes down', (s) => (s === 500 ? 1150 : 1000), ['met', 'met']],
  ['a swing of 150 ns, against 277 ns + 1.1 × 45', sinusoid(150, 0.01), ['met', 'met']],
  ['a swing of 180 ns', sinusoid(180, 0.01), ['met', 'missed']],
  ['a ramp of 570 ns in 10,000 s', (s) => 0.057 * s, ['met', 'met']],
  ['a ramp of 590 ns in 10,000 s', (s) => 0.059 * s, ['met', 'missed']],
])('at point C of G.8271.1, %s', async (_, phaseNsAt, results) => {
  const { limits } = await verdictOf(phaseRows(10_050, phaseNsAt), loadMask('g8271.1-c'));
  expect(limits.map(({ result }) => result)).toEqual(results);
});

test("point C's MTIE is that of its table", () => {
  const [, mtie] = loadMask('g8271.1-c').limits;
  const limitsNs = [1.2, 1.3, 2, 100, 276, 10_000, 10_001].map((tauS) => limitAtNs(mtie, tauS));
  expect(limitsNs).toEqual([Number.NaN, 197.5, 250, 387, 580, 580, Number.NaN]);
});
