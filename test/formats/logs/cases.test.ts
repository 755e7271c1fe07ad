// Logs that were once misread.
import { expect, test } from 'vitest';
import { analyzeInput } from '../../../src/analyze/analyze.ts';
import { overallResult } from '../../../src/analyze/output.ts';
import { readTrace } from '../../../src/scenario/trace/read.ts';
import { casePath, fileOf, found, means, times } from './support.ts';

const judged = (name) => analyzeInput(casePath(name), { limits: { te: 100 } });
const near = (ns, digits) => expect.closeTo(ns, digits);

test.each([
  ['never-locks.log', 'unknown', [['ptp4l own offset', 0, null]]],
  ['zeros.log', 'unknown', [['ptp4l own offset', 0, null]]],
  ['chrony-raw-rejected.log', 'unknown', [['192.0.2.1 own offset', 0, null]]],
  ['ts2phc-free.log', 'met', [['ts2phc /dev/ptp1 own offset', 20, 30.35]]],
  [
    'ts2phc-free-beside-phc2sys.log',
    'missed',
    [
      ['ts2phc /dev/ptp1 own offset', 60, near(5001, 0)],
      ['phc2sys CLOCK_REALTIME own offset', 60, near(1, 0)],
    ],
  ],
  [
    'ptp4l-two-tags.log',
    'missed',
    [
      ['ptp4l [dom:0] own offset', 60, near(-0.6, 1)],
      ['ptp4l [dom:1] own offset', 60, near(898.9, 1)],
    ],
  ],
  [
    'statistics-gps.log',
    'missed',
    [
      ['PPS own offset', 24, -0.21],
      ['GPS own offset', 12, near(149.3e6, -5)],
    ],
  ],
  ['refclocks.log', 'met', [['PPS own offset', 32, -3.75]]],
  ['ptpd-2.2.0.csv', 'missed', [['own offset', 20, -12.05]]],
])('%s is %s against 100 ns', async (name, result, expected) => {
  const analysis = await judged(name);
  expect([overallResult([analysis]), means(analysis)]).toEqual([result, expected]);
});

test.each([
  ['holdover-lost.log', 4200],
  ['ptpd-2.2.0.csv', 771],
])('%s misses by its offset of %i ns', async (name, ns) => {
  const [{ verdicts }] = (await judged(name)).series;
  expect(verdicts).toMatchObject([{ result: 'missed', limits: [{ worst: { valueNs: near(ns, 6) } }] }]);
});

test('a ptp4l that never locks says why', async () => {
  expect(found(await judged('never-locks.log'))).toEqual([
    ['no-measurement', 1, 0],
    ['tx-timestamp-timeout', 5, 7.91],
    ['port-faulty', 5, 7.911],
  ]);
});

test("ptpd's nanoseconds are padded to only six digits", async () => {
  const [{ statistics }] = (await judged('ptpd-unix-8hz.csv')).series;
  expect(statistics).toMatchObject({ samples: 60, intervalS: near(0.125, 6), gaps: 0 });
});

test("a counter's timestamps gain 2 ns a second", async () => {
  const [{ valuesNs, timesNs }] = (await judged('timestamps.txt')).series;
  expect([...timesNs]).toEqual(times(20, (s) => s * 1e9));
  expect([...valuesNs]).toEqual(times(20, (s) => near(123_456_789 + 2 * s, 5)));
});

test('the frequency of a phc2sys that runs free is no trace', () => {
  const log = times(9, (s) => `phc2sys[${s}.000]: CLOCK_REALTIME phc offset ${12_000 * s + 3} s0 freq +0 delay 500`);
  expect(() => readTrace(fileOf(log), { type: 'frequency-trace' })).toThrow(/every frequency is 0.*placeholder/);
});
