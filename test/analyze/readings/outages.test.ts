import { expect, test } from 'vitest';
import { overallResult } from '../../../src/analyze/output.ts';
import { analyzed, named, phaseRows, times } from '../support.ts';

/** For each series that is judged: "met", or why not. */
async function outcomes(lines, options = {}) {
  const { series } = await analyzed(lines, { limits: { te: 100 }, ...options });
  const outcomeOf = ({ result, reason, limits }) => reason ?? limits[0].reason ?? result;
  return series.flatMap(({ verdicts }) => verdicts.map(outcomeOf));
}

const NONE = 'there are no samples to judge';
const SAMPLE = 'master offset 10 s2 freq -1000 path delay 500';
const PHC = 'CLOCK_REALTIME phc offset 10 s2 freq +5 delay 900';
const ptp4l = (s, text = SAMPLE) => `ptp4l[${100 + s}.000]: ${text}`;
const phc2sys = (s, text = PHC) => `phc2sys[${100 + s}.000]: ${text}`;
const stamp = (s) => new Date(Date.UTC(2025, 0, 10, 8, 0, s)).toISOString();
const syslog = (s, host = 'a') => `Jan 10 ${stamp(s).slice(11, 19)} ${host}`;
/** The lines of each second in turn. Those that are false are left out. */
const log = (count, linesAt) => times(count, linesAt).flat().filter(Boolean);

test.each([
  ['ptp4l stops', (s) => [s < 30 && ptp4l(s), phc2sys(s)], ['the samples stop after 29 s', 'met']],
  ['phc2sys stops', (s) => [ptp4l(s), s < 30 && phc2sys(s)], ['met', 'the samples stop after 29 s']],
  ['one stops ten intervals before the other', (s) => [s < 90 && ptp4l(s), phc2sys(s)], ['met', 'met']],
  ['phc2sys starts later', (s) => [ptp4l(s), s > 50 && phc2sys(s)], ['met', 'met']],
  [
    'one sample parts two silences',
    (s) => [(s < 20 || s === 50 || s >= 80) && ptp4l(s), phc2sys(s)],
    ['the samples stop from 19 s to 50 s', 'met'],
  ],
  ['only one sample comes', (s) => [s < 1 && ptp4l(s), phc2sys(s)], ['the samples stop after 0 s', 'met']],
  [
    'ptp4l is faulty from the start',
    (s) => [phc2sys(s), s === 5 && ptp4l(s, 'port 1: SLAVE to FAULTY on FAULT_DETECTED')],
    ['met', NONE],
  ],
  [
    'ptp4l is faulty at first',
    (s) => [phc2sys(s), s === 5 && ptp4l(s, 'port 1: SLAVE to FAULTY on FAULT_DETECTED'), s >= 60 && ptp4l(s)],
    ['met', 'there are no samples before 60 s'],
  ],
  ['ptp4l is the grandmaster', (s) => [phc2sys(s), s === 5 && ptp4l(s, 'port 1: LISTENING to MASTER')], ['met']],
  ['one summary is due', (s) => [phc2sys(s), s === 64 && ptp4l(s, 'rms 3 max 9 freq -5651 +/- 296')], ['met', 'met']],
  [
    'summaries take over',
    (s) => [s < 4 && ptp4l(s), s % 32 === 31 && ptp4l(s, 'rms 3 max 9 freq -5651 +/- 296')],
    ['met', 'met'],
  ],
  [
    'summaries come after a silence',
    (s) => [s < 4 && ptp4l(s), s > 60 && ptp4l(s, 'rms 3 max 9 freq -5651 +/- 296')],
    ['the samples stop after 3 s', 'met'],
  ],
])('a log in which %s', async (_, linesAt, expected) => {
  expect(await outcomes(log(100, linesAt))).toEqual(expected);
});

