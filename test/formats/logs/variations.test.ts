// Each program's lines, in each version that is in use, and as people pass them on.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { overallResult } from '../../../src/analyze/output.ts';
import { analyzed, means, named, times } from './support.ts';

const OFFSETS_NS = times(30, (s) => ((s * 7) % 23) - 11);
const utc = (s) => `2025-01-20 08:00:${String(s).padStart(2, '0')}`;
const fixed = (ns) => (ns / 1e9).toFixed(9);
const scientific = (ns) => (ns / 1e9).toExponential(3).replace(/e([-+])(\d)$/, 'e$10$2');
const padded = (ns) => String(ns).padStart(10);
const ID = '3ce4b0fffec7abc2(unknown)/1';

const LINUXPTP = {
  ptp4l: (s, ns) => `ptp4l[${s}.250]: master offset ${padded(ns)} s2 freq   -1000 path delay       500`,
  'phc2sys 1': (s, ns) => `phc2sys[${s}.250]: phc offset ${padded(ns)} s2 freq    +500 delay    900`,
  'phc2sys 1 from a PPS': (s, ns) => `phc2sys[${s}.250]: pps offset ${padded(ns)} s2 freq    +500`,
  'phc2sys 2 to 4': (s, ns) => `phc2sys[${s}.250]: eth0 sys offset ${padded(ns)} s3 freq    +500 delay    900`,
  'ts2phc 3': (s, ns) => `ts2phc[${s}.250]: eth1 master offset ${padded(ns)} s2 freq      -5`,
  'ts2phc 3, running free': (s, ns) => `ts2phc[${s}.250]: eth1 master offset ${padded(ns)}`,
  'ts2phc 4': (s, ns) => `ts2phc[${s}.250]: [ts2phc.0.config:6] /dev/ptp1 offset ${padded(ns)} s2 freq      -5`,
  'ts2phc 4, running free': (s, ns) => `ts2phc[${s}.250]: /dev/ptp1 offset ${padded(ns)}`,
};
const SPACED = {
  'chrony 2 tracking': (s, ns) => `${utc(s)} 192.0.2.1 2 -3.541 0.075 ${scientific(ns)} N 2 2.940e-06 0.000e+00`,
  'chrony 4 tracking': (s, ns) =>
    `${utc(s)} GPS 1 -3.541 0.075 ${scientific(ns)} N 1 2.940e-06 0.000e+00 1.000e-09 1.044e-05 1.500e-05`,
  'chrony 1 measurements': (s, ns) =>
    `${utc(s)} 192.0.2.1 N 2 1111 111 1111 0 0 1.00 ${scientific(ns)} 2.296e-05 1.500e-06 0.000e+00 0.000e+00`,
  'chrony 4 measurements': (s, ns) =>
    `${utc(s)} fd00::1 N 2 111 111 1111 0 0 1.00 ${scientific(ns)} 2.296e-05 1.500e-06 0.000e+00 0.000e+00 47505300 4B K K`,
  'chrony statistics': (s, ns) =>
    `${utc(s)} UTC 1.387e-07 ${scientific(ns)} 1.556e-07 -1.306e-07 1.143e-03 6.5e-05 3 0 3 0.00`,
  'chrony refclocks': (s, ns) => `${utc(s)}.000000 GPS 1 N 1 1.000000e-01 ${scientific(ns)} 1.000e-09`,
  'chrony refclocks, filtered': (s, ns) => `${utc(s)}.500000 PPS - N - - ${scientific(ns)} 1.000e-09`,
  loopstats: (s, ns) => `60000 ${s}.465 ${fixed(ns)} -30.125 0.000000119 0.002000 3`,
  peerstats: (s, ns) => `60000 ${s}.465 SHM(0) 961a ${fixed(ns)} 0.000000107 0.000000120 0.000000075`,
};
const PTPD = {
  'ptpd 2.1': (s, ns) => `${utc(s)}:299886, slv, ${ID}, 0.000031000, ${fixed(ns)}, 0.000031000, 0.000031000, -161`,
  'ptpd 2.2.0': (s, ns) => `${utc(s)}.299886, slv ${ID}, 0.000031000, ${fixed(ns)}, 0.000031000, 0.000031000, -161, S `,
  'ptpd 2.2.2': (s, ns) => `${utc(s)}.299886, slv, ${ID}, 0.000031000, ${fixed(ns)}, 0.000031, 0.000031, -161, 0, S`,
  'ptpd 2.3': (s, ns) =>
    `${utc(s)}.299886, slv, ${ID}, 0.000031000, ${fixed(ns)}, 0.000031, 0.000031, -161.5, S, 00007`,
  'ptpd 2.3 with both stamps': (s, ns) =>
    `${utc(s)}.000299, slv, ${1737360000 + s}.299886, slv,${ID}, 0.000031, ${fixed(ns)}, 0.000031, 0.000031, -161.5, S`,
};

