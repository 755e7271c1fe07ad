import { expect, test } from 'vitest';
import { analyzed } from '../../analyze/support.ts';

const meanOf = async (lines, options = {}) => (await analyzed(lines, options)).series[0].statistics.meanNs;

test.each([
  [['10.000,000,010 MHz', '9.999,999,990 MHz', '10.000,000,030 MHz'], {}],
  [['10,000,000.010,0 Hz', '9,999,999.990,0 Hz', '10,000,000.030,0 Hz'], {}],
  [['10.000,000,010', '9.999,999,990', '10.000,000,030'], { unit: 'MHz' }],
  [['08:00:00\t10.000,000,010 MHz', '08:00:01\t9.999,999,990 MHz', '08:00:02\t10.000,000,030 MHz'], {}],
  [['t,f', '0,10.000,000,010 MHz', '1,9.999,999,990 MHz', '2,10.000,000,030 MHz'], {}],
  [['08:00:00,10.000,000,010 MHz', '08:00:01,9.999,999,990 MHz', '08:00:02,10.000,000,030 MHz'], {}],
])("a counter's grouped digits %j are 1 ppb high on average", async (lines, options) => {
  const { figures } = await analyzed(lines, { nominalFrequencyHz: 1e7, ...options });
  expect(figures).toMatchObject([{ count: 3, mean: expect.closeTo(0.001, 8) }]);
});

test('a comma among decimals is told from a decimal comma and from a delimiter, or else refused', async () => {
  expect(await meanOf(['0.051,0 us', '0.051,5 us', '0.050,5 us'])).toBeCloseTo(51, 9);
  const either = ['1.051,0 us', '1.051,5 us', '1.050,5 us'];
  await expect(analyzed(either)).rejects.toThrow(/line 1: .*--decimal/);
  expect(await meanOf(either, { decimal: 'point' })).toBeCloseTo(1051, 6);
  expect(await meanOf(either, { decimal: 'comma' })).toBeCloseTo(1_051_000, 6);
  const rising = ['0.125,3 us', '0.250,4 us', '0.375,5 us'];
  await expect(analyzed(rising)).rejects.toThrow(/--interval.*--time-column/);
  expect(await meanOf(rising, { intervalNs: 1e9 })).toBeCloseTo(250.4, 9);
  expect(await meanOf(rising, { timeColumn: 1 })).toBe(4000);
  expect(await meanOf(['t,TE', ...rising])).toBe(4000);
  expect(await meanOf(['t,TE', ...rising], { intervalNs: 1e9 })).toBe(4000);
  expect(await meanOf(['t,TE', ...rising, '0.375,4 us'])).toBe(4000);
  expect(await meanOf(['t,TE', '5,100.123,4 us', '6,100.123,6 us'])).toBeCloseTo(100_123.5, 6);
  expect(await meanOf(['t,Temp,TE', '5,25.125,3 us', '6,25.125,5 us'])).toBe(4000);
  expect(await meanOf(['t,TE (ns)', '0.125,3', '0.250,4', '0.375,5'])).toBe(4);
});
