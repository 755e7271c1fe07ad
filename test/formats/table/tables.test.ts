import { expect, test } from 'vitest';
import { analyzed, expectWithin, phaseRows, stream, times } from '../../analyze/support.ts';
import { nistPhaseNs } from '../../stats/helpers.ts';

const phasesS = [...nistPhaseNs()].map((ns) => ns / 1e9);
const frequencies = phasesS.slice(1).map((s, i) => s - phasesS[i]);
const noiseNs = (i) => Math.round(20 * stream.uniform(i, 7) - 10);

test.each([
  ['a column of frequency', frequencies, { unit: 'fraction' }],
  ['a column of phase', phasesS, {}],
  ["Stable32's header", ['File: nbs.frq', 'Type: Freq', 'Tau: 1.000e+00', '# Header End', ...frequencies], {}],
  ['times and phase in ns', phaseRows(1001, (s) => phasesS[s] * 1e9), {}],
  [
    'MJD and frequency in ppm',
    ['MJD Freq(ppm)', ...frequencies.map((y, i) => `${(60_000 + i / 86_400).toFixed(10)} ${y * 1e6}`)],
    {},
  ],
])('NBS14 as %s gives its published values', async (_, lines, options) => {
  const [{ statistics }] = (await analyzed(lines, options)).series;
  const at = (curve) => [1, 10, 100].map((tauS) => curve.find((point) => point.tauS === tauS));
  expect(at(statistics.adev).map(({ value }) => value.toPrecision(7))).toEqual([
    '0.2922319',
    '0.09159953',
    '0.03241343',
  ]);
  expect(at(statistics.tdev).map(({ ns }) => (ns / 1e9).toPrecision(7))).toEqual([
    '0.1687202',
    '0.3563623',
    '1.253382',
  ]);
  expect(statistics.events).toEqual([]);
});

test('what a bare column cannot say is assumed aloud, or refused where the assumption is absurd', async () => {
  expect((await analyzed([1e-9, 2e-9, 4e-9])).notes.join()).toMatch(/1 s apart.*--interval.*phase in seconds.*--unit/);
  await expect(analyzed([12, -7, 30])).rejects.toThrow(/line 1: .*--unit/);
  await expect(analyzed([10_000_000.12, 10_000_000.13])).rejects.toThrow(/--unit/);
  await expect(analyzed('hops: 2\nseed: 1.5\n')).rejects.toThrow(/Tried/);
  await expect(analyzed(Buffer.from('PK\x03\x04\0\0'))).rejects.toThrow(
    /binary. Save a workbook as CSV, and unpack an archive/,
  );
  await expect(analyzed('Dear reader\n')).rejects.toThrow(/Tried a pcap.*ptp4l.*column of numbers/);
});

test("a counter's readings in Hz integrate to phase, and a missing one is a gap", async () => {
  const readings = times(100, (i) => (i === 50 ? 'NaN' : '10000000.1'));
  const { series, figures } = await analyzed(readings, { nominalFrequencyHz: 1e7, intervalNs: 2e9 });
  expectWithin(figures[0].mean, 0.01, 1e-9);
  // 10 ppb for 10 s.
  expectWithin(series[0].statistics.mtie.find(({ tauS }) => tauS === 10).ns, 100, 1e-5);
  expect(series[0].statistics.gaps).toBe(1);
});

test('a step and a gap are reported, and kept out of the statistics', async () => {
  const rows = phaseRows(600, (s, i) => (s >= 400 && s < 420 ? undefined : noiseNs(i) + (s >= 200 ? 5000 : 0)));
  const { series, notes } = await analyzed(rows);
  const { events, mtie, sdNs, samples } = series[0].statistics;
  expect(events).toEqual([
    { type: 'step', fromS: 200, toS: 200, stepNs: expect.closeTo(5000, -2) },
    { type: 'gap', fromS: 399, toS: 420 },
  ]);
  expect([samples, mtie.at(-1).ns, notes]).toEqual([580, 20, ['Skipped 20 rows with no reading.']]);
  expectWithin(sdNs, 20 / Math.sqrt(12), 0.4);
  expect((await analyzed(rows, { fromS: 100, toS: 149 })).series[0].statistics).toMatchObject({
    samples: 50,
    events: [],
  });
});