test.each([
  [['1: LISTENING to UNCALIBRATED'], ['met', NONE]],
  [
    ['1: INITIALIZING to LISTENING', '0: INITIALIZING to LISTENING'],
    ['met', NONE],
  ],
  [
    ['1: LISTENING to MASTER', '1: MASTER to FAULTY'],
    ['met', NONE],
  ],
  [
    ['1: LISTENING to UNCALIBRATED', '2: LISTENING to MASTER'],
    ['met', NONE],
  ],
  [
    ['1: LISTENING to UNCALIBRATED', '1: UNCALIBRATED to SLAVE'],
    ['met', NONE],
  ],
  [['1: LISTENING to MASTER', '2: LISTENING to FAULTY'], ['met']],
])('beside phc2sys, a ptp4l that logs only %j', async (changes, expected) => {
  const lines = [...changes.map((change) => ptp4l(0, `port ${change}`)), ...log(30, (s) => phc2sys(s))];
  expect(await outcomes(lines)).toEqual(expected);
});

test.each([
  [['1: SLAVE to UNCALIBRATED'], 'the samples stop after 29 s'],
  [['1: SLAVE to UNCALIBRATED', '1: UNCALIBRATED to SLAVE'], 'met'],
  [['2: MASTER to FAULTY'], 'met'],
])('a ptp4l whose samples are followed by %j', async (changes, outcome) => {
  const lines = [...log(30, (s) => ptp4l(s)), ...changes.map((change) => ptp4l(30, `port ${change}`))];
  expect(await outcomes(lines)).toEqual([outcome]);
});

const FORMS = Object.entries({
  'a terminal': ptp4l,
  syslog: (s, text) => `${syslog(s)} ptp4l: [${100 + s}.000] ${text}`,
  'the journal': (s, text) => `${syslog(s)} ptp4l[${s < 40 ? 87 : 95}]: ${ptp4l(s, text)}`,
  'the journal with no uptime': (s, text) => `${syslog(s)} ptp4l[87]: ${text}`,
  'journalctl -o cat': (s, text) => `[${100 + s}.000] ${text}`,
  'journalctl -o short-monotonic': (s, text) => `[  ${s}.251234] a ptp4l[87]: [${100 + s}.000] ${text}`,
  'journalctl -o json': (s, text) =>
    JSON.stringify({
      __REALTIME_TIMESTAMP: `${Date.parse(stamp(s))}000`,
      _HOSTNAME: 'a',
      SYSLOG_IDENTIFIER: 'ptp4l',
      MESSAGE: `[${100 + s}.000] ${text}`,
    }),
  "Docker's JSON log": (s, text) => JSON.stringify({ log: `${ptp4l(s, text)}\r\n`, stream: 'stdout', time: stamp(s) }),
});

test.each(FORMS)('in %s, errors in place of samples are an outage', async (_, lineOf) => {
  const lines = log(100, (s) => lineOf(s, s < 30 ? SAMPLE : 'port 1: received SYNC without timestamp'));
  expect(await outcomes(lines)).toEqual(['the samples stop after 29 s']);
  expect(await outcomes(lines, { toS: 35 })).toEqual(['met']);
  const [{ name, statistics }] = (await analyzed(lines)).series;
  expect([name, statistics.samples, statistics.meanNs, statistics.intervalS]).toEqual(['ptp4l own offset', 30, 10, 1]);
});

test('the lines of other programs say nothing, even where they name ptp4l', async () => {
  const others = (s) => [
    `${syslog(s)} kernel: [${100 + s}.123456] eth0: link up`,
    `${syslog(s)} systemd[1]: ptp4l.service: Deactivated successfully.`,
    `[${100 + s}.123456] a sudo[5]: COMMAND=/usr/sbin/ptp4l -m`,
  ];
  const lines = log(100, (s) => [s < 30 && `${syslog(s)} ptp4l[87]: [${100 + s}.000] ${SAMPLE}`, ...others(s)]);
  expect(await outcomes(lines)).toEqual(['met']);
});

test('errors after a reboot are an outage, though the uptime has gone back', async () => {
  const lineAt = (s) => `${syslog(s)} ptp4l: ${s < 30 ? `[${9000 + s}.000] ${SAMPLE}` : `[${s - 20}.000] link down`}`;
  expect(await outcomes(log(100, lineAt))).toEqual(['the samples stop after 29 s']);
});

