import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeMessage, encodeMessage } from '../../src/wire/index.ts';
import { anyMessage, anyMessageBytes } from './arbitraries.ts';
import { exerciseMessage } from './exercise.ts';
import { bytesOf, vector, vectors } from './vectors.ts';

const seed = 1588;

test('any message decodes from its bytes to itself', () => {
  const property = fc.property(anyMessage, (message) => {
    expect(decodeMessage(encodeMessage(message))).toStrictEqual(message);
  });
  fc.assert(property, { seed, numRuns: 2000 });
});

test('any bytes are refused with a WireError, or encode back to themselves', () => {
  const decoded = fc.sample(anyMessageBytes, { seed, numRuns: 20_000 }).filter(exerciseMessage).length;
  expect(decoded).toBeGreaterThan(4000);
  expect(decoded).toBeLessThan(16_000);
});

test('no bit of any vector is lost, reserved or not', () => {
  for (const { hex } of vectors) {
    const bytes = bytesOf(hex);
    let decoded = 0;
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      const flipped = Buffer.from(bytes);
      flipped[bit >> 3] ^= 1 << (bit & 7);
      if (exerciseMessage(flipped)) decoded++;
    }
    // Only the type, the version and the lengths can make a message malformed.
    expect(decoded).toBeGreaterThan(8 * (bytes.length - 8));
  }
});

test('any correctionField is the nearest double, and is kept exactly where that differs', () => {
  const bytes = bytesOf(vector('Delay_Req').hex);
  const scaled = fc.integer({ min: 1, max: 64 }).chain((bits) => fc.bigInt().map((n) => BigInt.asIntN(bits, n)));
  const property = fc.property(scaled, (field) => {
    bytes.writeBigInt64BE(field, 8);
    const message = decodeMessage(bytes);
    expect(message.correctionNs).toBe(Number(field) / 65_536);
    expect(message.exactCorrectionField).toBe(BigInt(Number(field)) === field ? undefined : field);
    expect(Buffer.from(encodeMessage(message)).readBigInt64BE(8)).toBe(field);
  });
  fc.assert(property, { seed, numRuns: 5000 });
});