const each = (change) => (text) => text.replace(/^.+$/gm, change);
const commas = (text) => text.replace(/(?<=(^|[ ;\t])-?\d+)\.(?=\d+(e[-+]\d+)?($|[ ;\t]))/gm, ',');
const ANY = {
  'as written': (text) => text,
  'with CRLF and a mark': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'with no last line end': (text) => text.trimEnd(),
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  gzipped: (text) => gzipSync(text),
  'under a title in Windows-1252': (text) => Buffer.from(`Prüfstand 4, 20 °C\n\n${text}`, 'latin1'),
  'with empty rows': each('$&\n'),
  'indented, with trailing spaces': each('    $&  '),
  'in capitals': (text) => text.toUpperCase(),
  'in small letters': (text) => text.toLowerCase(),
  'from a web page': (text) =>
    text
      .replaceAll(' ', '\u00a0')
      .replaceAll('\u00a0-', '\u00a0−')
      .replace(/−(?=\u00a0)/g, '-'),
  'with day/month/year': (text) => text.replaceAll('2025-01-20', '20/01/2025'),
  'with a named month': (text) => text.replaceAll('2025-01-20', '20 Jan 2025'),
  'with ISO dates': (text) => text.replaceAll('2025-01-20 ', '2025-01-20T'),
};
const SPLIT = {
  'with tabs': (text) => text.replace(/ +/g, '\t'),
  'with commas': (text) => text.replace(/ +/g, ','),
  'with semicolons and decimal commas': (text) => commas(text.replace(/ +/g, ';')),
  'with decimal commas': commas,
};
const CSV = {
  'with tabs': (text) => text.replace(/, ?/g, '\t'),
  'with semicolons and decimal commas': (text) => commas(text.replace(/, ?/g, ';')),
  'with quotes': each((line) => `"${line.replace(/, ?/g, '","')}"`),
};

describe.each([
  ...Object.entries(LINUXPTP).map((each) => [
    ...each,
    {
      ...SPLIT,
      'in backticks': (text) => text.replace(/^.+$/gm, '`$&`'),
      'as one quoted cell': (text) => text.replace(/^.+$/gm, '"$&";;'),
    },
  ]),
  ...Object.entries(SPACED).map((each) => [...each, SPLIT]),
  ...Object.entries(PTPD).map((each) => [...each, CSV]),
])('%s', (_, lineOf, own) => {
  test.each(Object.entries({ ...ANY, ...own }))('%s', async (_, change) => {
    const text = OFFSETS_NS.map((ns, s) => `${lineOf(s, ns)}\n`).join('');
    const analysis = await analyzed(change(text), { limits: { te: 100 } });
    const [{ timesNs, valuesNs }, ...more] = named(analysis, /own offset/);
    expect([...valuesNs]).toEqual(OFFSETS_NS.map((ns) => expect.closeTo(ns, 6)));
    expect([...timesNs]).toEqual(OFFSETS_NS.map((_, s) => s * 1e9));
    expect([more, analysis.findings, overallResult([analysis])]).toEqual([[], [], 'met']);
  });
});

const logOf = (lineOf) => OFFSETS_NS.map((ns, s) => lineOf(s, ns));

test.each(Object.entries({ ...LINUXPTP, ...SPACED, ...PTPD }))(
  'a line of %s whose offset is not understood leaves a hole',
  async (_, lineOf) => {
    const garbled = lineOf(15, 5000).replace(/(5\.?)0(00)(?=e|\D|$)/, '$1?$2');
    const analysis = await analyzed(logOf(lineOf).with(15, garbled), { limits: { te: 100 } });
    expect(analysis.series[0].verdicts).toMatchObject([
      { result: 'unknown', reason: expect.stringMatching(/^line 16 /) },
    ]);
  },
);