test('hosts with different uptimes are held to the order of their lines', async () => {
  const lineOf = (s, host, bootS) => `${syslog(s, host)} ptp4l: [${bootS + s}.000] ${SAMPLE}`;
  const both = (aS, bS) => log(100, (s) => [s < aS && lineOf(s, 'a', 100), s < bS && lineOf(s, 'b', 5100)]);
  expect(await outcomes(both(100, 100))).toEqual(['met', 'met']);
  expect(await outcomes(both(30, 100))).toEqual(['the samples stop after 29 s', 'met']);
  expect(await outcomes(both(100, 30))).toEqual(['met', 'the samples stop after 5029 s']);
});

test.each([
  ['INITIALIZING to LISTENING', ['met', NONE]],
  ['LISTENING to UNCALIBRATED', ['met', NONE]],
  ['LISTENING to MASTER', ['met']],
])("beside one host's samples, another's ptp4l that logs only %s", async (change, expected) => {
  const samples = log(30, (s) => `${syslog(s)} ptp4l[87]: [${100 + s}.000] ${SAMPLE}`);
  expect(await outcomes([`${syslog(0, 'b')} ptp4l[87]: [7.000] port 1: ${change}`, ...samples])).toEqual(expected);
});

test('logs of the same time that are joined end to end have no outage', async () => {
  expect(await outcomes([...log(100, (s) => ptp4l(s)), ...log(100, (s) => phc2sys(s))])).toEqual(['met', 'met']);
  const batch = (name, lineOf, fromS) => log(50, (s) => `${name}  | ${lineOf(fromS + s)}`);
  const batches = [0, 50].flatMap((fromS) => [...batch('one', ptp4l, fromS), ...batch('two', phc2sys, fromS)]);
  expect(await outcomes(batches)).toEqual(['met', 'met']);
});

const devices = (bAt) => ['time_s,device,offset_ns', ...log(100, (s) => [`${s},A,10`, bAt(s)])];

test.each([
  ['stops', (s) => s < 30 && `${s},B,10`, 'the samples stop after 29 s'],
  ['starts late', (s) => s >= 30 && `${s},B,10`, 'there are no samples before 30 s'],
  ['never has a reading', (s) => `${s},B,NaN`, NONE],
  ['is read less often', (s) => s % 20 === 15 && `${s},B,10`, 'met'],
])('a device of a table that %s', async (_, bAt, outcome) => {
  expect(await outcomes(devices(bAt))).toEqual(['met', outcome]);
  expect(await outcomes(devices(bAt), { channel: 'B' })).toEqual([outcome]);
});

test('an event in the column of devices is no device', async () => {
  expect(await outcomes(devices((s) => s === 50 && `${s},door opened,`))).toEqual(['met']);
});

test.each([
  ['oldest', (rows) => rows],
  ['newest', (rows) => rows.toReversed()],
])('with the %s row first, empty rows at the start are an outage, and time counts from them', async (_, inOrder) => {
  const stamped = times(100, (s) => `${stamp(s)},${s < 60 ? 'NaN' : s}`);
  const rows = ['Time,TE (ns)', ...inOrder(stamped)];
  expect(await outcomes(rows)).toEqual(['there are no samples before 60 s']);
  expect(await outcomes(rows, { fromS: 55 })).toEqual(['met']);
  expect((await analyzed(rows, { fromS: 90 })).series[0].statistics).toMatchObject({ samples: 10, meanNs: 94.5 });
});

test('a span that starts within an outage holds the rest of it', async () => {
  const rows = phaseRows(100, (s) => (s > 20 && s < 80 ? undefined : 10));
  expect(await outcomes(rows, { fromS: 40 })).toEqual(['the samples stop from 20 s to 80 s']);
  expect(await outcomes(rows, { fromS: 20, toS: 70 })).toEqual(['the samples stop after 20 s']);
});

