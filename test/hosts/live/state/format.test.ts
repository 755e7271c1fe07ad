import { expect, test } from 'vitest';
import { briefNs } from '../../../../src/hosts/live/state/format.ts';

test.for([
  [-0.01, '0 ns'],
  [5.94, '5.9 ns'],
  [-83.26, '-83.3 ns'],
  [999.4, '999 ns'],
  [999.6, '1.00 µs'],
  [-12_340, '-12.3 µs'],
  [2.5e6, '2.50 ms'],
  [4e12, '4000 s'],
  [NaN, '–'],
])('%d ns reads as %s', ([ns, text]) => {
  expect(briefNs(ns)).toBe(text);
});
