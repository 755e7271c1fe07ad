import { describe, expect, test } from 'vitest';
import { findTable } from '../../../src/formats/table/layout.ts';
import { TextSource } from '../../../src/formats/text/text-source.ts';
import { readTrace } from '../../../src/scenario/trace/read.ts';
import { analyzed, fileOf, times } from '../../analyze/support.ts';

const traceOf = (lines, keys = {}) => readTrace(fileOf(lines), { type: 'temperature-trace', ...keys });
const two = (number) => String(number).padStart(2, '0');
const noise = (i) => ((7 * i) % 23) - 11;

describe('prose', () => {
  const LOGS = {
    pmc: (s) => [
      'sending: GET TIME_STATUS_NP',
      `\t020000.fffe.000001-0 seq ${s} RESPONSE MANAGEMENT TIME_STATUS_NP `,
      `\t\tmaster_offset              ${noise(s)}`,
      `\t\tingress_time               17465256${two(s)}000001234`,
      '\t\tcumulativeScaledRateOffset +0.000000000',
      '\t\tgmPresent                  true',
    ],
    Zephyr: (s) => [
      `[00:02:${two(s)}.140,000] <dbg> ptp_port: port_delay_req_msg_transmit: Port 1 sends Delay_Req message`,
      `[00:02:${two(s)}.142,000] <dbg> ptp_clock: ptp_clock_delay: Delay ${1700 + s}ns`,
      `[00:02:${two(s)}.452,000] <dbg> ptp_clock: ptp_clock_synchronize: Offset ${noise(s)}ns`,
    ],
    sfptpd: (s) => [
      `2025-05-06 10:00:${two(s)}.100200 [ptp1:gm->phc0(eth2)], offset: ${noise(s)}.500, in-sync: 1, delay: 7497.000`,
      `2025-05-06 10:00:${two(s)}.200200 [servo0:phc0->system], offset: ${noise(s + 1)}.750, in-sync: 1`,
    ],
    'two kinds of line': (s) => [`10:00:${two(s)} servo offset ${noise(s)}`, `10:00:${two(s)} servo delay 500`],
    'a process and its keys': (s) => [`10:00:${two(s)} pid=812 offset=${noise(s)}`],
  };
  const tableIn = (lines, keys) => findTable(new TextSource(fileOf(lines)), { nameOf: String, ...keys });

  test.each(Object.entries(LOGS))('of %s is no table, whichever word is chosen', (_, linesAt) => {
    const lines = times(30, linesAt).flat();
    for (const column of [undefined, ...times(12, (i) => i + 1)])
      expect(tableIn(lines, { column, unit: 'ns' }), `column ${column}`).toBeUndefined();
  });

  test.each([
    (s) => `2025-01-10 08:00:${two(s)} INFO port 1 is up`,
    (s) => `2025-01-10 08:00:${two(s)},123 INFO offset ${noise(s)} ns`,
    (s) => `08:00:${two(s)} | 812 | offset is ${noise(s)} ns`,
    (s) => `08:00:${two(s)} 812 offset=${noise(s)}`,
  ])('is not read for its only number: %s', (lineAt) => {
    expect(tableIn(times(30, lineAt), { unit: 'ns' })).toBeUndefined();
  });
});

describe("in Stable32's files", () => {
  const HEADER = ['File: a.phd', 'Type: Phase', 'Tau: 1.000e+00', '# Header End'];
  const record = times(40, (i) => (i === 20 || i === 21 ? '0.000000000000000e+00' : 5e-7 + 1e-11 * noise(i)));

  test.each([
    ['a header', [...HEADER, ...record], 'a.txt'],
    ['the name .phd', record, 'a.phd'],
  ])('with %s, an exact 0 is a gap', async (_, lines, name) => {
    const [{ statistics }] = (await analyzed(lines, {}, name)).series;
    expect(statistics).toMatchObject({ samples: 38, toS: 39, events: [{ type: 'gap', fromS: 19, toS: 22 }] });
    // The noise goes up by 7 steps of 10 ps, or down by 16.
    expect(statistics.mtie[0].ns).toBeCloseTo(0.16, 6);
  });

  test('a frequency of 0 is a gap even at the start, and so is a run of zeros that ends a phase record', async () => {
    expect((await analyzed([0, 2e-9, 0, 4.1e-9], {}, 'a.frq')).figures).toMatchObject([{ count: 2 }]);
    expect((await analyzed([...HEADER, 5e-7, 5.1e-7, 0, 0])).series[0].valuesNs).toHaveLength(2);
  });
});

