import { expect, test } from 'vitest';
import { sweepAssignments } from '../../../src/study/search/sweep.ts';

test.each([
  ['1..4', '1 2 3 4'],
  ['1..50', '1 5 10 15 20 25 30 35 40 45 50'],
  ['10..45:20,100', '10 30 45 100'],
  ['500us..2ms:500us', '500us 1ms 1.5ms 2ms'],
  ['0..30ns:10ns', '0ns 10ns 20ns 30ns'],
  ['-0.3ppm..0.1ppm:0.1ppm', '-0.3ppm -0.2ppm -0.1ppm 0ppm 0.1ppm'],
  ['1ppm/s..2ppm/s:1ppm/s', '1ppm/s 2ppm/s'],
  ['1.0..1.3:0.1', '1 1.1 1.2 1.3'],
  ['../a.csv,./b..csv', '../a.csv ./b..csv'],
])('a sweep over %s', (values, expected) => {
  expect(sweepAssignments([`k=${values}`]).map(([assignment]) => assignment.slice(2))).toEqual(expected.split(' '));
});

test.each([
  ['5..1', /lower value first/],
  ['1..10ms', /same unit/],
  ['1..5:0', /step above zero/],
  ['1..', /expected a range/],
  ['1..1000000000:1', /at most 1000 points/],
])('%s is refused', (values, message) => {
  expect(() => sweepAssignments([`k=${values}`])).toThrow(message);
});