test('a line of a ts2phc that steers, cut short after its offset, is no sample of one that runs free', async () => {
  const lines = logOf(LINUXPTP['ts2phc 3']).with(15, 'ts2phc[15.250]: eth1 master offset       5');
  expect(overallResult([await analyzed(lines, { limits: { te: 100 } })])).toBe('unknown');
});

test.each([
  ['ptp4l[5.000]: selected /dev/ptp0 as PTP clock', 'a linuxptp log'],
  ['Jan 10 08:00:00 host phc2sys[87]: [5.000] Waiting for ptp4l...', 'a linuxptp log'],
  ['   Date (UTC) Time     IP Address   St   Freq ppm   Skew ppm     Offset L Co', 'a chrony tracking log'],
  [
    '# Timestamp, State, Clock ID, One Way Delay, Offset From Master, Slave to Master, Master to Slave, Drift',
    'a ptpd',
  ],
])('%j alone is %s, which measured nothing', async (line, name) => {
  const analysis = await analyzed([line], { limits: { te: 100 } });
  expect(analysis).toMatchObject({
    description: expect.stringContaining(name),
    findings: [{ type: 'no-measurement' }],
  });
  expect(overallResult([analysis])).toBe('unknown');
});

test('a table that quotes ptp4l, or has a heading over rows like those of ntpd, is a table', async () => {
  const quoting = ['ptp4l[5.000]: selected /dev/ptp0 as PTP clock', 'time_s,te_ns', '0,1', '1,3'];
  expect(means(await analyzed(quoting))).toEqual([['te_ns', 2, 2]]);
  const headed = ['MJD sec a b te_ns c n', ...times(3, (s) => `60000 ${s}.5 0.1 0.2 ${s}.0 0.3 4`)];
  expect(means(await analyzed(headed))).toEqual([['te_ns', 3, 1]]);
});

test("a tag's log level is no part of a source's name", async () => {
  const lines = logOf(LINUXPTP.ptp4l).map((line) => line.replace('master', '[ptp4l.0.config:6] master'));
  const notice = 'ptp4l[0.000]: [ptp4l.0.config:5] port 1: UNCALIBRATED to SLAVE on MASTER_CLOCK_SELECTED';
  expect(means(await analyzed([notice, ...lines])).map(([name]) => name)).toEqual([
    'ptp4l [ptp4l.0.config] own offset',
  ]);
});

test('the flags choose a column, a source and an interval of a log', async () => {
  const raw = await analyzed(logOf(SPACED['chrony refclocks']), { column: 'raw offset' });
  expect(means(raw)).toEqual([['GPS Raw offset (s)', 30, 1e8]]);
  const both = [...logOf(LINUXPTP.ptp4l), ...logOf(LINUXPTP['phc2sys 1'])];
  const [only, ...more] = (await analyzed(both, { channel: 'phc2sys', column: 'offset', intervalNs: 2e9 })).series;
  expect([only.name, only.statistics.intervalS, more]).toEqual(['phc2sys own offset', 2, []]);
  await expect(analyzed(both, { channel: 'ts2phc' })).rejects.toThrow(/--channel to be "ptp4l" or "phc2sys"/);
  await expect(analyzed(both, { column: 2 })).rejects.toThrow(/--column to be "offset \(ns\)"/);
});

test("a priority in BusyBox's syslog is no host, and hosts that follow one another get a note", async () => {
  const from = (host) => logOf((s, ns) => `Jan 20 ${utc(s).slice(11)} ${host(s)} daemon.info ${LINUXPTP.ptp4l(s, ns)}`);
  const notice = 'Jan 20 08:00:00 a daemon.notice ptp4l[0.000]: port 1: UNCALIBRATED to SLAVE on MASTER_CLOCK_SELECTED';
  expect(await analyzed([notice, ...from(() => 'a')])).toMatchObject({ findings: [], series: { length: 2 } });
  expect((await analyzed(from((s) => (s < 9 ? 'a' : 'b')))).notes.join()).toMatch(/come from "a" and then "b"/);
});

