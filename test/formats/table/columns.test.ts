import { expect, test } from 'vitest';
import { analyzed, times } from '../../analyze/support.ts';

const table = (heading, count, cellsAt) => [heading, ...times(count, (i) => `${i},${cellsAt(i)}`)];
const meanOf = async (lines, options = {}) => (await analyzed(lines, options)).series[0].statistics.meanNs;

test.each([
  ['offset_us_1s_avg', 1500],
  ['offset_us_10_s_avg', 1500],
  ['offset_100ms_avg_us', 1500],
  ['offset_us (1s avg)', 1500],
  ['offset_us_avg1s', 1500],
  ['offset_us_S1', 1500],
  ['ms_offset_us', 1500],
  ['M-S offset us', 1500],
  ["TE us at DUT's port", 1500],
  ['offset_2_ns', 1.5],
  ['TE/ns', 1.5],
])('1.5 under %j is %d ns', async (heading, ns) => {
  expect(await meanOf(table(`time_s,${heading}`, 5, () => 1.5))).toBeCloseTo(ns, 9);
});

test.each(['offset_ns_ms', 'offset_10ms', 'phase ns/s', 'offset_ns_per_s'])(
  '%j gives no sure unit',
  async (heading) => {
    await expect(analyzed(table(`time_s,${heading}`, 5, () => 1.5))).rejects.toThrow(/line 2: .*--unit/);
  },
);

test('the unit of the times is found by the same rule', async () => {
  const intervalOf = async (heading) =>
    (await analyzed(table(`${heading},TE (ns)`, 5, () => 1))).series[0].statistics.intervalS;
  expect([await intervalOf('seconds_of_day'), await intervalOf('time_1ms')]).toEqual([1, 0.001]);
  await expect(intervalOf('time_10ms')).rejects.toThrow(/--time-unit/);
});

test('millihertz are not megahertz', async () => {
  const ppmOf = async (heading, cell) =>
    (
      await analyzed(
        table(`time_s,${heading}`, 5, () => cell),
        { nominalFrequencyHz: 1e7 },
      )
    ).figures[0].mean;
  // 0.01 Hz in 10 MHz is one part in a billion.
  expect(await ppmOf('Frequency offset (mHz)', 10)).toBeCloseTo(0.001, 12);
  expect(await ppmOf('Frequency offset', '10 mHz')).toBeCloseTo(0.001, 12);
  expect(await ppmOf('freq_mhz', 10.00001)).toBeCloseTo(1, 6);
  await expect(ppmOf('freq_offset_mhz', 0.05)).rejects.toThrow(/mHz or MHz\. Set --unit/);
});

const LIMIT = { limits: { te: 100 } };
/** The name of each series, with its verdict on a limit of 100 ns and its largest magnitude. */
async function judged(lines, options = {}) {
  const { series, notes } = await analyzed(lines, { ...LIMIT, ...options });
  const rows = series.map(({ name, verdicts, statistics }) => [name, verdicts[0]?.result, statistics.maxAbsNs]);
  return { rows, notes: notes.join(' ') };
}

test.each([
  ['empty', 'B TE (ns)', ',', ',5000'],
  ['NaN', 'B TE (ns)', ',NaN', ',5000'],
  ['missing', 'B TE (ns)', '', ',5000'],
  ['a word', 'B TE (ns)', ',warming up', ',5000'],
  ['empty, with its unit in the cells', 'B', ',', ',5 us'],
])('a column that is %s for 1,500 rows is judged', async (_, heading, early, late) => {
  const { rows } = await judged(table(`time_s,A TE (ns),${heading}`, 1600, (i) => `3${i < 1500 ? early : late}`));
  expect(rows).toEqual([
    ['A TE (ns)', 'met', 3],
    [heading, 'missed', 5000],
  ]);
});

