import { describe, expect, test } from 'vitest';
import { loadMask } from '../../src/analyze/masks.ts';
import { overallResult } from '../../src/analyze/output.ts';
import { verdictLines } from '../../src/analyze/rulings.ts';
import { analyzed, fileOf, phaseRows, times } from '../analyze/support.ts';

/** The result against 100 ns, and all that is printed with it. */
async function said(lines, options = {}) {
  const analysis = await analyzed(lines, { ...(!options.masks && { limits: { te: 100 } }), ...options });
  return `${overallResult([analysis])} | ${verdictLines(analysis).join(' ')}`;
}

const ptp4l = (s, ns, state = 2) => `ptp4l[${100 + s}.000]: master offset ${ns} s${state} freq -1000 path delay 500`;
const port = (s, change) => `ptp4l[${100 + s}.000]: port 1 (eth0): ${change}`;
const summary = (s, ns) => `ptp4l[${100 + s}.000]: rms 3 max ${ns} freq -5651 +/- 296 delay 234 +/- 0`;

describe('settling', () => {
  const slew = (s) => Math.max(10, 1e6 - 1e4 * s);
  const locking = (count, nsAt) => times(count, (s) => ptp4l(s, nsAt(s), Math.min(s, 2)));

  test('a ptp4l that says it is locked misses, and the --from that is named leaves the excess out', async () => {
    const log = times(1000, (s) => ptp4l(s, slew(s)));
    expect(await said(log)).toMatch(/^missed.*--from 100s leaves it out.*from 0 s to 999 s/);
    expect(await said(log, { settleS: 200 })).toMatch(/^missed/);
    expect(await said(log, { fromS: 100 })).toMatch(/^met.*from 100 s to 999 s/);
  });

  test.each([
    [1000, {}, 62],
    [43, {}, 22],
    [1000, { toS: 42 }, 22],
    [1000, { settleS: 0 }, 2],
    [1000, { settleS: 200 }, 202],
    [1000, { fromS: 10 }, 10],
    [1000, { fromS: 0 }, 2],
    [1000, { fromS: 10, settleS: 30 }, 32],
  ])('%i s that lock at 2 s, given %j, are judged from %i s', async (count, options, fromS) => {
    const offUntil = (untilS) => locking(count, (s) => (s < untilS ? 5000 : 10));
    expect(await said(offUntil(fromS), options)).toMatch(new RegExp(`^met.*locked at 2 s.*from ${fromS} s`));
    expect(await said(offUntil(fromS + 1), options)).toMatch(/^missed/);
  });

  test('settling that outlasts the log leaves nothing to meet', async () => {
    expect(
      await said(
        locking(50, () => 10),
        { settleS: 100 },
      ),
    ).toMatch(/^unknown/);
  });

  test("summaries show their lock by a port's state, unless it had a grandmaster before", async () => {
    const summaries = times(200, (s) => summary(s + 5, s < 10 ? 5000 : 10));
    const found = port(4, 'UNCALIBRATED to SLAVE on MASTER_CLOCK_SELECTED');
    expect(await said([found, ...summaries])).toMatch(/^met.*from 60 s/);
    expect(await said(summaries)).toMatch(/^missed/);
    expect(await said([port(0, 'SLAVE to LISTENING'), found, ...summaries])).toMatch(/^missed/);
  });

  test('a source settles once, though it goes from samples to summaries', async () => {
    const logOf = (untilS) => [
      ...locking(5, () => 5000),
      ...times(200, (s) => summary(s + 5, s + 5 < untilS ? 5000 : 10)),
    ];
    expect(await said(logOf(62))).toMatch(/^met.*largest own offset from 62 s/);
    expect(await said(logOf(63))).toMatch(/^missed/);
  });
});

