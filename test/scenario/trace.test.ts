import { expect, test } from 'vitest';
import { loadScenario } from '../../src/scenario/load.ts';
import { refusalOf, saved, utf16le } from './support.ts';

function read(content, keys = {}) {
  const oscillator = { type: 'temperature-trace', file: 'oven.csv', ...keys };
  const files = {
    'top.yaml': 'extends: lab/base.yaml',
    'lab/base.yaml': JSON.stringify({ oscillator }),
    'lab/oven.csv': content,
  };
  return loadScenario(saved(files)).oscillator;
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

test.each([
  ['t,offset (ppb)\n0,1500\n', {}],
  ['0,1.5e-6\n', { unit: 'fraction' }],
  ['t,A ppm,B ppm\n0,9,1.5\n', { column: 'b ppm' }],
  ['0,9,1.5\n', { column: 3, unit: 'ppm' }],
  ['t\tppm\n0\t1,500\n', { decimal: 'comma' }],
])('a frequency trace %j with %j gives 1.5 ppm', (content, keys) => {
  expect(read(content, { type: 'frequency-trace', ...keys }).valuesPpm).toEqual([1.5]);
});

test.each([
  ['t,T\n0,25\n\n1,n/a\n', /oven\.csv, line 4: expected a value as a number.*"n\/a"$/],
  ['t,T\n0,\n1,25\n', /line 2: expected a value/],
  ['t,T\nn/a,25\n1,25\n', /line 2: expected a time/],
  ['t,T\n0,25\n5,25\n4,25\n', /line 4: expected a time no earlier than the one above, 5, but got "4"$/],
  ['t,T\n0,25\n1,25\nTotal,50\n', /line 4: expected a time/],
  ['t,T\n0,25,5\n', /line 2: expected 2 cells.*Decimal commas need quotes/],
  ['t;T\n0;1.250\n', /line 2: "1\.250" could have a decimal mark or a thousands separator/],
  ['t;T\n0;1,5\n1;2.5\n', /line 3: expected a value as a number such as 1,5/],
  ['t,T\n0,900\n', /line 2: expected a value from -273 to 500 °C/],
  ['t,T\n1/2/2024 10:00,25\n', /line 2: expected a time as a number, as h:mm:ss, or as 2024-01-31/],
  ['date,T\n45352.41,25\n', /"date" gives no known unit\. Set the trace's timeUnit/],
  ['t [weeks],T\n0,25\n', /gives no known unit/],
  ['t,offset_ppm\n0,25\n', /"offset_ppm" gives no known unit/],
  ['t,Temp A,Temp B\n0,1,2\n', /column to name the values: set it to "Temp A" or "Temp B"$/],
  ['t,T\n0,"25\n', /not valid CSV/],
  ['t,T\n', /found none$/],
])('%j is refused', (content, reason) => expect(refusalOf(() => read(content))).toMatch(reason));

test('a frequency with no unit is not taken for ppm', () => {
  expect(refusalOf(() => read('t,y\n0,1e-6\n', { type: 'frequency-trace' }))).toMatch(/unit to ppm, ppb or fraction$/);
});

test('a trace past the limit is refused', () => {
  expect(refusalOf(() => read('0,1\n'.repeat(201_000)))).toMatch(/limit of 200000 points$/);
});

test.each([
  [{}, /expected a file, or both timesS and valuesPpm$/],
  [{ timesS: [0, 1], valuesPpm: [1] }, /a value for each of the 2 times, but got 1$/],
  [{ timesS: [1, 0], valuesPpm: [1, 1] }, /^nodes\.1\.oscillator\.timesS\.1: expected at least 1, but got 0$/],
  [{ timesS: [0], valuesPpm: [1], unit: 'ppb' }, /unit: it says how to read a file/],
  [{ file: 'no-such-trace.csv' }, /^no-such-trace\.csv: there is no such file$/],
])('a trace with %j is refused', (keys, reason) => {
  const nodes = { 1: { oscillator: { type: 'frequency-trace', ...keys } } };
  expect(refusalOf(() => loadScenario({ nodes }))).toMatch(reason);
});
