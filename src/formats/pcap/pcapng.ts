// Parses the blocks of a pcapng file into frames.
import { DamagedError } from '../../support/errors.ts';
import type { Timestamp } from '../../wire/types.ts';
import { type FormatParser, type Frame, LINK_TYPES, MAX_RECORD_BYTES, u16, u32 } from '../frames/frame.ts';

const BLOCK = { section: 0x0a0d0d0a, interface: 1, oldPacket: 2, simplePacket: 3, packet: 6 };
const OPTION = { end: 0, timeResolution: 9, timeOffset: 14 };
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const MAX_INTERFACES = 65_536;

/** Journal entries and custom blocks hold no packet, but Wireshark gives them frame numbers, so they count here too. */
const NUMBERED_BLOCKS = new Set([9, 0x00000bad, 0x40000bad]);
const NO_PACKET: Frame = { linkType: LINK_TYPES.ethernet, time: undefined, bytes: Buffer.alloc(0), originalLength: 0 };

interface Interface {
  readonly linkType: number;
  readonly snapLength: number;
  ticksPerS: bigint;
  offsetS: bigint;
}

// Text with mixed line ends can begin with the same four bytes, but then holds no zero among the next.
export const isPcapng = (start: Buffer): boolean =>
  start.length >= 4 &&
  start.readUInt32BE(0) === BLOCK.section &&
  (start.length < 8 || start.subarray(4, 8).includes(0));

export function* parsePcapng(onFrame: (frame: Frame) => void): FormatParser {
  // No block is shorter, and a section's byte order is in the last four of them.
  const wantStart = { bytes: 12, inside: 'the header of a block', optional: true };
  let little = true;
  let interfaces: Interface[] = [];
  for (;;) {
    const start = yield wantStart;
    const type = u32(start, 0, little);
    if (type === BLOCK.section) {
      little = start.readUInt32LE(8) === BYTE_ORDER_MAGIC;
      if (u32(start, 8, little) !== BYTE_ORDER_MAGIC) throw new DamagedError('a section has no byte-order magic');
      interfaces = [];
    }
    const length = u32(start, 4, little);
    if (length < 12 || length % 4 !== 0 || length > MAX_RECORD_BYTES) {
      throw new DamagedError(`a block claims ${length} bytes`);
    }
    const block = Buffer.concat([start, yield { bytes: length - 12, inside: 'a block' }]);
    if (u32(block, length - 4, little) !== length) throw new DamagedError('the two lengths of a block differ');
    const body = block.subarray(8, length - 4);
    if (type === BLOCK.interface) {
      if (interfaces.length === MAX_INTERFACES) throw new DamagedError(`it has over ${MAX_INTERFACES} interfaces`);
      interfaces.push(readInterface(body, little));
    } else if (type === BLOCK.packet || type === BLOCK.oldPacket) {
      onFrame(readPacket(body, little, interfaces, type === BLOCK.packet ? u32 : u16));
    } else if (type === BLOCK.simplePacket) {
      onFrame(readSimplePacket(body, little, interfaces));
    } else if (NUMBERED_BLOCKS.has(type)) {
      onFrame(NO_PACKET);
    }
  }
}

function need(body: Buffer, length: number): void {
  if (body.length < length) throw new DamagedError(`a block has ${body.length} bytes, where its fields take ${length}`);
}

function interfaceAt(interfaces: readonly Interface[], index: number): Interface {
  const found = interfaces[index];
  if (!found) throw new DamagedError(`a frame names interface ${index}, which no block has described`);
  return found;
}

function readInterface(body: Buffer, little: boolean): Interface {
  need(body, 8);
  const found = { linkType: u16(body, 0, little), snapLength: u32(body, 4, little), ticksPerS: 10n ** 6n, offsetS: 0n };
  for (let at = 8; at + 4 <= body.length; ) {
    const code = u16(body, at, little);
    const length = u16(body, at + 2, little);
    if (code === OPTION.end) break;
    at += 4;
    need(body, at + length);
    if (code === OPTION.timeResolution && length === 1) {
      const resolution = body.readUInt8(at);
      found.ticksPerS = (resolution & 0x80 ? 2n : 10n) ** BigInt(resolution & 0x7f);
    } else if (code === OPTION.timeOffset && length === 8) {
      found.offsetS = little ? body.readBigInt64LE(at) : body.readBigInt64BE(at);
    }
    at += Math.ceil(length / 4) * 4;
  }
  return found;
}

function readPacket(body: Buffer, little: boolean, interfaces: readonly Interface[], readIndex: typeof u32): Frame {
  need(body, 20);
  const interfaceId = readIndex(body, 0, little);
  const { linkType, ticksPerS, offsetS } = interfaceAt(interfaces, interfaceId);
  const ticks = (BigInt(u32(body, 4, little)) << 32n) + BigInt(u32(body, 8, little));
  const time: Timestamp = {
    seconds: Number(ticks / ticksPerS + offsetS),
    nanoseconds: Number(((ticks % ticksPerS) * 1_000_000_000n) / ticksPerS),
  };
  const end = 20 + u32(body, 12, little);
  need(body, end);
  const tickNs = 1e9 / Number(ticksPerS);
  return { linkType, time, tickNs, interfaceId, bytes: body.subarray(20, end), originalLength: u32(body, 16, little) };
}

function readSimplePacket(body: Buffer, little: boolean, interfaces: readonly Interface[]): Frame {
  need(body, 4);
  const { linkType, snapLength } = interfaceAt(interfaces, 0);
  const originalLength = u32(body, 0, little);
  const bytes = body.subarray(4, 4 + Math.min(originalLength, snapLength || originalLength));
  return { linkType, time: undefined, bytes, originalLength };
}