test('samples that share their stamps can have an outage too', async () => {
  const rows = (isThere) => ['Time,TE (ns)', ...log(100, (s) => isThere(s) && times(4, () => `${stamp(s)},10`))];
  expect(await outcomes(rows(() => true))).toEqual(['met']);
  expect(await outcomes(rows((s) => s < 30 || s > 60))).toEqual(['the samples stop from 29 s to 61 s']);
});

test('a chosen column with no reading cannot be judged', async () => {
  const rows = ['time_s,A TE (ns),B TE (ns)', ...times(20, (s) => `${s},10,NaN`)];
  expect(await outcomes(rows, { column: 3 })).toEqual([NONE]);
});

const chrony = (s, source, stratum, leap, offset) =>
  `${stamp(s).slice(0, 19).replace('T', ' ')} ${source} ${stratum} -12.345 0.012 ${offset} ${leap} 1 1.000e-09`;
const synchronized = (s) => chrony(s, 'PHC0', 1, 'N', '1.000e-08');
const unsynchronized = (s) => chrony(s, '0.0.0.0', 0, '?', '0.000e+00');

test.each([
  ['never has a source', () => false, NONE],
  ['ends with no source', (s) => s < 99, 'the samples stop after 98 s'],
  ['has no source for a while', (s) => s < 30 || s > 60, 'the samples stop from 29 s to 61 s'],
  ['takes long to find a source', (s) => s > 60, 'met'],
])('a chrony that %s', async (_, hasSource, outcome) => {
  expect(await outcomes(log(100, (s) => (hasSource(s) ? synchronized : unsynchronized)(s)))).toEqual([outcome]);
});

test("chrony's poll may grow and shrink with no gap, and a lost answer is still one", async () => {
  const pollsS = [2, 2, 2, ...[64, 64, 64, 128, 256, 128].flatMap((pollS) => times(8, () => pollS))];
  const lines = pollsS.map((_, i) => synchronized(pollsS.slice(0, i + 1).reduce((a, b) => a + b)));
  const statisticsOf = async (rows) => (await analyzed(rows)).series[0].statistics;
  expect(await statisticsOf(lines)).toMatchObject({ gaps: 0, missingSamples: 0 });
  expect(await statisticsOf(lines.toSpliced(38, 1))).toMatchObject({ gaps: 1, missingSamples: 1 });
});

test("chrony's zeros against its own clock are no samples", async () => {
  const lines = log(100, (s) => (s < 50 ? synchronized(s) : chrony(s, '127.127.1.1', 10, 'N', '0.000e+00')));
  const analysis = await analyzed(lines, { limits: { te: 100 } });
  expect(named(analysis, /offset/)[0].statistics).toMatchObject({ samples: 50, meanNs: expect.closeTo(10, 9) });
  expect(overallResult([analysis])).toBe('unknown');
});

test.each([
  ['never has a reading', () => 'NaN', NONE],
  ['begins below the first thousand rows', (s) => (s < 1500 ? '' : 7), 'there are no samples before 1500 s'],
])('a column that %s meets no limit', async (_, cellAt, reason) => {
  const rows = times(2000, (s) => `${s},5,${cellAt(s)}`);
  expect(await outcomes(['Time (s),TE A (ns),TE B (ns)', ...rows])).toEqual(['met', reason]);
});

test.each([
  ['one column', ['TE (ns)'], (_, cell) => cell],
  ['one column with no heading', [], (_, cell) => cell],
  ['two columns with no heading', [], (s, cell) => `${s} ${cell}`],
])('%s may begin with over a thousand rows of NaN', async (_, heading, rowOf) => {
  const rows = [...heading, ...times(1150, (s) => rowOf(s, s < 1100 ? 'NaN' : '7'))];
  expect(await outcomes(rows, { unit: 'ns', intervalNs: 1e9 })).toEqual(['there are no samples before 1100 s']);
  expect(await outcomes(rows, { unit: 'ns', intervalNs: 1e9, fromS: 1100 })).toEqual(['met']);
});