test.each([
  ['a spike', (s, i) => noiseNs(i) + (s === 90 ? 5000 : 0)],
  ['a spike in the first sample', (s, i) => noiseNs(i) + (s === 0 ? 5000 : 0)],
  ['a sawtooth', (s) => 0.2 * (s % 40)],
  ['a drift', (s) => 3 * s * s],
  ['a slow sinusoid', (s) => 1e6 * Math.cos(s / 100)],
])('%s is no upset, and stays in the statistics', async (_, phaseNsAt) => {
  expect((await analyzed(phaseRows(400, phaseNsAt))).series[0].statistics).toMatchObject({ samples: 400, events: [] });
});

test('an interval that the record is too short for is left out, with a note', async () => {
  const [{ statistics }] = (await analyzed(phaseRows(100, noiseNs), { tausS: [1, 50, 1000] })).series;
  expect([statistics.mtie, statistics.tdev].map((curve) => curve.map(({ tauS }) => tauS))).toEqual([[1, 50], [1]]);
  expect(statistics.notes[0]).toMatch(/too short for MTIE from 1000 s and TDEV from 50 s/);
});

const servo = (offsetNs, state) => `master offset ${offsetNs} s${state} freq  -10000 path delay       500`;
const PULL_IN = [servo(9e8, 0), servo(9e8, 1), ...[-4000, 1500, 900, 300].map((ns) => servo(ns, 2))];
const LOG = ['port 1: LISTENING to UNCALIBRATED on RS_SLAVE', ...PULL_IN, ...times(100, (i) => servo(noiseNs(i), 2))];

test.each([
  ['a terminal', (text, s) => `ptp4l[${s}.250]: ${text}`],
  ['syslog', (text, s) => `Jan  9 08:00:00 host ptp4l: [${s}.250] ${text}`],
  [
    'journalctl, twice over',
    (text, s) =>
      `Jan 09 08:00:00 host ptp4l[87]: ptp4l[${s}.250]: ${text}\nJan 09 08:00:00 host ptp4l[87]: [${s}.250] ${text}`,
  ],
  ['journalctl -o short-monotonic', (text, s) => `[  ${s}.251234] host ptp4l[87]: [${s}.250] ${text}`],
])("ptp4l's log from %s is judged from its lock, and not as TE", async (_, lineOf) => {
  const { series, figures } = await analyzed(
    LOG.map((text, i) => lineOf(text, 500 + i)),
    { limits: { te: 10 } },
  );
  expect(series.map(({ name, quantity }) => [name, quantity])).toEqual([
    ['ptp4l own offset', 'offset'],
    ['ptp4l path delay', 'delay'],
  ]);
  expect(series[0].statistics).toMatchObject({
    samples: 100,
    maxAbsNs: 10,
    events: [{ type: 'before-lock', fromS: 0, toS: 6 }],
  });
  expect([series[0].verdicts[0].result, series[1].statistics.meanNs, figures[0].mean]).toEqual(['met', 500, -10]);
});

test('a loss of lock is kept out of the statistics, but not out of the verdict', async () => {
  const lines = [...LOG, servo(70_000, 0), servo(70_000, 1), ...LOG.slice(-50)].map(
    (text, s) => `ptp4l[${s}.000]: ${text}`,
  );
  const [{ statistics, verdicts }] = (await analyzed(lines, { limits: { te: 1000 } })).series;
  expect([statistics.maxAbsNs, statistics.events[1]]).toEqual([10, { type: 'unlocked', fromS: 106, toS: 108 }]);
  expect(verdicts[0]).toMatchObject({ result: 'missed', limits: [{ worst: { marginNs: -69_000 } }] });
});

