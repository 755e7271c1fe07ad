import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { refusalOf, saved, utf16le } from '../support.ts';

function read(content, keys = {}, onNote = undefined) {
  const oscillator = { type: 'temperature-trace', file: 'oven.csv', ...keys };
  const files = {
    'top.yaml': 'extends: lab/base.yaml',
    'lab/base.yaml': JSON.stringify({ oscillator }),
    'lab/oven.csv': content,
  };
  return loadScenario(saved(files), {}, onNote).oscillator;
}

test.each(
  Object.entries({
    clean: 'time_s,temperature_c\n0,25\n90,-2.5\n1200,40\n',
    'no heading': '0,25\n90,-2.5\n1200,40',
    'a byte-order mark and CRLF': '\ufefft,T\r\n0,25\r\n90,-2.5\r\n1200,40\r\n',
    'UTF-16 with tabs': utf16le('\ufeffTime\tTemp (°C)\r\n0\t25\r\n90\t-2,5\r\n1200\t40\r\n'),
    'Windows-1252, semicolons and decimal commas': Buffer.from(
      'Zeit [s];Temp [°C]\n0;25,0\n90;-2,5\n1.200;40,0\n',
      'latin1',
    ),
    'quoted decimal commas': 't,T\n"0","25,0"\n"90","-2,5"\n"1200","40"\n',
    'a title, empty rows and an empty first column':
      'sep=;\nOven 3, run 2;;\n;;\n;t;T\n;0;25\n\n;90;-2.5\n;;\n;1200;40\n;;\n',
    'comments and spaces': '# oven\n# t T\n  0   25\n 90  -2.5\n# door open\n1200  40\n',
    'a row of units': 'Time,Temp\nmin,K\n0,298.15\n1.5,270.65\n20,313.15\n',
    'units in the headings': 'timeMs,Temp °F\n5000,77\n95000,27.5\n1205000,104\n',
    'an index and other columns': ',humidity,temperature,time\n0,40,25,0\n1,41,-2.5,90\n2,42,40,1200\n',
    'clock times': 'Time,T\n9:59:00,25\n10:00:30,-2.5\n10:19:00,40\n',
    'dates over midnight': 'Date;T\n29.02.2024 23:59;25\n01.03.2024 00:00:30;-2,5\n01.03.2024 00:19;40\n',
    'ISO times': 'time,T\n2024-03-01T10:00:00Z,25\n2024-03-01T11:01:30+01:00,-2.5\n2024-03-01T10:20:00Z,40\n',
    'a row number first': '0;2025-01-10 08:00:00;25\n1;2025-01-10 08:01:30;-2.5\n2;2025-01-10 08:20:00;40\n',
    'a row number before seconds': '1,0,25\n2,90,-2.5\n3,1200,40\n',
    'a channel before epoch seconds': '3 1736496000.25 25\n3 1736496090.25 -2.5\n3 1736497200.25 40\n',
    'a named channel first': 'A,10,25\nA,100,-2.5\nA,1210,40\n',
    'epoch milliseconds': 'timestamp,temp\n1736496000000,25\n1736496090000,-2.5\n1736497200000,40\n',
    'epoch nanoseconds': 'time,temp\n1736496000000000123,25\n1736496090000000123,-2.5\n1736497200000000123,40\n',
    'seconds and nanoseconds apart': 'sec,nsec,temp\n1736496000,5,25\n1736496090,5,-2.5\n1736497200,5,40\n',
    'a date and a time apart':
      'Date,Time,Temp (C)\n2025-01-10,23:59:00,25\n2025-01-11,00:00:30,-2.5\n2025-01-11,00:19:00,40\n',
    'the time before the date':
      'Temp,Time,Date\n25,23:59:00,31/01/2025\n-2.5,00:00:30,01/02/2025\n40,00:19:00,01/02/2025\n',
    'a day and seconds': '60000 86340 25\n60001 30 -2.5\n60001 1140 40\n',
    'a date and seconds': 'date,seconds,T\n2025-01-10,86340,25\n2025-01-11,30,-2.5\n2025-01-11,1140,40\n',
    'a date beside elapsed seconds': 'date,elapsed_s,T\n2025-01-10,0,25\n2025-01-10,90,-2.5\n2025-01-11,1200,40\n',
    'an MJD and a time': '60000 23:59:00 25\n60001 00:00:30 -2.5\n60001 00:19:00 40\n',
    'a count of days and a time': 'Day,Time,Temp\n1,23:59:00,25\n2,00:00:30,-2.5\n2,00:19:00,40\n',
    'times with dots': '20.01.25;08.00.00;25\n20.01.25;08.01.30;-2,5\n20.01.25;08.20.00;40\n',
    'settings that repeat': 'Serial,1\nt,T\n0,25\nSerial,1\nt,T\n90,-2.5\n1200,40\n',
    'an event with a number in it': '08:00:00 25\n08:00:30 Battery low 2\n08:01:30 -2.5\n08:20:00 40\n',
    'elapsed days': 't,T\n0 days 23:59:00,25\n1 days 00:00:30,-2.5\n1.00:19:00,40\n',
    "a spreadsheet's day and its fraction":
      'Date,Time,T\n45667,0.5,25\n45667,0.501041666666667,-2.5\n45667,0.513888888888889,40\n',
    'the unit before the reading': 'time,Unit,Temp\n0,F,77\n90,F,27.5\n1200,F,104\n',
    'an ordinal sign for degrees': 'time,Temp \u00baF\n0,77\n90,27.5\n1200,104\n',
    'seconds under a heading for row numbers': 'n,T\n0,25\n90,-2.5\n1200,40\n',
    'readings under a heading for channels': 'time,probe,temp\n0,20.5,25\n90,20.7,-2.5\n1200,21,40\n',
    'a GPS week and seconds': 'week,tow,temp\n2300,604740,25\n2301,30,-2.5\n2301,1140,40\n',
    'a column for each part of the date': '2024 12 31 23 59 0 25\n2025 1 1 0 0 30 -2.5\n2025 1 1 0 19 0 40\n',
    'headed parts':
      'Year,Month,Day,Hour,Minute,Second,Temp\n2024,12,31,23,59,0,25\n2025,1,1,0,0,30,-2.5\n2025,1,1,0,19,0,40\n',
    'a logger with AM and PM':
      '"Plot Title: oven"\n"#","Date Time, GMT-05:00","Temp, °F (LGR S/N: 1)","Stopped (LGR S/N: 1)"\n' +
      '1,01/20/25 11:59:00 AM,77,\n2,01/20/25 12:00:30 PM,27.5,\n3,01/20/25 12:10:00 PM,,Logged\n4,01/20/25 12:19:00 PM,104,\n',
    'AM and PM among spaces':
      'Time Temp (C)\n1/20/25 11:59:00 PM 25\n1/21/25 12:00:30 AM -2.5\n1/21/25 12:19:00 AM 40\n',
    'dots and two-digit years': '31.12.24 23:59:00;25\n01.01.25 00:00:30;-2,5\n01.01.25 00:19:00;40\n',
    'an order that the pace shows':
      '1/2/25 23:58:00,25\n1/2/25 23:59:30,-2.5\n1/2/25 23:59:59,\n1/3/25 0:00:00,\n1/3/25 0:18:00,40\n',
    'names of months': '31-Jan-2025 23:59:00,25\n01-Feb-2025 00:00:30,-2.5\n01-Feb-2025 00:19:00,40\n',
    'the output of date':
      'Sun Mar 30 01:59:00 CET 2025 25\nSun Mar 30 03:00:30 CEST 2025 -2.5\nSun Mar 30 03:19:00 CEST 2025 40\n',
    'no year, at new year': 'Dec 31 23:59:00 25\nJan  1 00:00:30 -2.5\nJan  1 00:19:00 40\n',
    'no year, at the end of February': 'Feb 28 23:59:00 25\nMar  1 00:00:30 -2.5\nMar  1 00:19:00 40\n',
    'digits only': '20250110235900,25\n20250111000030,-2.5\n20250111001900,40\n',
    'no date, over midnight': '23:59:00,25\n00:00:30,-2.5\n00:19:00,40\n',
    'stamps in brackets, and units in the cells':
      '[2025-01-10 08:00:00] 25 C\n[2025-01-10 08:01:30] 27.5 F\n[2025-01-10 08:20:00] 40 C\n',
    'the newest first': 'time,T\n2025-01-10 08:20:00,40\n2025-01-10 08:01:30,-2.5\n2025-01-10 08:00:00,25\n',
    'settings above': 'Serial,12345\nStart,2025-01-10 08:00:00\nInterval,60\nt,T\n0,25\n90,-2.5\n1200,40\n',
    'banners, events and footers':
      't,T\n0,25\nt,T\n10,NaN\n20,\n30,OVLD\nDoor opened\n40,+9.91E+37\n90,-2.5\n1200,40\nAverage,20.8\n',
    'a last line that is cut short': '0 25 on\n90 -2.5 on\n1200 40 on\n1260 4',
    'four rows of heading':
      'TOA5,oven,CR1000,1234\nTIMESTAMP,RECORD,AirTemp\nTS,RN,Deg F\n,,Avg\n"2025-01-10 08:00:00",0,77\n"2025-01-10 08:01:30",1,27.5\n"2025-01-10 08:20:00",2,104\n',
    gzip: gzipSync('t,T\n0,25\n90,-2.5\n1200,40\n'),
  }),
)('a trace file: %s', (_, content) => {
  expect(read(content)).toEqual({
    type: 'temperature-trace',
    repeat: false,
    curve: [0.00012, -0.01005, -0.0305, 5.73845],
    timesS: [0, 90, 1200],
    valuesC: [25, -2.5, 40],
  });
});

