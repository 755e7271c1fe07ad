import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDuration, parseDurationNs } from '../../src/scenario/units.ts';

test.each([
  ['125ms', 125e6],
  [' 125\u00a0ms ', 125e6],
  ['5us', 5000],
  ['5\u00b5s', 5000],
  ['5\u03bcs', 5000],
  ['\u22126ns', -6],
  ['400ps', 0.4],
  ['1.001s', 1_001_000_000],
  ['4.35us', 4350],
  ['1e-3s', 1e6],
  ['1.5min', 90e9],
  ['2h', 7200e9],
  ['30d', 2_592_000e9],
  ['-40y', -1_262_304_000e9],
  ['0', 0],
])('%j is %d ns', (text, ns) => expect(parseDurationNs(text, 'key')).toBe(ns));

test.each(['125', '', 'ms', '1,5ms', '5m', '5Ms', '5ppm', '1e999s', '1s 5ms', '1constructor'])(
  '%j is refused',
  (text) => {
    expect(() => parseDurationNs(text, '--settle')).toThrow(/^--settle: expected a time with a unit.*but got "/);
  },
);

test.each([
  [0, '0ns'],
  [-6.4, '-6.4ns'],
  [1500, '1.5us'],
  [31_250_000, '31.25ms'],
  [60e9, '60s'],
  [1800e9, '30min'],
  [2_592_000e9, '30d'],
  [2_592_000e9 + 1, '2592000.000000001s'],
])('%d ns is written %s', (ns, text) => expect(formatDuration(ns)).toBe(text));

test('every time is written so that it reads back exactly', () => {
  const times = fc.oneof(fc.maxSafeInteger(), fc.double({ min: -3e18, max: 3e18, noNaN: true }));
  fc.assert(
    fc.property(times, (ns) => parseDurationNs(formatDuration(ns), 'key') === ns),
    { seed: 1, numRuns: 5000 },
  );
});
