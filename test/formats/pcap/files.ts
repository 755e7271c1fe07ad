import { Readable } from 'node:stream';
import { readFrames } from '../../../src/formats/pcap/read-frames.ts';
import { bytesOf } from '../../wire/vectors.ts';

const hex16 = (value) => value.toString(16).padStart(4, '0');
export const join = (...parts) => Buffer.concat(parts.map((part) => (part.split ? bytesOf(part) : part)));

export const ethernet = (payload, type = '88f7') => join('0180c200000e 020000000001', type, payload);
export const udp = (payload, port = 319) => join(hex16(port), hex16(port), hex16(8 + payload.length), '0000', payload);
export const ipv4 = (datagram, { protocol = '11', fragment = '4000', options = '' } = {}) =>
  join(
    `4${5 + options.length / 8} 00 ${hex16(20 + options.length / 2 + datagram.length)} 0000 ${fragment} 01 ${protocol}`,
    `0000 c0000201 e0000181 ${options}`,
    datagram,
  );
export const ipv6 = (datagram, next = '11') =>
  join(`60000000 ${hex16(datagram.length)} ${next} 01 20010db8${'0'.repeat(23)}1 ff0e${'0'.repeat(24)}0181`, datagram);

/** Numbers as [size, value] in a byte order. */
const numbers = (big, ...fields) =>
  Buffer.concat(
    fields.map(([size, value]) => {
      const bytes = bytesOf(
        BigInt(value)
          .toString(16)
          .padStart(2 * size, '0'),
      );
      return big ? bytes : bytes.reverse();
    }),
  );
const words = (big, ...values) => numbers(big, ...values.map((value) => [4, value]));

/** Frame n, from 0, is at 1,700,000,000 + n seconds and 123,456 ticks. */
export function pcap(frames, { linkType = 1, big = false, magic = 0xa1b2c3d4, snapLength = 65_535 } = {}) {
  const extra = magic === 0xa1b2cd34 ? '0'.repeat(16) : '';
  const records = frames.map((frame, n) => {
    const kept = frame.subarray(0, snapLength);
    return join(words(big, 1_700_000_000 + n, 123_456, kept.length, frame.length), extra, kept);
  });
  return join(words(big, magic), numbers(big, [2, 2], [2, 4]), words(big, 0, 0, snapLength, linkType), ...records);
}

/** Builders of pcapng blocks in a byte order. */
export function pcapng(big) {
  const padded = (bytes) => join(bytes, Buffer.alloc(-bytes.length & 3));
  const block = (type, ...parts) => {
    const body = padded(join(...parts));
    return join(words(big, type, body.length + 12), body, words(big, body.length + 12));
  };
  const option = (code, size, value) => padded(numbers(big, [2, code], [2, size], [size, value]));
  const timeAndLengths = (ticks, { length }) => words(big, ticks >> 32n, ticks & 0xffffffffn, length, length);
  return {
    block,
    section: () => block(0x0a0d0d0a, numbers(big, [4, 0x1a2b3c4d], [2, 1], [2, 0]), 'ff'.repeat(8)),
    interface: (linkType, resolution = 6, offsetS = 0) =>
      block(1, numbers(big, [2, linkType], [2, 0], [4, 0]), option(9, 1, resolution), option(14, 8, offsetS)),
    packet: (index, ticks, frame) => block(6, words(big, index), timeAndLengths(ticks, frame), frame),
    oldPacket: (index, ticks, frame) => block(2, numbers(big, [2, index], [2, 7]), timeAndLengths(ticks, frame), frame),
    simplePacket: (frame) => block(3, words(big, frame.length), frame),
  };
}

/** The frames that the bytes give when they arrive in chunks of this size, and the error that follows them, if any. */
export async function readAll(bytes, chunkBytes = 65_536) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkBytes) }, (_, i) =>
    bytes.subarray(i * chunkBytes, (i + 1) * chunkBytes),
  );
  const frames = [];
  try {
    for await (const batch of readFrames(Readable.from(chunks))) frames.push(...batch);
    return { frames };
  } catch (error) {
    return { frames, error };
  }
}
