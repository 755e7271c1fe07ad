// What a reader cannot use is either known to be harmless, or keeps a limit from being met.
import { describe, expect, test } from 'vitest';
import { loadMask } from '../../src/analyze/masks.ts';
import { overallResult } from '../../src/analyze/output.ts';
import { verdictLines } from '../../src/analyze/rulings.ts';
import { announce, blocksOf, changed, pdelays, S, syncs } from '../analyze/capture/frames.ts';
import { analyzed, fileOf, times } from '../analyze/support.ts';

/** The result against 1 µs, and all that is printed with it. */
async function said(lines, options = { limits: { te: 1000 } }) {
  const analysis = await analyzed(lines, options);
  return `${overallResult([analysis])} | ${verdictLines(analysis).join(' ')}`;
}

const rows = (fromS, rest, count = 20) => times(count, (i) => `${fromS + i}${rest}`);
const HEAD = 'time_s,te_ns';
const bare = (...middle) => ['TE (ns)', ...times(20, () => 3), ...middle, ...times(20, () => 4)];

describe('a table', () => {
  test.each([
    ['a wider heading', [HEAD, ...rows(0, ',5000'), `${HEAD},temp_C`]],
    ['the same heading', [`${HEAD},temp_C`, ...rows(0, ',5000,'), `${HEAD},temp_C`]],
    ['an event', [`${HEAD},temp_C`, ...rows(0, ',5000,'), 'marker,sensor,connected']],
  ])('has its rows judged above %s', async (_, start) => {
    expect(await said([...start, ...rows(20, ',3,25', 40)])).toMatch(/^missed/);
  });

  test.each([
    ['rows above its only heading', [...rows(0, ',5000'), `${HEAD},temp_C`, ...rows(20, ',3,25', 40)], 1],
    [
      'columns that swap',
      [`${HEAD},delay_ns`, ...rows(0, ',3,5'), 'time_s,delay_ns,te_ns', ...rows(20, ',5,5000')],
      22,
    ],
    ['a new row of units', ['time,te', 's,ns', ...rows(0, ',3'), 'time,te', 's,us', ...rows(20, ',3')], 24],
    ['a new heading', [HEAD, ...rows(0, ',3'), 'Elapsed,DUT (us)', ...rows(20, ',3')], 22],
    ['a late column', ['time_s te_ns', ...rows(0, ' 3', 1100), 'time_s te_ns b_ns', ...rows(1100, ' 3 5000')], 1102],
    ['a unit after one reading', ['time_s te_ns', ...rows(0, ' 3'), '20 5 usec', ...rows(21, ' 3')], 22],
    ['a reading that is a cell too far', [HEAD, ...rows(0, ',3'), '20,,5000', ...rows(21, ',3')], 22],
    ['a quote around rows', [`${HEAD},note`, ...rows(0, ',3,'), '20,3,"a', '21,5000,', '22,3,b"'], 24],
    ['a footer beyond its readings', bare('max 5000'), 22],
    ['overloads at the start', ['TE (ns)', 'OVLD', ...bare().slice(1)], 2],
    ['a new heading in a comment', ['# time te_ns', ...rows(0, ' 3'), '# time offset', ...rows(20, ' 3')], 22],
    ['a new unit in one column', bare('TE (us)'), 22],
    ['one word for a reading', bare('OVF'), 22],
    ['a run of phrases for readings', bare('no echo', 'no echo'), 23],
  ])('with %s is unknown', async (_, lines, line) => {
    expect(await said(lines)).toMatch(new RegExp(`^unknown.*: line ${line} `));
  });

  test.each([[['OVF']], [['no echo', 'no echo']]])('of one column that starts with %j is unknown', async (words) => {
    const options = { limits: { te: 1000 }, unit: 'ns' };
    expect(await said(bare().toSpliced(1, 0, ...words), options)).toMatch(/^unknown.*line 2 may be a row/);
  });

  test.each(['+OVER', 'OVF', 'out of range', '1e999', '#####', '****', 'no signal', 'door opened'])(
    'with %j in place of a sample is unknown',
    async (cell) => {
      expect(await said([HEAD, ...rows(0, ',3'), `20,${cell}`, ...rows(21, ',3')])).toMatch(/^unknown.*line 22 may/);
    },
  );

  test.each([
    ['a note between two samples', [HEAD, ...rows(0, ',3'), '19.5,door opened', ...rows(20, ',3'), '39,done']],
    ['a note on a line of its own', [HEAD, ...rows(0, ',3'), 'paused', ...rows(22, ',3')]],
    ['a note beside a reading', ['time_s te_ns', ...rows(0, ' 3'), '20 3 door opened', 'time was set']],
    ['a comment that starts like its heading', ['# time te_ns', ...rows(0, ' 3'), '# time passes', ...rows(20, ' 3')]],
    ['its heading again', ['time,te', 's,ns', ...rows(0, ',3'), 'time,te', 's,ns', ...rows(20, ',3')]],
    ['a dated title', ['2025-01-10,Bench,4', `${HEAD},temp_C`, ...rows(0, ',3,25')]],
    ['its heading twice', ['TE (ns)', ...bare()]],
    ['statistics first', [HEAD, 'max,3', ...rows(0, ',3')]],
    ['a heading over its footer', [HEAD, ...rows(0, ',3'), 'Summary,te_ns', 'Max,3', 'Max temp,25']],
    ['a footer', [HEAD, ...rows(0, ',2.96'), 'Statistics', 'max,3.0', 'count,20', 'sum,59.2']],
    ['notes in one column', bare('door opened', 'TE (ns)', 'max 3', 'count 20')],
  ])('with %s is met', async (_, lines) => {
    expect(await said(lines)).toMatch(/^met/);
  });

  test.each([
    ['clock_source_offset', 5000, /^unknown.*may be an error of time/],
    ['TE unlimited (ns)', 5000, /^missed/],
    ['offset_source', 2, /^met/],
    ['Holdover DUT (ns)', 5000, /^unknown.*may be an error of time/],
    ['Ch2 interval (ns)', 5000, /^unknown.*may be an error of time/],
    ['Sync interval (ms)', 125, /^met/],
  ])('with %j at %i beside a TE', async (heading, value, expected) => {
    expect(await said([`${HEAD},${heading}`, ...rows(0, `,3,${value}`)])).toMatch(expected);
  });

  test.each([
    ['seq', (i) => 5 + 8 * i, /^met/],
    ['satellites', (i) => 8 + (i % 4), /^met/],
    ['hdop', () => 0.9, /^met/],
    ['clockClass', () => 248, /^met/],
    ['reading', (i) => 5000 + (i % 3), /^unknown/],
    ['drifting', (i) => 5000 + i, /^unknown/],
    ['late', (i) => (i < 1100 ? 2 : 200), /^unknown/],
    ['DUT', (i) => 5 + (i % 2) / 10, /^unknown/],
    ['signed', (i) => (i % 5) - 2, /^unknown/],
    ['fine', () => 0.000005, /^unknown/],
  ])('with %j, of no unit, beside a TE', async (heading, cellAt, expected) => {
    const lines = [`${HEAD},${heading}`, ...times(1200, (i) => `${i},3,${cellAt(i)}`)];
    expect(await said(lines, { limits: { te: 100 } })).toMatch(expected);
  });
});