describe('a trace', () => {
  test.each([
    (day, time) => `03.${day}.24 ${time}`,
    (day, time) => `24.03.${day} ${time}`,
    (day, time) => `${day}.03.24 ${time}`,
    (day, time) => `03.${day}.2024 ${time}`,
  ])('with dotted dates keeps its pace over midnight: %s', (stampOf) => {
    const rows = times(
      17,
      (i) => `${stampOf(i < 8 ? '06' : '07', `${two((22 + (i >> 2)) % 24)}:${two(15 * (i % 4))}:00`)},20`,
    );
    expect(traceOf(['Date Time,Temp (C)', ...rows]).timesS).toEqual(times(17, (i) => 900 * i));
  });

  test('refuses a dotted date that does not exist, though it would with the year first', () => {
    expect(() => traceOf(['28.02.24 23:00,20', '28.02.24 23:30,20', '31.02.24 00:00,20'])).toThrow(/line 3/);
  });

  const dayOf = (i) => new Date(Date.UTC(2024, 0, 1 + i)).toISOString().slice(0, 10);

  test.each([
    ['a row a day', times(182, (i) => `${dayOf(i)} 00:00:00,${i}`), 101],
    ['the newest first', times(182, (i) => `${dayOf(181 - i)} 00:00:00,${181 - i}`), 101],
    ['a row a week', times(26, (i) => `${dayOf(7 * i)},${7 * i}`), 16],
  ])('of half a year, with %s, ends with model time', (_, rows, points) => {
    const { timesS, values, note } = traceOf(['Date Time,Temp (C)', ...rows]);
    expect([timesS.length, timesS.at(-1), values[0], values.at(-1)]).toEqual([points, 8_640_000, 0, 100]);
    expect(note).toMatch(/over 100 d.*The rest is left out/);
  });

  test('with no second reading in model time is refused', () => {
    expect(() => traceOf(['t,T', '0,20', '60000000,21'])).toThrow(/line 2: .*timeUnit/);
  });

  test.each([
    ['a remark after the time', ['time,note,T (F)', '08:00:00,door open,68', '08:01:00,,77']],
    [
      'a heading over the words of a date',
      ['Date Time T (F)', 'Jan 20 2025 8:00:00 AM 68', 'Jan 20 2025 8:01:00 AM 77'],
    ],
    ['a heading over numbers and their units', ['Time (min) Sensor_1', '0 68 F', '1 77 F']],
    ['decimal commas among spaces', ['minutes temp_F', '100 68,0', '101 77,0']],
    ['settings above rows with no heading', ['Operator,Kim', '', '2025-01-10,08:00:00,20', '2025-01-10,08:01:00,25']],
    ['units in the cells, and no heading', ['0,68 F', '60,77 F']],
    ['# over row numbers', ['# Date Time Temp (F)', '1 2025-01-20 8:00:00 AM 68', '2 2025-01-20 8:01:00 AM 77']],
    ['the reading before a day and seconds', ['Sensor F,MJD,seconds', '68,60000,86370', '77,60001,30']],
    ['a footer under the parts of a time', ['n,sec,nsec,temp', '1,0,5,20', '2,60,5,25', 'Average,22.5']],
    ['headings that differ only in case', ['t,T,RH', '0,20,40', '60,25,41'], { column: 'T' }],
  ])('with %s is 20 and 25 °C, a minute apart', (_, lines, keys = {}) => {
    expect(traceOf(lines, keys)).toMatchObject({ timesS: [0, 60], values: [20, 25] });
  });
});

test('a local time that skips an hour in the small hours gets a note', async () => {
  const rows = ['01:58', '01:59', '03:00', '03:01'].map((time) => `2025-03-30 ${time}:00,1`);
  expect((await analyzed(['time,TE (ns)', ...rows])).notes.join()).toMatch(/hour is missing at line 4.*--interval/);
});
