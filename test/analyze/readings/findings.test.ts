import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { analyzeInput } from '../../../src/analyze/analyze.ts';
import { casePath, found } from '../../formats/logs/support.ts';
import { ptpemu } from '../../support/cli.ts';
import { analyzed, fileOf, stream, times } from '../support.ts';

const noise = (s, ns) => Math.round(ns * stream.normal(s, 3));
const said = (s, text) => `ptp4l[${(100 + s).toFixed(3)}]: ${text}`;
const sample = (s, { offset = noise(s, 9), state = 2, freq = 7000 + noise(s, 9), delay = 500 + noise(s, 2) } = {}) =>
  said(s, `master offset ${offset} s${state} freq ${freq} path delay ${delay}`);

/** A start with all that a sound one may have: two elections, 37 s to step away, and a delay that settles. */
const START = [
  said(-9, 'port 1: INITIALIZING to LISTENING on INIT_COMPLETE'),
  said(-3, 'selected local clock 020000.fffe.000002 as best master'),
  said(-2, 'selected best master clock 020000.fffe.000001'),
  said(-2, 'port 1: LISTENING to UNCALIBRATED on RS_SLAVE'),
  sample(0, { offset: -37e9 + 5, state: 0, freq: 500_000, delay: 9000 }),
  sample(1, { offset: -37e9 + 9000, state: 1, freq: 500_000, delay: 9000 }),
  sample(2, { offset: -4000, delay: -700 }),
  said(2, 'port 1: UNCALIBRATED to SLAVE on MASTER_CLOCK_SELECTED'),
];
const logWith = (linesAt) => [...START, ...times(97, (i) => linesAt(i + 3) || sample(i + 3)).flat()];
const at40 = (...texts) => logWith((s) => s === 40 && [sample(s), ...texts.map((text) => said(s + 0.5, text))]);
const from40 = (valuesAt, toS = 60) => logWith((s) => s >= 40 && s < toS && sample(s, valuesAt(s)));

test.each([
  ['nothing', at40('selected best master clock 020000.fffe.000001', 'port 2: FAULTY to FAULTY on FAULT_DETECTED'), []],
  ['a noisy delay', from40((s) => ({ delay: 50_000 + noise(s, 3000) }), 100).slice(45), []],
  ['a drift through 1 s', from40((s) => ({ offset: (s - 40) * 1e8 + 1e3 * s }), 55).slice(45, 60), []],
  ['a timeout', at40('timed out while polling for tx timestamp'), [['tx-timestamp-timeout', 1, 40.5]]],
  ['a fault', at40('port 2 (eth1): MASTER to FAULTY on FAULT_DETECTED (FT_UNSPECIFIED)'), [['port-faulty', 1, 40.5]]],
  ['a jump', at40('clockcheck: clock jumped forward or running faster than expected!'), [['clock-jump', 1, 40.5]]],
  ['a second servo', at40('clockcheck: clock frequency changed unexpectedly!'), [['clock-jump', 1, 40.5]]],
  ['a better clock', at40('selected best master clock 020000.fffe.000009'), [['grandmaster-change', 1, 40.5]]],
  ['a round limit', from40((s) => ({ offset: 1e7 - 1e4 * s, freq: 23_999_999 })), [['frequency-pinned', 1, 40]]],
  ['another limit', from40((s) => ({ offset: -1e7 + 1e4 * s, freq: -488_281 })), [['frequency-pinned', 1, 40]]],
  ['TAI for UTC', from40((s) => ({ offset: -37e9 + noise(s, 9) })), [['whole-seconds', 1, 40]]],
  ['a new route', from40(() => ({ delay: 900 })), [['delay-jump', 2, 40]]],
  [
    'a delay below zero',
    from40((s) => ({ delay: Math.max(-20, 500 - 30 * (s - 40)) }), 100),
    [['negative-delay', 1, 57]],
  ],
])('a ptp4l with %s', async (_, lines, expected) => {
  expect(found(await analyzed(lines))).toEqual(expected);
});

test.each([
  [[], []],
  [['port 1: new foreign master 020000.fffe.000009-1'], [['grandmaster-change', 1, 9]]],
])("an excerpt's first choice of grandmaster, after %j", async (before, expected) => {
  const texts = [...before, 'selected best master clock 020000.fffe.000009'];
  expect(found(await analyzed([...times(9, (s) => sample(s)), ...texts.map((text) => said(9, text))]))).toEqual(
    expected,
  );
});

test("ts2phc's holdover is one finding, however long it lasts", async () => {
  expect(found(await analyzeInput(casePath('holdover-lost.log')))).toEqual([['holdover', 1, 15]]);
});

test('a line that the journal has twice counts once', async () => {
  const twice = at40('timed out while polling for tx timestamp').flatMap((line) =>
    [line, line.replace(/^ptp4l(.*?\]):/, '$1')].map((text) => `a ptp4l[87]: ${text}`),
  );
  expect(found(await analyzed(twice))).toEqual([['tx-timestamp-timeout', 1, 40.5]]);
});

test("a grandmaster's ptp4l beside a sound phc2sys is no finding", async () => {
  const phc2sys = times(30, (s) => `phc2sys[${100 + s}.000]: eth0 sys offset ${noise(s, 9)} s2 freq +5 delay 900`);
  expect(found(await analyzed([said(0, 'port 1: LISTENING to MASTER'), ...phc2sys]))).toEqual([]);
  expect(found(await analyzed([said(0, 'port 1: INITIALIZING to LISTENING'), ...phc2sys]))).toEqual([
    ['no-measurement', 1, 0],
  ]);
});

test('ptpd has its faults, its masters and its limit', async () => {
  const row = (s) =>
    `2025-01-10 08:00:0${s}.2, ${s === 4 ? 'flt, ' : `slv, ab${s < 4 ? 1 : 2}/1, 0.000031, 0.00${9 - s}, 0.0, 0.0, ${s < 7 ? s : 500_000}, S`}`;
  expect(found(await analyzed(times(9, row)))).toEqual([
    ['port-faulty', 1, 4],
    ['grandmaster-change', 1, 5],
    ['frequency-pinned', 1, 7],
  ]);
});

test('a table shows whole seconds too', async () => {
  const rows = ['time_s,offset_ns', ...times(9, (s) => `${s},${37e9 + s}`)];
  expect(found(await analyzed(rows))).toEqual([['whole-seconds', 1, 0]]);
});

test('the sound logs of real daemons have none', async () => {
  const dir = fileURLToPath(new URL('../../formats/logs/fixtures/', import.meta.url));
  const analyses = await Promise.all(readdirSync(dir).map((name) => analyzeInput(dir + name)));
  expect(analyses.length).toBeGreaterThan(6);
  expect(analyses.flatMap(found)).toEqual([]);
});

test('the command prints findings first, and gives them in JSON and CSV', async () => {
  const path = fileOf(at40('timed out while polling for tx timestamp'));
  const [text, json, csv] = await Promise.all(
    [[], ['--json'], ['--csv']].map((flags) => ptpemu(['analyze', path, ...flags])),
  );
  expect(text.stdout.split('\n')[1]).toMatch(
    /^Found: transmit timestamp timed out, once, at 40\.5 s\..*tx_timestamp_timeout/,
  );
  expect(JSON.parse(json.stdout).files[0].findings).toEqual([
    { type: 'tx-timestamp-timeout', count: 1, firstS: 40.5, text: expect.stringMatching(/Usually/) },
  ]);
  expect(csv.stdout).toContain(',tx-timestamp-timeout,first,,40.5,s,');
});
