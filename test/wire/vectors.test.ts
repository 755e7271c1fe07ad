import { describe, expect, test } from 'vitest';
import { ORGANIZATION_TLVS } from '../../src/wire/codec/tlvs.ts';
import { checkMessage, decodeMessage, encodeMessage, WireError } from '../../src/wire/index.ts';
import { MESSAGE_TYPES } from '../../src/wire/message-types.ts';
import { bytesOf, malformed, vectors } from './vectors.ts';

// The bytes come from the layout tables, field by field. Never regenerate them with the encoder.
describe.each(vectors)('$name', ({ hex, message, profile }) => {
  test('decodes to its fields', () => {
    expect(decodeMessage(bytesOf(hex))).toStrictEqual(message);
  });

  test('encodes to its bytes', () => {
    expect(Buffer.from(encodeMessage(message))).toEqual(bytesOf(hex));
  });

  test('meets the profile that it names, and no other', () => {
    const met = ['gptp', 'default'].filter((name) => checkMessage(message, name).length === 0);
    expect(met).toEqual(profile ? [profile] : []);
  });
});

test.each(malformed)('$name is refused', ({ hex, error }) => {
  expect(() => decodeMessage(bytesOf(hex))).toThrow(new WireError(error));
});

test('the vectors hold every message and TLV', () => {
  const messages = vectors.map(({ message }) => message);
  expect(new Set(messages.map(({ messageType }) => messageType))).toEqual(new Set(Object.keys(MESSAGE_TYPES)));
  expect(new Set(messages.flatMap(({ tlvs }) => tlvs.map(({ type }) => type)))).toEqual(
    new Set([...Object.keys(ORGANIZATION_TLVS), 'PathTrace', 'Unknown']),
  );
});