test.each([
  [
    'ptp4l and phc2sys together',
    (s, ns) => `ptp4l[${s}.1]: ${servo(7, 2)}\nphc2sys[${s}.0]: CLOCK_REALTIME phc offset ${ns} s2 freq +5 delay 900`,
    'phc2sys CLOCK_REALTIME own offset',
  ],
  [
    'summaries',
    (s, ns) => `ptp4l[${s}.1]: rms 3 max ${ns} freq -5651 +/- 296 delay 234 +/- 0`,
    'ptp4l largest own offset',
  ],
  [
    'chrony tracking',
    (s, ns) => `2025-01-10 08:00:0${s} 192.0.2.1 2 -3.541 0.075 ${ns / 10}.000e-08 N 2 2.940e-06`,
    'own offset',
  ],
  [
    'chrony measurements',
    (s, ns) => `2025-01-10 08:00:0${s} 192.0.2.1 N 2 111 111 1111 10 10 1.0 ${ns / 10}.000e-08 2.296e-01 1.5e-06`,
    '192.0.2.1 own offset',
  ],
  ['loopstats', (s, ns) => `60000 ${s}.000 0.0000000${ns} -30.0 0.000003 0.002 3`, 'own offset'],
  [
    'ptpd',
    (s, ns) =>
      `2025-01-10 08:00:0${s}.299886, slv, 3ce4b0fffec7abc2(unknown)/1, 0.000031000, 0.0000000${ns}, 0.0, 0.0, -161.5, S, 7`,
    'own offset',
  ],
])('a log of %s gives its offsets in ns', async (_, lineOf, name) => {
  const { series } = await analyzed([10, 20, 60].map((ns, s) => lineOf(s, ns)));
  expect(series.find((each) => each.name === name).statistics).toMatchObject({
    samples: 3,
    meanNs: expect.closeTo(30, 9),
    intervalS: 1,
  });
});

test.each([
  ['a gap of ten intervals', (i) => (i > 20 && i < 30 ? undefined : 10), {}, 'met'],
  ['a longer gap', (i) => (i > 20 && i < 80 ? undefined : 10), {}, 'unknown', 'the samples stop from 20 s to 80 s'],
  ['a gap outside the span', (i) => (i > 20 && i < 80 ? undefined : 10), { fromS: 80 }, 'met'],
  ['no readings to the end', (i) => (i > 20 ? undefined : 10), {}, 'unknown', 'the samples stop after 20 s'],
  ['a gap and an excess', (i) => (i > 20 && i < 80 ? undefined : 200), {}, 'missed'],
])('a limit on a record with %s', async (_, phaseNsAt, span, result, reason = undefined) => {
  const { series } = await analyzed(phaseRows(100, phaseNsAt), { limits: { te: 100 }, ...span });
  expect([series[0].verdicts[0].result, series[0].verdicts[0].reason]).toEqual([result, reason]);
});

test('a slower rate of samples is no outage', async () => {
  const rows = Array.from({ length: 40 }, (_, i) => `${i < 30 ? i : 30 + 16 * (i - 30)},10`);
  const { series } = await analyzed(['time_s,phase_ns', ...rows], { limits: { te: 100 } });
  expect(series[0].verdicts[0].result).toBe('met');
});

test.each([
  ['a gate time in the heading', ['t,phase ns (1 s)', '0,10', '2,20'], 2],
  ['an interval in a title', ['# Sample interval: 100 ms', '10e-9', '20e-9'], 0.1],
  ['interfaces in turn', ['t,interface,te_ns', '0,eth0,10', '1,eth1,500', '2,eth0,20', '3,eth1,500'], 2],
])('%s is understood', async (_, rows, intervalS) => {
  expect((await analyzed(rows)).series[0].statistics).toMatchObject({ meanNs: expect.closeTo(15, 9), intervalS });
});

test('a scale in the heading, or a wrong nominal frequency, is refused', async () => {
  await expect(analyzed(['t,TIE (0.1 ns)', '0,100', '1,110'])).rejects.toThrow(/line 2: .*--unit/);
  await expect(analyzed([5e6, 5e6], { nominalFrequencyHz: 1e7 })).rejects.toThrow(/line 1: .*--nominal-frequency/);
});
