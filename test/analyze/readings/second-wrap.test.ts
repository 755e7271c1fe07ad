import { expect, test } from 'vitest';
import { analyzed, times } from '../support.ts';

const [EARLY, LATE] = ['0.999999997', '0.000000005'];

test.each([
  ['either side of zero', times(100, (i) => (i % 2 ? EARLY : LATE)), 1],
  ['early only after 1,500 rows', times(2000, (i) => (i < 1500 ? LATE : EARLY)), 3],
  ['headed as a phase', ['t,phase (s)', ...times(100, (i) => `${i},${i % 2 ? EARLY : LATE}`)], 1],
  ['negative', times(100, (i) => `-${i % 2 ? EARLY : LATE}`), -1],
  ['always early, from a counter', ['# time interval', ...times(100, () => EARLY)], -3],
])('1PPS intervals that are %s are unwrapped', async (_, lines, meanNs) => {
  const { series, notes } = await analyzed(lines, { limits: { te: 6 }, unit: 's' });
  expect(series[0].statistics.meanNs).toBeCloseTo(meanNs, 5);
  expect(series[0].verdicts[0].result).toBe('met');
  expect(notes.join()).toMatch(/wraps at 1 s/);
});

test.each([
  ['an offset that slips', ['t,offset_s', ...times(20, (i) => `${i},${i < 10 ? LATE : EARLY}`)], /# time interval/],
  ['a phase that slips', ['t,phase_s', ...times(20, (i) => `${i},${i < 10 ? LATE : EARLY}`)], /# time interval/],
  ['a column of 0 and 1', ['t,DUT (ns)', ...times(20, (i) => `${i},${i === 9 ? 1e9 : 0}`)], /# time interval/],
  ['a titled log', ['# TI board, time interval: 1 s', 't,TI offset_s', `0,${EARLY}`, `1,${EARLY}`], /# time interval/],
  ['a bare column', times(20, () => EARLY), /# time interval/],
  ['a missed pulse', ['# time interval', LATE, EARLY, '1.000000005', LATE], /both sides of 1 s/],
])('a whole second in %s is not hidden, and gets a hint', async (_, lines, hint) => {
  const { series, notes } = await analyzed(lines, {
    limits: { te: 100 },
    unit: lines[0].includes('(ns)') ? undefined : 's',
  });
  expect(series[0].verdicts[0].result).toBe('missed');
  expect(notes.join()).toMatch(hint);
});
