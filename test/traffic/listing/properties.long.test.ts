import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyCapture, exerciseCapture } from './exercise.ts';

test('no bytes make the capture parsers throw anything but their own error', async () => {
  let [refused, decoded] = [0, 0];
  const property = fc.asyncProperty(anyCapture, async (input) => {
    const result = await exerciseCapture(input);
    refused += Number(result.refused);
    decoded += Number(result.messages > 0);
  });
  await fc.assert(property, { seed: 1588, numRuns: 4000 });
  expect(Math.min(refused, decoded)).toBeGreaterThan(1000);
});

// A pattern that backtracks would take hours over these.
test.each([
  ['', 'a', 'z'],
  ['', ' ', '\u2028z'],
  ['', '/*', ''],
  ['', 'ab ', ''],
  ['', '00\n', ''],
  ['0000  ', 'ab', 'z'],
  ['0000  ', ' ', '\u2028z'],
  ['0000  ', '00 ', ''],
])('a megabyte of %j and %j, then %j, comes to an end', async (start, middle, end) => {
  const bytes = Buffer.from(start + middle.repeat(2 ** 20 / middle.length) + end);
  expect((await exerciseCapture([bytes, 65_536])).messages).toBe(0);
});