const CHRONY_BANNER = `${'='.repeat(60)}
   Date (UTC) Time     IP Address   St   Freq ppm   Skew ppm     Offset L Co  Offset sd
${'='.repeat(60)}\n`;
const chrony = (time, ppm) =>
  `2025-01-10 ${time} 192.0.2.1        2     ${ppm}      0.075 -8.621e-06 N  1  2.940e-06\n`;
const ptp4l = (start, ppb, state = 2) =>
  `${start} master offset        -12 s${state} freq  ${ppb} path delay       500\n`;
const LOOPSTATS = '60000 86000.0 0.000001 1.5 0.000003 0.002 3\n60001 200.0 0.000001 -2.0 0.000003 0.002 3\n';
const PTP4L = ptp4l('ptp4l[101.000]:', '+1500') + ptp4l('ptp4l[701.000]:', -2000);

test.each([
  ['t,offset (ppb)\n0,1500\n600,-2000\n', {}],
  ['0,1.5e-6\n600,-2e-6\n', { unit: 'fraction' }],
  ['t,A ppm,B ppm\n0,9,1.5\n600,9,-2\n', { column: 'b ppm' }],
  ['0,9,1.5\n600,10,-2\n', { column: 3, unit: 'ppm' }],
  ['t\tppm\n0\t1,500\n600\t-2,000\n', { decimal: 'comma' }],
  ['5,1.5,0\n4,-2,600\n', { timeColumn: 3, column: 2, unit: 'ppm' }],
  ['t,ppm\n1/2/25 23:55,1.5\n2/2/25 0:05,-2\n', { dateOrder: 'dmy' }],
  ['t,ppm\n1:00,1.5\n11:00,-2\n', { timeUnit: 'min' }],
  ['MJD,ppm\n60000.5,1.5\n60000.50694444444444,-2\n', {}],
  ['t,sensor,ppm\n0,A,9\n0,B,1.5\n600,A,9\n600,B,-2\n', { channel: 'B' }],
  ['# 10 MHz\n10000015.0\nNaN\n9999980.0\n', { interval: '300s', nominalFrequency: '10MHz' }],
  ['Frequency (MHz)\n10,000015\n9,99998\n', { interval: '10min', nominalFrequency: '10MHz', decimal: 'comma' }],
  ['+1.00000150E+07 Hz\n+9.99998000E+06 Hz\n', { interval: '10min', nominalFrequency: '10MHz' }],
  ['Sample,ppm\n1,1.5\n2,-2\n', { interval: '10min' }],
  [LOOPSTATS, {}],
  [LOOPSTATS, { column: 4, unit: 'ppm', timeUnit: 'd' }],
  ['2025-01-10 08:00:00 PPS 1 1.5\n2025-01-10 08:10:00 PPS 1 -2.0\n', { column: 5, unit: 'ppm' }],
  [CHRONY_BANNER + chrony('08:00:00', '1.500') + CHRONY_BANNER + chrony('08:10:00', '-2.000'), {}],
  [PTP4L, { column: 7, unit: 'ppb' }],
  [`ptp4l[99.000]: port 1: LISTENING to UNCALIBRATED on RS_SLAVE\n${ptp4l('ptp4l[100.000]:', '+0', 0)}${PTP4L}`, {}],
  [
    ptp4l('Jan 10 08:00:00 a ptp4l[87]: [9101.000]', '+1500') + ptp4l('Jan 10 08:10:00 a ptp4l[12]: [40.000]', -2000),
    {},
  ],
  [`${PTP4L}phc2sys[702.000]: CLOCK_REALTIME phc offset 5 s2 freq +7 delay 900\n`, { channel: 'ptp4l' }],
])('a frequency trace %j with %j gives 1.5 and -2 ppm, ten minutes apart', (content, keys) => {
  const { timesS, valuesPpm } = read(content, { type: 'frequency-trace', ...keys });
  expect(valuesPpm).toEqual([1.5, -2]);
  expect(timesS).toEqual([0, expect.closeTo(600, 5)]);
});