test("chrony's tracking may be kept to one reference, and a frequency that is chosen is integrated", async () => {
  const tracking = logOf(SPACED['chrony 4 tracking']).map((line, s) => (s < 9 ? line.replace('GPS', 'PPS') : line));
  expect(means(await analyzed(tracking, { channel: 'GPS' }))).toMatchObject([
    ['GPS own offset', 21, expect.any(Number)],
  ]);
  const [{ name, valuesNs }] = (await analyzed(logOf(SPACED.loopstats), { column: 4 })).series;
  expect([name, valuesNs[10]]).toEqual(['phase from Frequency (ppm)', expect.closeTo(-301_250, 3)]);
});

test.each([
  ['phc2sys[30.250]: source clock not ready, waiting...', /stop after 29 s/],
  ['GM[1700000000]:[ts2phc.0.config] ens1f0 T-GM-STATUS s0', /line 31 says that the source of time is not locked/],
])('a phc2sys that ends with %j meets no limit', async (last, reason) => {
  const [{ verdicts }] = (await analyzed([...logOf(LINUXPTP['phc2sys 2 to 4']), last], { limits: { te: 100 } })).series;
  expect(verdicts).toMatchObject([{ result: 'unknown', reason: expect.stringMatching(reason) }]);
});

test('a reference clock with only filtered rows is read beside one with raw rows', async () => {
  const lines = [...logOf(SPACED['chrony refclocks']), ...logOf(SPACED['chrony refclocks, filtered'])];
  expect(means(await analyzed(lines)).map(([name, samples]) => `${name} ${samples}`)).toEqual([
    'GPS own offset 30',
    'PPS own offset 30',
  ]);
});

test('a time that goes back is refused with its line', async () => {
  const lines = logOf(SPACED.loopstats);
  await expect(analyzed([...lines, ...lines])).rejects.toThrow(/line 31: the time goes back by 29 s\. Split/);
});

describe("a counter's timestamps", () => {
  test('keep their picoseconds after a year, across a whole second and a missing pulse', async () => {
    const stamps = ['31536000.999999999998', '31536001.999999999999', '31536004.000000000001'];
    const [{ timesNs, valuesNs }] = (await analyzed(stamps.map((stamp) => `${stamp} chB`))).series;
    expect([...timesNs]).toEqual([0, 1e9, 3e9]);
    expect([...valuesNs]).toEqual([-0.002, -0.001, 0.001].map((ns) => expect.closeTo(ns, 6)));
  });

  test('of another counter, or at another rate, need their period', async () => {
    const stamps = times(20, (i) => (7 + i / 10 + 3e-9 * i).toFixed(9));
    await expect(analyzed(stamps.map((stamp) => `${stamp} chA`))).rejects.toThrow(/line 2: .*Set --timestamps/);
    const rows = ['timestamp,seq', ...stamps.map((stamp, i) => `${stamp},${i}`)];
    const [{ statistics }] = (await analyzed(rows, { timestampPeriodNs: 1e8 })).series;
    expect(statistics).toMatchObject({ samples: 20, intervalS: 0.1, maxNs: expect.closeTo(57, 5) });
  });

  test('need --column among other numbers with decimals', async () => {
    const lines = times(9, (i) => `source 0 - assert 170000000${i}.00000500${i}, sequence: ${i} - clear 0.000000000`);
    await expect(analyzed(lines)).rejects.toThrow(/give --timestamps/);
    expect(means(await analyzed(lines, { timestampPeriodNs: 1e9 }))).toEqual([['phase', 9, 5004]]);
    const both = lines.map((line) => line.replace('clear 0', 'clear 5'));
    await expect(analyzed(both, { timestampPeriodNs: 1e9 })).rejects.toThrow(/set --column/);
    expect(means(await analyzed(both, { timestampPeriodNs: 1e9, column: 5 }))).toEqual([['phase', 9, 5004]]);
  });

  test("are not a counter's periods", async () => {
    const periods = times(9, (i) => `1.00000000000${i} chA`);
    await expect(analyzed(periods, { timestampPeriodNs: 1e9 })).rejects.toThrow(/--timestamps/);
    expect((await analyzed(periods)).description).not.toMatch(/timestamps/);
  });
});
