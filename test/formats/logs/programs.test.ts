import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { analyzeInput } from '../../../src/analyze/analyze.ts';
import { readTrace } from '../../../src/scenario/trace/read.ts';
import { analyzed, named } from '../../analyze/support.ts';

// The fixtures were written by chrony 4.3, NTPsec 1.2.2 and ptpd 2.3.1, over veth. The figures were worked out with awk.
const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const LIMIT = { limits: { te: 100 } };

test.each([
  ['chrony-tracking.txt', 'own offset', 44, -26.5059],
  ['chrony-measurements.txt', '192.0.2.3 own offset', 13, -2254.4615],
  ['chrony-measurements.txt', '192.0.2.3 path delay', 13, 12770.2308],
  ['chrony-statistics.txt', '192.0.2.3 own offset', 7, -158.3843],
  ['ntpd-loopstats.txt', 'own offset', 27, 11616.8889],
  ['ntpd-peerstats.txt', '198.51.100.1 own offset', 30, 12703.0333],
  ['ntpd-peerstats.txt', '198.51.100.1 path delay', 30, 51576.3],
  ['ptpd.csv', 'own offset', 35, -319.0286],
  ['ptpd.csv', 'path delay', 33, 1376.5455],
  ['ptpd-p2p.csv', 'own offset', 5, 142.4],
  ['ptpd-p2p.csv', 'path delay', 3, 320.0],
])('%s gives its %s', async (file, name, samples, meanNs) => {
  const { series } = await analyzeInput(fixture(file));
  expect(series.find((each) => each.name === name).statistics).toMatchObject({
    samples,
    meanNs: expect.closeTo(meanNs, 3),
  });
});

test('the rows that ptpd writes for delay answers repeat its offset, and are no samples of it', async () => {
  const [{ statistics }] = (await analyzeInput(fixture('ptpd.csv'))).series;
  expect(statistics.intervalS).toBeCloseTo(1, 4);
  expect(statistics.tdev[0].ns).toBeCloseTo(105.3, 1);
});

test("ptpd's columns may be put in another order", async () => {
  const lines = readFileSync(fixture('ptpd.csv'), 'utf8').trimEnd().split('\n');
  const reversed = lines.map((line) => Array.from({ length: 17 }, (_, i) => line.split(',')[16 - i] ?? '').join());
  const statisticsOf = async (rows) => (await analyzed(rows)).series.map(({ statistics }) => statistics);
  expect(await statisticsOf(reversed)).toEqual(await statisticsOf(lines));
});

test('a ptpd that lost its grandmaster meets no limit, unlike one that was shut down', async () => {
  const lines = readFileSync(fixture('ptpd.csv'), 'utf8').split('\n');
  const resultOf = async (rows) => (await analyzed(rows, { limits: { te: 1e4 } })).series[0].verdicts[0].result;
  expect(await resultOf(lines)).toBe('unknown');
  expect(
    await resultOf(lines.filter((line) => !/lstn_reset|dsbl/.test(line)).concat('2026-12-24 12:12:44.0, dsbl, ')),
  ).toBe('met');
});

test("a trace takes chrony's frequency from where it has a source, across its banners", () => {
  const { timesS, values } = readTrace(fixture('chrony-tracking.txt'), { type: 'frequency-trace' });
  expect([timesS.length, timesS.at(-1)]).toEqual([55, 56]);
  expect(values.reduce((sum, ppm) => sum + ppm) / 55).toBeCloseTo(-0.00845455, 7);
});

const sample = (ns) => `master offset ${ns} s2 freq -1000 path delay 500`;
const lines = (count, lineOf) => Array.from({ length: count }, (_, i) => lineOf(i));
const syslog = (i) => `Jan 10 ${new Date(1000 * i).toISOString().slice(11, 19)}`;

test.each(
  Object.entries({
    processes: (s, which) => `${syslog(s)} host ptp4l[80${which}]: [${100 + s}.${which}00]`,
    hosts: (s, which) => `${syslog(s)} host${which} ptp4l: [${100 + s + 5000 * which}.000]`,
    containers: (s, which) => `ptp4l-${which}  | ptp4l[${100 + s}.${which}00]:`,
  }),
)('two %s in one log give a series each', async (_, prefixOf) => {
  const analysis = await analyzed(lines(20, (i) => `${prefixOf(i >> 1, i % 2)} ${sample(i % 2 ? 10 : 500)}`));
  const found = named(analysis, /own offset/).map(({ statistics: { meanNs, intervalS } }) => [meanNs, intervalS]);
  expect(found).toEqual([
    [500, 1],
    [10, 1],
  ]);
});

test('a process that is restarted goes on in one series, and one that joins late is refused', async () => {
  const lineOf = (i, pid) => `${syslog(i)} host ptp4l[${pid}]: [${100 + i}.000] ${sample(10)}`;
  const restarted = await analyzed(lines(20, (i) => lineOf(i, i < 10 ? 800 : 900)));
  expect(named(restarted, /^ptp4l own offset/).map(({ statistics }) => statistics.samples)).toEqual([20]);
  const joined = lines(5010, (i) => lineOf(i, i === 5005 ? 900 : 800));
  await expect(analyzed(joined)).rejects.toThrow(/line 5007: two processes.*message_tag/);
});

test.each([
  ['SLAVE to LISTENING on ANNOUNCE_RECEIPT_TIMEOUT_EXPIRES', {}, 'unknown'],
  ['SLAVE to FAULTY on FAULT_DETECTED (FT_UNSPECIFIED)', {}, 'unknown'],
  ['SLAVE to LISTENING on ANNOUNCE_RECEIPT_TIMEOUT_EXPIRES', { toS: 29 }, 'met'],
  ['LISTENING to MASTER on ANNOUNCE_RECEIPT_TIMEOUT_EXPIRES', {}, 'met'],
])('a log that ends with %s, given %j, is %s', async (change, span, result) => {
  const log = [...lines(30, (i) => `ptp4l[${100 + i}.000]: ${sample(10)}`), `ptp4l[132.000]: port 1 (eth0): ${change}`];
  expect((await analyzed(log, { ...LIMIT, ...span })).series[0].verdicts[0].result).toBe(result);
});

test("ts2phc's holdover is judged", async () => {
  const log = lines(
    30,
    (i) => `ts2phc[${100 + i}.000]: /dev/ptp0 offset ${i < 25 ? '10 s2 freq -100' : '5000 s2 freq -100 holdover'}`,
  );
  expect((await analyzed(log, LIMIT)).series[0].verdicts[0].result).toBe('missed');
});