test('a note says what was read and what was skipped', () => {
  const notes = [];
  read(
    '#,Date Time,Temp (C)\n1,01/20/25 01:00:00 PM,20.5\n2,01/20/25 01:30:00 PM,\nStop\n3,01/20/25 02:00:00 PM,21.5\n',
    {},
    (note) => notes.push(note),
  );
  expect(notes.map((note) => note.split('oven.csv: ')[1])).toEqual([
    'read 2 rows over 3600 s; times from "Date Time" as month/day/year; values from "Temp (C)" in C. ' +
      'Skipped 1 row with no reading and 1 line of other text.',
  ]);
});

test('the order of the dates may show only thousands of rows down', () => {
  const rows = Array.from({ length: 3000 }, (_, i) => {
    const [, month, day, time] = /-(\d\d)-(\d\d)T(.{5})/.exec(new Date(Date.UTC(2025, 2, 1, 0, 10 * i)).toISOString());
    return `"${day}/${month}/2025 ${time}",20,"a long\nremark, to fill several blocks"\n`;
  });
  expect(read(rows.join('')).timesS.at(-1)).toBe(2999 * 600);
});

test.each([
  ['t,T\n0,25\n\n1,2x5\n', /oven\.csv, line 4: expected a value as a number.*"2x5"$/],
  ['t,T\nn/a,25\n1,25\n', /line 2: expected a time/],
  ['t,T\n0,25\n5,25\n4,25\n', /line 4: expected a time no earlier than the one above, 5, but got "4"\. Set/],
  ['t,T\n0,25,5\n', /line 2: expected 2 cells.*Decimal commas need quotes/],
  ['t;T\n0;1.250\n', /line 2: "1\.250" could have a decimal mark or a thousands separator/],
  ['t;T\n0;1,5\n1;2.5\n', /line 3: expected a value as a number such as 1,5/],
  ['t,T\n0,900\n', /line 2: expected a value from -273 to 500 °C/],
  ['t,T\n1/2/2024 10:00,25\n1/3/2024 10:00,25\n', /line 3: .* day or the month first.*dateOrder to dmy or mdy$/],
  ['t,T\n2024-02-28 10:00,25\n2024-02-30 10:00,25\n', /line 3: expected a time like the first/],
  ['t,T\n1:30,25\n1:40,25\n', /line 2: "1:30" could be hours and minutes.*timeUnit/],
  ['date,T\n45352.41,25\n', /"date" gives no known unit\. Set the trace's timeUnit/],
  ['# time in minutes, and the temperature\n0 25\n1 26\n', /line 2: .*timeUnit/],
  ['t [weeks],T\n0,25\n', /gives no known unit/],
  ['t,offset_ppm\n0,25\n', /"offset_ppm" gives no known unit/],
  ['t,Temp A,Temp B\n0,1,2\n', /column to name the values: set it to "Temp A" or "Temp B"$/],
  ['t,T\n0,"25\n', /line 2: not valid CSV/],
  ['t,T\n', /found none$/],
  ['t,T\n0,25\n60,NaN\n', /zero length/],
  ['time,T\n125930,20\n130000,21\n130030,22\n', /look like hhmmss\..*interval/],
  ['202501312359,20\n202502010000,21\n202502010001,22\n', /look like yyyymmddhhmm\./],
  ['t,T\n00:23:00:00,20\n01:01:00:00,21\n', /could begin with days.*interval/],
  ['Time,T\n0.333333333,20\n0.334027778,21\n', /timeUnit/],
  ['Time in minutes\ntime,T\n0,20\n60,21\n', /timeUnit/],
  ['time_m,T\n0,20\n60,21\n', /timeUnit/],
  ['t,T (C x 10)\n0,200\n60,210\n', /gives no known unit/],
  ['t,T\n01.20.2025 23:59,20\n01.21.2025 00:00,21\n', /no date as day.month.year.*dateOrder/, { dateOrder: 'dmy' }],
  ['date,T\n2025-01-10,25\n2025-01-10,26\n', /line 2: all 2 readings have the same time.*timeColumn/],
  ['t,T\n0,1\n0,2\n0,3\n60,4\n60,5\n60,6\n', /6 readings share only 2 times.*interval/],
  ['10 85400 20\n10 86000 20\n11 200 21\n', /line 1: column 1 repeats.*timeUnit to d/, { column: 3 }],
  ['081500 20\n081600 21\n', /line 1: the times look like hhmmss/],
  ['t,T (C)\n0,20\nt,T (F)\n60,70\n', /line 3: the unit changes here from C to F/],
  ['Units: °F\nt,T\n0,70\n60,71\n', /unit to C, K or F$/],
  ['time,ch,T\n0,1,20\n1,2,50\n2,1,22\n3,2,52\n', /mixes several sources/],
  ['25.1\n25.2\n', /line 1: found no column of times\. Set the trace's interval/],
  ['Sample,Temp\n1,25\n2,26\n', /found no column of times/],
  ['25,1\n25,2\n25,4\n', /line 1: the comma could part two columns.*decimal/],
  ['0,A,25\n0,B,60\n10,A,25\n10,B,60\n', /line 2: the file mixes several sources.*channel to "A" or "B"/],
  ['1,12.5,25\n2,14.1,26\n3,19.0,27\n', /two columns could hold the times.*timeColumn to 1 or 2$/],
  ['t T RH\n0 25 40\n10 41\n20 26 42\n30 26 42\n', /line 3: a cell is missing/, { column: 2 }],
])('%j is refused', (content, reason, keys = {}) => expect(refusalOf(() => read(content, keys))).toMatch(reason));

test('readings in Hz need a nominal frequency', () => {
  const keys = { type: 'frequency-trace', interval: '1s' };
  expect(refusalOf(() => read('10000000.12\n10000000.13\n', keys))).toMatch(/line 1: .* in Hz.*nominalFrequency/);
  expect(read('10000000.12\n10000000.13\n', { ...keys, nominalFrequency: '10MHz' }).valuesPpm).toEqual([0.012, 0.013]);
});

test('a frequency with no unit is not taken for ppm', () => {
  expect(refusalOf(() => read('t,y\n0,1e-6\n', { type: 'frequency-trace' }))).toMatch(
    /unit to Hz, ppm, ppb or fraction$/,
  );
});

test('a trace past the limit is refused', () => {
  expect(refusalOf(() => read(Array.from({ length: 200_001 }, (_, i) => `${i},1\n`).join('')))).toMatch(
    /limit of 200000 points$/,
  );
});

test.each([
  [{}, /expected a file, or both timesS and valuesPpm$/],
  [{ timesS: [0, 1], valuesPpm: [1] }, /a value for each of the 2 times, but got 1$/],
  [{ timesS: [1, 0], valuesPpm: [1, 1] }, /^nodes\.1\.oscillator\.timesS\.1: expected at least 1, but got 0$/],
  [{ timesS: [0, 0], valuesPpm: [1, 2] }, /zero length$/],
  [{ timesS: [0], valuesPpm: [1], unit: 'ppb' }, /unit: it says how to read a file/],
  [{ file: 'no-such-trace.csv' }, /^no-such-trace\.csv: there is no such file$/],
])('a trace with %j is refused', (keys, reason) => {
  const nodes = { 1: { oscillator: { type: 'frequency-trace', ...keys } } };
  expect(refusalOf(() => loadScenario({ nodes }))).toMatch(reason);
});

test.each(['t,T\n0,25\n', '0,25\n', '60 25\n', 'x,y\n0,25\n'])('the one point of %j is a constant', (content) => {
  expect(read(content)).toMatchObject({ timesS: [0], valuesC: [25] });
});

test.each([
  ['t,T,state\n0,20,cold\n10,20,cold\n10,80,hot\n20,80,hot\n20,20,cold\n30,20,cold\n', 2],
  ['0 40 20\n10 41 20\n10 42 80\n20 40.5 80\n20 41.5 20\n30 43 20\n', 3],
])('the steps of %j are neither channels nor days', (content, column) => {
  expect(read(content, { column })).toMatchObject({
    timesS: [0, 10, 10, 20, 20, 30],
    valuesC: [20, 20, 80, 80, 20, 20],
  });
});

test.each([
  ['Temp setpoint (C)', 'Chamber (C)'],
  ['Dew point (°C)', 'Oven (C)'],
  ['Temp sensor ID', 'Oven (C)'],
])('%j gives way to the measurement in %j', (first, second) => {
  const notes = [];
  const content = `Time (s),${first},${second}\n0,85,20\n60,85,21\n`;
  expect(read(content, {}, (note) => notes.push(note)).valuesC).toEqual([20, 21]);
  expect(notes[0]).toContain(`Did not read "${first}"`);
});

test.each([
  ['Target temp', 'PV'],
  ['Temp setpoint (C)', 'Ambient (C)'],
])('%j is not taken over %j without asking', (first, second) => {
  const content = `Time (s),${first},${second}\n0,85,20\n60,85,21\n`;
  expect(refusalOf(() => read(content))).toContain(`set it to "${first}" or "${second}"`);
  expect(read(content, { column: second }).valuesC).toEqual([20, 21]);
});

test.each([
  ['Temp setpoint (C)', 'Humidity (%)', 40],
  ['Temp setpoint (C)', 'Step', 1],
  ['Target board temp (C)', 'Vcc', 3.3],
  ['Substrate temp (C)', 'Case (C)', 30],
  ['Temp (C)', 'Setpoint (C)', 85],
  ['Temp (C)', 'Case (C)', 30],
  ['Temp A (C)', 'Temp B (C)', ''],
])('%j is taken over %j, which the note names', (first, second, cell) => {
  const notes = [];
  const content = `Time (s),${first},${second}\n0,20,${cell}\n60,21,${cell}\n`;
  expect(read(content, {}, (note) => notes.push(note)).valuesC).toEqual([20, 21]);
  expect(notes[0]).toContain(`Did not read "${second}". To read it, set the trace's column`);
});

test.each(['offset_ns,freq_ppb,path_delay_ns', 'Counter (Hz),Offset from nominal (ppb),Sensor'])(
  'a frequency trace takes the middle column of %j',
  (headings) => {
    const content = `time_s,${headings}\n0,3,1500,500.5\n1,4,-2000,500.5\n`;
    expect(read(content, { type: 'frequency-trace' }).valuesPpm).toEqual([1.5, -2]);
  },
);