test.each([
  [500, /^unknown.*not evenly spaced/],
  [5, /^met/],
])('a sample of %i ns that has no place on the grid of a mask still counts', async (ns, expected) => {
  const masks = [loadMask(fileOf('limits: [{ measure: mtie, ranges: [{ to: 10s, limit: 25ns }] }]', 'mine.yaml'))];
  expect(await said([HEAD, ...rows(0, ',0', 200), `199.1,${ns}`, ...rows(200, ',0')], { masks })).toMatch(expected);
});

describe('a log', () => {
  const SAMPLE = 'master offset 10 s2 freq -1000 path delay 500';
  const utc = (s) => new Date(Date.UTC(2025, 0, 10, 8, 0, s)).toISOString().slice(0, 19).replace('T', ' ');
  const logged = (fromS, aheadS, pid, state = 2) =>
    times(
      30,
      (i) => `${utc(fromS + i + aheadS)} a ptp4l[${pid}]: [${fromS + i}.000] ${SAMPLE.replace('s2', `s${state}`)}`,
    );

  test.each([
    ['a reboot after which the uptime is higher', logged(42, 86_400, 12), /^unknown.*stop from 29 s to 86432 s/],
    ['a sleep', logged(40, 18_000, 11), /^unknown.*line 31 is stamped 18000 s later/],
    ['a step from UTC to TAI', logged(40, 37, 11), /^met/],
  ])('with %s', async (_, rest, expected) => {
    expect(await said([...logged(10, 0, 11), ...rest])).toMatch(expected);
  });

  test('whose system clock is set before the lock is met', async () => {
    expect(await said([...logged(10, 0, 11, 0), ...logged(40, 1e7, 11)])).toMatch(/^met/);
  });

  test.each([
    'phc2sys[5.000]: Waiting for ptp4l...',
    'ts2phc[5.000]: source ts not valid',
    'ptp4l[5.000]: [b.cfg] port 1: UNCALIBRATED to SLAVE on MASTER_CLOCK_SELECTED',
    'ptp4l[5.000]: [b.cfg] port 1: received SYNC without timestamp',
  ])('claims the source of %j', async (line) => {
    expect(await said([line, ...times(30, (s) => `ptp4l[${5 + s}.000]: [a.cfg] ${SAMPLE}`)])).toMatch(
      /^unknown.*no samples/,
    );
  });

  const FAULT = 'port 1: LISTENING to FAULTY on FAULT_DETECTED';
  const GRANDMASTER = 'b ptp4l[7]: [20.500] port 1 (eth0): assuming the grand master role';

  test.each([
    [[`a ptp4l[12]: [20.500] ${FAULT}`], /^unknown.*ptp4l a\[12\] own offset.*no samples/],
    [['b ptp4l[11]: [20.500] timed out while polling for tx timestamp'], /^unknown.*ptp4l b own offset.*no samples/],
    [['a ptp4l[11]: [20.500] eth1 selected local clock 0a1122.fffe.334455 as best master'], /^unknown.*ptp4l eth1/],
    [[GRANDMASTER], /^met/],
    [[GRANDMASTER, 'b ptp4l[7]: [20.500] port 1 (eth0): master state recommended in slave only mode'], /^unknown/],
    [['-bash: phc2sys: command not found'], /^met/],
  ])('with %j among the samples', async (lines, expected) => {
    expect(await said(logged(10, 0, 11).toSpliced(11, 0, ...lines))).toMatch(expected);
  });

  test('of a process that fails, and is restarted twice, has one healthy source', async () => {
    const lines = [`a ptp4l[10]: [9.000] ${FAULT}`, ...logged(10, 0, 11), ...logged(40, 0, 12)];
    expect(await said(lines)).toMatch(/^met.*from 0 s to 59 s, in 60 samples/);
  });

  test.each([0, 1])('that leaves SLAVE after %i samples shows no first lock', async (samples) => {
    const lines = [
      ...logged(10, 0, 11, 0).map((line) => line.replace('offset 10', 'offset 9000')),
      ...logged(40, 0, 11),
    ];
    expect(await said(lines)).toMatch(/^met/);
    const fault = 'a ptp4l[11]: [10.000] port 1: SLAVE to UNCALIBRATED on SYNCHRONIZATION_FAULT';
    expect(await said(lines.toSpliced(samples, 0, fault))).toMatch(/^missed/);
  });

  test.each([
    ['3.000e+01', /^missed.*with the remaining correction/],
    ['-6.000e-07', /^missed/],
    ['6.000e-07', /^met/],
  ])('of chrony, 600 ns fast and with %s s left to correct', async (remaining, expected) => {
    const lines = times(30, (s) => `${utc(s)} 192.0.2.1 2 -3.500 0.020 6.000e-07 N 1 1.390e-06 ${remaining}`);
    expect(await said(lines)).toMatch(expected);
    expect((await analyzed(lines)).series[0].statistics.meanNs).toBeCloseTo(600, 6);
  });

  const peer = (s, rest) => `60000 ${s}.000 192.0.2.1 9614 ${rest} 0.000000060`;

  test.each([
    ["ntpd's local clock", (s) => peer(s, '0.000000000 0.000000000 0.000926'), /^unknown.*exactly 0/],
    ['ptpd with no delay', (s) => `${utc(s)}.2, slv, abc2/1, 0.0, 0.0, 0.0, 0.0, 10.0, S, 7`, /^unknown.*exactly 0/],
    [
      'a peer that is lost',
      (s) => peer(s, s < 9 ? '0.000000010 0.000001000 0.000926' : '0.000000000 0.000000000 15.937500000'),
      /^unknown.*stop after 8 s/,
    ],
  ])('of %s has zeros that are no measurement', async (_, lineOf, expected) => {
    expect(await said(times(30, lineOf))).toMatch(expected);
  });

  test.each([
    [1, /^met/],
    [3, /^unknown.*too many/],
    [20, /^unknown.*samples stop/],
  ])("with one in %i of chrony's answers good is held to its stated poll", async (every, expected) => {
    const lineOf = (i) =>
      `${utc(16 * i)} 192.0.2.1 N 2 111 ${i % every ? 101 : 111} 1111 4 4 1.0 1.000e-08 2.296e-07 1.5e-07`;
    expect(await said(times(121, lineOf))).toMatch(expected);
  });

  test('that starts in holdover has locked before', async () => {
    const lineOf = (s) => `ts2phc[${s}.000]: /dev/ptp0 offset ${s < 9 ? '5000 s2 freq -1 holdover' : '10 s2 freq -1'}`;
    expect(await said(times(30, lineOf))).toMatch(/^missed/);
  });
});

