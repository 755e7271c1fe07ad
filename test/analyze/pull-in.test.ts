import { expect, test } from 'vitest';
import { analyzed, stream, times } from './support.ts';

/** The verdict against 1 µs on 1,000 s of a locked ptp4l with up to 10 ns of noise, and the time that its statistics start from. */
async function judged(offsetNsAt, { hz = 1, ...options } = {}) {
  const lines = times(1000 * hz, (i) => {
    const ns = Math.round(offsetNsAt(i / hz) + 20 * stream.uniform(i, 7) - 10);
    return `ptp4l[${(100 + i / hz).toFixed(3)}]: master offset ${ns} s2 freq -1000 path delay 500`;
  });
  const [{ statistics, verdicts }] = (await analyzed(lines, { limits: { te: 1000 }, ...options })).series;
  return { result: verdicts[0].result, fromS: statistics.fromS, worstNs: verdicts[0].limits[0].worst.valueNs };
}

const decay = (constantS) => (s) => 50_000 * Math.exp(-s / constantS);
const swing = (untilS) => (s) => (s < untilS ? 5000 * Math.cos((Math.PI * s) / 4) : 0);

// The band is about 29 ns wide, which 50 µs decays to in 7.5 time constants.
test.each([
  ['a decay', decay(4), 1, 30],
  ['a slow decay, at 4 Hz', decay(20), 4, 150],
  ['a swing that dies away', (s) => decay(8)(s) * Math.cos(s / 2), 1, 60],
  ['a slew', (s) => Math.max(0, 1e6 - 1e4 * s), 1, 100],
])('%s is a pull-in to the statistics, but no excuse', async (_, offsetNsAt, hz, endS) => {
  const { result, fromS } = await judged(offsetNsAt, { hz });
  expect(result).toBe('missed');
  expect(Math.abs(fromS / endS - 1)).toBeLessThan(0.1);
});

test.each([
  ['a steady swing', swing(400), 5000],
  ['a brief steady swing', swing(30), 5000],
  ['a swing to one side', (s) => (s < 400 ? 20_000 + swing(400)(s) : 0), 25_000],
  ['a creep through much of the log', (s) => Math.max(0, 4500 - 10 * s), 4500],
])('%s is no pull-in', async (_, offsetNsAt, worstNs) => {
  expect(await judged(offsetNsAt)).toEqual({ result: 'missed', fromS: 0, worstNs: expect.closeTo(worstNs, -2) });
});

test('a pull-in ends where it gives way to a steady swing', async () => {
  const { result, fromS, worstNs } = await judged((s) => (s < 5 ? 1e6 / 2 ** s : swing(400)(s)));
  expect([result, fromS, worstNs]).toEqual(['missed', 5, expect.closeTo(1e6, -2)]);
});

test('a span that is given from 0 s holds the pull-in', async () => {
  const expected = { result: 'missed', fromS: 0, worstNs: expect.closeTo(50_000, -2) };
  expect(await judged(decay(4), { fromS: 0 })).toEqual(expected);
});
