import { expect, test } from 'vitest';
import { analyzed, times } from './support.ts';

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
