// Parses the classic pcap file format into frames.
import { DamagedError } from '../../support/errors.ts';
import { type FormatParser, type Frame, MAX_RECORD_BYTES, u32 } from '../frames/frame.ts';

export const NANOSECOND_MAGIC = 0xa1b23c4d;
export const FILE_HEADER_BYTES = 24;
export const RECORD_HEADER_BYTES = 16;

const VARIANTS = new Map([
  [0xa1b2c3d4, { tickNs: 1000, recordHeaderBytes: RECORD_HEADER_BYTES }],
  [NANOSECOND_MAGIC, { tickNs: 1, recordHeaderBytes: RECORD_HEADER_BYTES }],
  // The patched libpcap of some routers.
  [0xa1b2cd34, { tickNs: 1000, recordHeaderBytes: 24 }],
]);

export const isPcap = (start: Buffer): boolean =>
  start.length >= 4 && (VARIANTS.has(start.readUInt32LE(0)) || VARIANTS.has(start.readUInt32BE(0)));

export function* parsePcap(onFrame: (frame: Frame) => void): FormatParser {
  const file = yield { bytes: FILE_HEADER_BYTES, inside: 'the file header' };
  const little = VARIANTS.has(file.readUInt32LE(0));
  const variant = VARIANTS.get(u32(file, 0, little));
  if (!variant) throw new DamagedError('it is not a pcap file');
  // The high bits say whether frames end with their checksum.
  const linkType = u32(file, 20, little) & 0xffff;
  const wantHeader = { bytes: variant.recordHeaderBytes, inside: 'the header of a frame', optional: true };
  for (;;) {
    const header = yield wantHeader;
    const length = u32(header, 8, little);
    if (length > MAX_RECORD_BYTES) throw new DamagedError(`a frame claims ${length} bytes`);
    const ns = u32(header, 4, little) * variant.tickNs;
    const time = { seconds: u32(header, 0, little) + Math.floor(ns / 1e9), nanoseconds: ns % 1e9 };
    const bytes = yield { bytes: length, inside: 'a frame' };
    onFrame({ linkType, time, tickNs: variant.tickNs, bytes, originalLength: u32(header, 12, little) });
  }
}