describe('a capture', () => {
  const announces = (count) => times(count, (i) => ({ ...announce(3, 0, 0), ns: i * S + 1000 }));

  test.each([
    ['a port that only announces', [syncs(), announces(10)], /^unknown.*announces, and never sends a Sync/],
    ['a port that loses an election', [syncs(), announces(2)], /^met/],
    ['a gPTP clock with no Syncs', [syncs({ clock: 3 }), pdelays({ majorSdoId: 1 })], /^unknown.*no Sync passes/],
    ['a gPTP clock with Syncs', [syncs(), pdelays({ majorSdoId: 1 })], /^met/],
  ])('with %s', async (_, frames, expected) => {
    expect(await said(Buffer.concat(blocksOf(frames)))).toMatch(expected);
  });

  test('that opens with other traffic says where its times start', async () => {
    const blocks = blocksOf([changed(announces(1), { ns: -55 * S }), syncs()]);
    const other = blocks.at(-1 - syncs().length);
    other.fill(0, 28, other.length - 4);
    expect(await said(Buffer.concat(blocks))).toMatch(/^met.*from 0 s .*first PTP message, which follows 55 s/);
  });

  test('whose last record has swallowed the rest is unknown', async () => {
    const blocks = blocksOf([syncs()]);
    const rest = Buffer.concat(blocks.splice(-80));
    rest.writeUInt32LE(rest.length, 4);
    rest.writeUInt32LE(rest.length - 32, 20);
    rest.writeUInt32LE(rest.length, rest.length - 4);
    expect(await said(Buffer.concat([...blocks, rest]))).toMatch(/^unknown.*frame 81 at 5 s is too long/);
  });
});

