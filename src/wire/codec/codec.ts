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

/**
 * The messageLength that the bytes from `at` to `end` state. Throws a WireError unless they are PTP version 2 and hold
 * that many.
 */
export function messageLengthOf(bytes: Uint8Array, at = 0, end = bytes.length): number {
  const version = (bytes[at + 1] ?? 2) & 0x0f;
  const room = end - at;
  if (version === 1) throw new WireError('versionPTP is 1 (PTPv1, IEEE 1588-2002); expected 2');
  if (version !== 2) refuse('versionPTP', version, '2');
  if (room < HEADER_BYTES) throw new WireError(`the message ends after ${room} of the header's ${HEADER_BYTES} bytes`);
  const length = ((bytes[at + 2] ?? 0) << 8) | (bytes[at + 3] ?? 0);
  if (length > room) throw new WireError(`messageLength is ${length}, but there are only ${room} bytes`);
  return length >= HEADER_BYTES ? length : refuse('messageLength', length, `at least the header's ${HEADER_BYTES}`);
}

/**
 * Decodes a message, and keeps any non-conforming fields, so that the result encodes to the same bytes. It shares no
 * memory with them.
 */
export function decodeMessage(bytes: Uint8Array): Message {
  const from = new FieldReader(bytes, 0);
  const message = decodeAt(from, bytes.length);
  if (from.at === bytes.length) return message;
  return Object.assign(message, { trailingBytes: from.copy(bytes.length - from.at) });
}

/** Reads the message at the reader's position, which must end by `limit`, and leaves the reader at its end. */
export function decodeAt(from: FieldReader, limit: number): Message {
  const { bytes, at } = from;
  const length = messageLengthOf(bytes, at, limit);
  const firstByte = bytes[at] ?? 0;
  const messageType = messageTypeOf(firstByte) ?? refuse('messageType', firstByte & 0x0f, '0 to 3, or 8 to 13');
  const { lengthBytes } = MESSAGE_TYPES[messageType];
  if (length < lengthBytes) refuse('messageLength', length, `at least ${lengthBytes} for ${messageType}`);

  const end = at + length;
  const tlvs: Tlv[] = [];
  const header = readHeader(from, messageType, tlvs);
  const message = readBody(from, header);
  while (end - from.at >= TLV_HEAD_BYTES) tlvs.push(readTlv(from, end));
  if (from.at < end) header.padding = from.copy(end - from.at);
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

/** Writes all but `trailingBytes`. The caller makes sure of the room. */
export function writeMessage(to: FieldWriter, message: Message, messageLength = encodedMessageLength(message)): void {
  writeHeader(to, message, messageLength);
  writeBody(to, message);
  for (const tlv of message.tlvs) writeTlv(to, tlv);
  if (message.padding) to.putBytes(message.padding);
}

/** Writes a message at `offset` and returns its length. Throws a WireError that names any field that does not fit. */
export function encodeInto(message: Message, buffer: Uint8Array, offset: number): number {
  const messageLength = encodedMessageLength(message);
  const length = messageLength + trailingLength(message);
  if (!Number.isInteger(offset) || offset < 0 || offset + length > buffer.length) {
    throw new WireError(`a message of ${length} bytes does not fit at offset ${offset} of ${buffer.length} bytes`);
  }
  const to = new FieldWriter(buffer, offset);
  writeMessage(to, message, messageLength);
  if (message.trailingBytes) to.putBytes(message.trailingBytes);
  return length;
}

/** Throws a WireError that names any field that does not fit. */
export function encodeMessage(message: Message): Uint8Array {
  const bytes = new Uint8Array(encodedMessageLength(message) + trailingLength(message));
  encodeInto(message, bytes, 0);
  return bytes;
}