describe('what is not understood', () => {
  const timed = (cell, part = ',') => [`time_s${part}TE_ns`, ...times(20, (s) => `${s}${part}${s === 10 ? cell : 3}`)];
  const bare = (cell) => ['TE (ns)', ...times(20, (s) => (s === 10 ? cell : 3))];

  test.each(['about 5000', 'ca. 5000', 'TE=5000', 'approx 5 us', 'about -5.0e3', '~5000'])(
    '%j is refused with its line',
    async (cell) => {
      for (const rows of [timed(cell), timed(cell, '\t'), timed(cell, ' ')])
        await expect(analyzed(rows)).rejects.toThrow(/line 12: expected a value/);
    },
  );

  test('in a bare column, where it may be a banner, such a line leaves a hole', async () => {
    for (const cell of ['about 5000', '~5000']) expect(await said(bare(cell))).toMatch(/^unknown.*line 12 may hold/);
  });

  test.each(['more than 5000', 'Error 12', 'OVLD', 'inf', '9.9E37'])('%j leaves a hole', async (cell) => {
    for (const rows of [timed(cell), bare(cell)])
      expect(await said(rows)).toMatch(/^unknown.*line 12 may hold a reading.*Mend or delete/);
    expect(await said(timed(cell), { fromS: 11 })).toMatch(/^met/);
  });

  test.each(['', 'NaN', '9.91E37', '#N/A'])('%j is a gap that the verdict names', async (cell) => {
    expect(await said(timed(cell))).toMatch(
      /^met.*from 0 s to 19 s, in 19 samples up to 1 s apart, but for 1 gap: from 9 s to 11 s\.$/,
    );
  });

  test('a lost delimiter, which moves another column into the place of the readings, leaves a hole', async () => {
    const ptpd = (s) =>
      `2025-01-10 08:00:0${s}.2, slv, abc2/1${s === 5 ? 'x' : ','} 0.00000031, 0.00000005, 0.0, 0.0, -161.5, S, 7`;
    const wide = [
      'time_s,Temp (C),Supply (V),TE (ns),RTT (us)',
      ...times(9, (s) => (s === 5 ? '5,253.3,5000,8' : `${s},25,3.3,1,8`)),
    ];
    for (const rows of [times(9, ptpd), wide]) expect(await said(rows)).toMatch(/^unknown.*line \d may hold/);
  });

  const locked = times(100, (s) => ptp4l(s, 10, Math.min(s, 2)));

  test.each([
    'ts2phc[180.010]: eth1 left holdover (offset       4200)',
    'ts2phc[180.020]: /dev/ptp1 offset       4997 ps',
    'ptp4l[180.500]: master offset 5x00 s2 freq -1000 path delay 500',
    'ptp4l[180.500]: master offset 5000 s2 fr',
  ])('the line %j leaves a hole, wherever it stands', async (line) => {
    for (const at of [0, 81])
      expect(await said(locked.toSpliced(at, 0, line))).toMatch(new RegExp(`^unknown.*line ${at + 1} may`));
  });

  test('other talk of offsets, and a last line that is still being written, leave none', async () => {
    const talk = ['ptp4l[180.5]: updating UTC offset to 37', 'chronyd[5]: offset 5000'];
    expect(await said(`${locked.toSpliced(81, 0, ...talk).join('\n')}\nptp4l[200.000]: master offset 1`)).toMatch(
      /^met/,
    );
  });

  test("answers that fail chrony's tests are no samples", async () => {
    const rows = times(
      9,
      (s) => `2026-12-24 08:13:2${s} 192.0.2.1 ? 0 111 101 0000 0 0 0.00 0.000e+00 0.000e+00 0.000e+00`,
    );
    expect(await said(rows)).toMatch(/^unknown.*no samples/);
  });

  test('the numbers of the ports of a ptp4l that never locks are not read as phase', async () => {
    const log = times(20, (s) => port(s, s % 2 ? 'MASTER to FAULTY' : 'FAULTY to MASTER'));
    expect(await said(log, { unit: 'ns', column: 'offset' })).toMatch(/^unknown.*no samples/);
  });
});