const journal = times(
  40,
  (i) => `May 01 00:01:${10 + i} h ptp4l[812]: [${100 + i}.000] master offset ${i % 5} s2 freq -12 path delay 500`,
);

test.each([
  ['ptp4l.service: Main process exited, code=killed, status=11/SEGV', /^unknown.*line 41 says that a program failed/],
  ["phc2sys@eth0.service: Failed with result 'exit-code'.", /^unknown.*line 41 says that a program failed/],
  ['ptp4l.service: Deactivated successfully.', /^met/],
])('a journal that ends with %j', async (text, expected) => {
  expect(await said([...journal, `May 01 00:01:50 h systemd[1]: ${text}`])).toMatch(expected);
});

test.each([
  ['true,SLAVE', /^met/],
  ['true,FAULTY', /^unknown.*line 22 has a state that is not known to be locked/],
  ['1,9', /^met/],
  ['true,MASTER', /^unknown.*line 22 has a state that is not known to be locked/],
  ['1,2', /^unknown.*line 22 has a state that is not known to be locked/],
  ['false,SLAVE', /^unknown.*line 22 has a state that is not known to be locked/],
])('a table of a stack whose state becomes %s', async (state, expected) => {
  const lines = ['time_s,offset_ns,gmPresent,portState', ...rows(0, ',3,true,SLAVE'), ...rows(20, `,7,${state}`)];
  expect(await said(lines)).toMatch(expected);
});

test.each([
  [1100, /^unknown/],
  [1300, /^met/],
])('over a thousand rows with no grandmaster, which end at 1200 s, from %i s', async (fromS, expected) => {
  const lines = ['time_s,offset_ns,portState', ...rows(0, ',3,LISTENING', 1200), ...rows(1200, ',3,SLAVE', 300)];
  expect(await said(lines, { limits: { te: 1000 }, fromS })).toMatch(expected);
});

test.each([
  ['state', 's2', 's0', /^unknown/],
  ['locked', 'true', 'false', /^unknown/],
  ['GPS Lock', 'Yes', 'No', /^unknown/],
  ['in_sync', '1', '0', /^unknown/],
  ['status', 'OK', 'NO SIGNAL', /^unknown/],
  ['state', 'LOCKED', 'LOCKED_HOLDOVER_ACQUIRED', /^met/],
  ['port1_state,port2_state', 'SLAVE,MASTER', 'MASTER,SLAVE', /^met/],
])('offsets beside %s, which goes from %s to %s', async (heading, before, after, expected) => {
  expect(await said([`time_s,offset_ns,${heading}`, ...rows(0, `,3,${before}`), ...rows(20, `,4,${after}`)])).toMatch(
    expected,
  );
});

test('a jump that ptp4l reports after its last offset leaves a hole', async () => {
  const jump =
    'May 01 00:01:49 h ptp4l[812]: [139.400] clockcheck: clock jumped backward or running slower than expected!';
  expect(await said([...journal, jump])).toMatch(/^unknown.*line 41 reports a fault of the clock/);
});