test('a late column is found with no telling heading, and between the rows of another', async () => {
  const late = table('time_s,A,B', 1600, (i) => (i < 1500 ? '3,' : '3,5000'));
  expect((await judged(late, { unit: 'ns' })).rows[1]).toEqual(['B', 'missed', 5000]);
  const inTurns = table('time_s,A TE (ns),B TE (ns)', 30, (i) => (i % 3 === 0 ? ',5000' : '3,'));
  expect((await judged(inTurns)).rows[1]).toEqual(['B TE (ns)', 'missed', 5000]);
});

test.each([
  ['B TE (ns)', 'NaN'],
  ['B TE', ''],
  ['DUT (ns)', 'LOS'],
])('%j, with %j in each row, is read as a device that gave nothing', async (heading, cell) => {
  const { description } = await analyzed(table(`time_s,A TE (ns),${heading}`, 9, () => `3,${cell}`));
  expect(description).toContain(`and "${heading}" in`);
});

test.each([
  'Delay_Req TE (ns)',
  'delayReqTE_ns',
  'Offset less cable delay (ns)',
  'DUT 1PPS (ns)',
  'Max (ns)',
  'Min (ns)',
  'min_ns',
  'S1 (ns)',
  'TE ns at 10 MHz',
])('%j is judged beside another column', async (heading) => {
  const { rows } = await judged(table(`Time (s),Sync TE (ns),${heading}`, 9, () => '3,5000'));
  expect(rows[1]).toEqual([heading, 'missed', 5000]);
});

test.each([
  ['Temp (C)', () => 25.5],
  ['RTT (us)', () => 80],
  ['TE limit (ns)', () => 1100],
  ['CRC errors', (i) => i % 2],
  ['rx_ns', (i) => 1e9 * i + 500],
  ['freq', () => -12000],
  ['Gain', () => 5000],
  ['Error', () => ''],
])('%j is not judged beside a TE, and a note says so', async (heading, cellAt) => {
  const { rows, notes } = await judged(table(`Time (s),TE (ns),${heading}`, 9, (i) => `3,${cellAt(i)}`));
  expect(rows).toEqual([['TE (ns)', 'met', 3]]);
  expect(notes).toBe(`Did not read "${heading}". To read it, set --column to its heading or number.`);
});

test.each([
  ['time_s,TE (ns),Role (M/S),Phase', '3,slave,soak'],
  ['time_s,type,unit,TE', 'mean,ns,3'],
  ['time_s,value,CRC errors,Temp', '3e-9,1,25.5'],
])('%j has one series', async (heading, cells) => {
  const { description, series } = await analyzed(table(heading, 9, () => cells));
  expect(description).toMatch(/values from "[^"]+" in \w+$/);
  expect(series[0].statistics.meanNs).toBeCloseTo(3, 9);
});

test("a servo's adjustment and a delay are summed up, and judged only when chosen", async () => {
  const lines = table('time_s,offset_ns,freq_ppb,path_delay_ns', 10, () => '3,-12000,500');
  const { rows, notes } = await judged(lines);
  expect(rows).toEqual([
    ['offset_ns', 'met', 3],
    ['path_delay_ns', undefined, 500],
  ]);
  expect(notes).toMatch(/"path_delay_ns" for a delay.*--column.*"freq_ppb" for a servo's adjustment.*--column/);
  expect((await analyzed(lines)).figures).toMatchObject([{ name: 'freq_ppb', mean: -12 }]);
  // 12 ppm for 10 s.
  expect((await judged(lines, { column: 'freq_ppb' })).rows).toEqual([['phase from freq_ppb', 'missed', 120_000]]);
  expect((await judged(lines, { column: 4 })).rows).toEqual([['path_delay_ns', 'missed', 500]]);
});

test("the user's unit is for the columns of its kind that lack one", async () => {
  const lines = table('time_s,offset,freq,delay_us', 10, () => '3,-12000,2');
  expect((await judged(lines, { unit: 'ns' })).rows).toEqual([
    ['offset', 'met', 3],
    ['delay_us', undefined, 2000],
  ]);
  expect((await judged(lines, { unit: 'ppb' })).rows).toEqual([['phase from freq', 'missed', 120_000]]);
});