describe('assumptions', () => {
  const masksOf = (limit) => [loadMask(fileOf(`limits: [${limit}]`, 'mine.yaml'))];
  const untimed = ['TE (ns)', ...times(100, (i) => i % 5)];

  test.each([
    ['{ measure: mtie, ranges: [{ to: 10s, limit: 1us }] }', 'met'],
    ['{ measure: mtie, ranges: [{ to: 10s, limit: 1ns }] }', 'missed'],
    ['{ measure: tdev, ranges: [{ to: 10s, limit: 1us }] }', 'met'],
    ['{ measure: maxAbs, lowPass: 0.1Hz, limit: 1us }', 'met'],
    ['{ measure: mean, limit: 1us, over: 50s }', 'met'],
  ])('%s needs the times, and with them is %s', async (limit, result) => {
    const masks = masksOf(limit);
    const unitless = ['time,TE (ns)', ...times(100, (i) => `${i},${i % 5}`)];
    expect(await said(untimed, { masks })).toMatch(/^unknown.*1 s is only assumed\. Set --interval/);
    expect(await said(unitless, { masks })).toMatch(/^unknown.*Set --time-unit/);
    const confirmed = [
      said(untimed, { masks, intervalNs: 1e9 }),
      said(['# Tau: 1', ...untimed], { masks }),
      said(unitless, { masks, timeUnit: 's' }),
    ];
    for (const text of await Promise.all(confirmed)) expect(text.split(' ')[0]).toBe(result);
  });

  test('a limit needs the times only for a span, or for phase from frequency', async () => {
    expect(await said(untimed)).toMatch(/^met/);
    expect(await said(untimed, { fromS: 10 })).toMatch(/^unknown.*--interval/);
    expect(await said(['freq (ppb)', 0.1, 0.2, 0.1])).toMatch(/^unknown.*--interval/);
    // 20 readings of 2 ppb add up to 40 ns if they are 1 s apart, and to 400 ns if 10 s.
    const log = times(20, (i) => `master offset ${i % 5} s2 freq +2 path delay 500`);
    expect(await said(log)).toMatch(/^met/);
    expect(await said(log, { column: 'freq' })).toMatch(/^unknown.*--interval/);
    expect(await said(log, { column: 'freq', intervalNs: 1e9 })).toMatch(/^met/);
    expect(await said(log, { column: 'freq', intervalNs: 10e9 })).toMatch(/^missed/);
  });

  test("phase from a servo's frequency leaves its unlocked time out of the statistics, and is judged there", async () => {
    const isFree = (s) => s >= 80 && s < 120;
    const log = times(
      200,
      (s) => `master offset 5 s${isFree(s) ? 0 : 2} freq +${isFree(s) ? 50_000 : 0} path delay 500`,
    );
    expect(await said(log, { column: 'freq', intervalNs: 1e9 })).toMatch(/^missed.*statistics leave out.*judged too/);
  });

  test("a unit is confirmed by a flag, or by Stable32's header", async () => {
    const readings = times(20, () => '5e-9');
    expect(await said(readings)).toMatch(/^unknown.*seconds is only assumed\. Set --unit/);
    expect(await said(readings, { unit: 's' })).toMatch(/^met/);
    expect(await said(['Type: Phase', '# Header End', ...readings])).toMatch(/^met/);
  });

  const beside = (heading) => [`time_s,TE (ns),${heading}`, ...times(20, (s) => `${s},3,5000.5`)];

  test.each(['DUT', 'Slave 2', 'ch_b', 'Max', 'DUT (ms)'])(
    'the column %j beside a TE may be one too',
    async (heading) => {
      expect(await said(beside(heading))).toMatch(/^unknown.*cannot be judged: it may be an error of time.*--column/);
      expect(await said(beside(heading), { column: 2 })).toMatch(/^met/);
    },
  );

  test.each(['Temp', 'Supply (V)', 'Humidity (%)', 'RTT', 'TE limit', 'freq', 'delay (ns)'])(
    '%j is not',
    async (heading) => {
      expect(await said(beside(heading))).toMatch(/^met/);
    },
  );
});

test.each([
  ['one in ten missing', (s) => s % 10 !== 5, {}, /^met.*but for 100 gaps: from 4 s to 6 s, .* and 97 more/],
  ['half of them missing, in short runs', (s) => s % 16 < 8, {}, /^unknown.*too many of the samples/],
  [
    'a few strays in a long silence',
    (s) => s < 300 || s >= 600 || s % 50 === 0,
    {},
    /^unknown.*stop from 300 s to 350 s/,
  ],
  ['an end before --to', () => true, { toS: 2000 }, /^unknown.*stop after 999 s.*from 0 s to 2000 s/],
  ['an end just before --to', () => true, { toS: 1000 }, /^met.*1 gap: from 999 s to 1000 s/],
])('samples with %s', async (_, isThere, span, expected) => {
  expect(
    await said(
      phaseRows(1000, (s) => (isThere(s) ? 10 : undefined)),
      span,
    ),
  ).toMatch(expected);
});
