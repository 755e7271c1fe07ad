// Encodes PTP messages to bytes, and decodes them.
import { HEADER_BYTES, MESSAGE_TYPES, messageTypeOf } from '../message-types.ts';
import type { Message, Tlv } from '../types.ts';
import { refuse, WireError } from '../wire-error.ts';
import { readBody, writeBody } from './body.ts';
import { readHeader, writeHeader } from './header.ts';
import { FieldReader } from './reader.ts';
import { lengthFieldOf, readTlv, TLV_HEAD_BYTES, writeTlv } from './tlvs.ts';
import { FieldWriter, lengthOfBytes } from './writer.ts';

export { WireError };

/** The messageLength that these bytes state. Throws a WireError unless they are PTP version 2 and hold that many. */
export function messageLengthOf(bytes: Uint8Array): number {
  const version = (bytes[1] ?? 2) & 0x0f;
  if (version === 1) throw new WireError('versionPTP is 1 (PTPv1, IEEE 1588-2002); expected 2');
  if (version !== 2) refuse('versionPTP', version, '2');
  if (bytes.length < HEADER_BYTES) {
    throw new WireError(`the message ends after ${bytes.length} of the header's ${HEADER_BYTES} bytes`);
  }
  const length = ((bytes[2] ?? 0) << 8) | (bytes[3] ?? 0);
  if (length > bytes.length)
    throw new WireError(`messageLength is ${length}, but there are only ${bytes.length} bytes`);
  return length >= HEADER_BYTES ? length : refuse('messageLength', length, `at least the header's ${HEADER_BYTES}`);
}

/**
 * Decodes a message, and keeps any non-conforming fields, so that the result encodes to the same bytes. It shares no
 * memory with them.
 */
export function decodeMessage(bytes: Uint8Array): Message {
  const message = decodeWithoutTrailer(bytes);
  const length = messageLengthOf(bytes);
  if (length === bytes.length) return message;
  return Object.assign(message, { trailingBytes: new Uint8Array(bytes.subarray(length)) });
}

/** Ignores whatever follows `messageLength`. */
export function decodeWithoutTrailer(bytes: Uint8Array): Message {
  const length = messageLengthOf(bytes);
  const firstByte = bytes[0] ?? 0;
  const messageType = messageTypeOf(firstByte) ?? refuse('messageType', firstByte & 0x0f, '0 to 3, or 8 to 13');
  const { lengthBytes } = MESSAGE_TYPES[messageType];
  if (length < lengthBytes) refuse('messageLength', length, `at least ${lengthBytes} for ${messageType}`);

  const from = new FieldReader(bytes, 0);
  const tlvs: Tlv[] = [];
  const header = readHeader(from, messageType, tlvs);
  const message = readBody(from, header);
  while (length - from.at >= TLV_HEAD_BYTES) tlvs.push(readTlv(from, length));
  if (from.at < length) header.padding = from.copy(length - from.at);
  return message;
}

/** The messageLength that a message encodes with, which leaves out `trailingBytes`. */
export function encodedMessageLength({ messageType, tlvs, padding }: Message): number {
  let length =
    MESSAGE_TYPES[messageType]?.lengthBytes ??
    refuse('messageType', messageType, `one of ${Object.keys(MESSAGE_TYPES).join(', ')}`);
  if (!Array.isArray(tlvs)) refuse('tlvs', tlvs, 'a list');
  for (const tlv of tlvs) length += TLV_HEAD_BYTES + lengthFieldOf(tlv);
  if (padding === undefined) return length;
  // More would be read back as a TLV.
  if (lengthOfBytes(padding, 'padding') >= TLV_HEAD_BYTES) refuse('padding', padding, 'at most 3');
  return length + padding.length;
}

const trailingLength = ({ trailingBytes }: Message): number =>
  trailingBytes === undefined ? 0 : lengthOfBytes(trailingBytes, 'trailingBytes');

/** Writes a message at `offset` and returns its length. Throws a WireError that names any field that does not fit. */
export function encodeInto(message: Message, buffer: Uint8Array, offset: number): number {
  const messageLength = encodedMessageLength(message);
  const length = messageLength + trailingLength(message);
  if (!Number.isInteger(offset) || offset < 0 || offset + length > buffer.length) {
    throw new WireError(`a message of ${length} bytes does not fit at offset ${offset} of ${buffer.length} bytes`);
  }
  const to = new FieldWriter(buffer, offset);
  writeHeader(to, message, messageLength);
  writeBody(to, message);
  for (const tlv of message.tlvs) writeTlv(to, tlv);
  if (message.padding) to.putBytes(message.padding);
  if (message.trailingBytes) to.putBytes(message.trailingBytes);
  return length;
}

/** Throws a WireError that names any field that does not fit. */
export function encodeMessage(message: Message): Uint8Array {
  const bytes = new Uint8Array(encodedMessageLength(message) + trailingLength(message));
  encodeInto(message, bytes, 0);
  return bytes;
}
