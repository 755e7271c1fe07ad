// A captured frame, and the interface that the pcap and pcapng parsers share.
import { DamagedError } from '../../support/errors.ts';
import type { Timestamp } from '../../wire/types.ts';

/** The file ends inside its last record, as when the capturing program is killed. Nothing else is lost. */
export class CutShortError extends DamagedError {}

export const LINK_TYPES = {
  /** Not in any file format: a message with no framing, as given in hex. */
  bare: -1,
  bsdLoopback: 0,
  ethernet: 1,
  rawIp: 101,
  openBsdLoopback: 108,
  linuxCooked: 113,
  ipv4: 228,
  ipv6: 229,
  ethernetWithPreamble: 274,
  linuxCooked2: 276,
} as const;

export interface Frame {
  readonly linkType: number;
  readonly time: Timestamp | undefined;
  /** The resolution of `time`, as the file states it. */
  readonly tickNs?: number;
  /** The number of its pcapng interface. */
  readonly interfaceId?: number;
  readonly bytes: Buffer;
  /** Longer than `bytes` when the capture kept only the start of each frame. */
  readonly originalLength: number;
}

/** Far beyond any real frame or block. It keeps a damaged length field from taking the memory that it names. */
export const MAX_RECORD_BYTES = 16 * 2 ** 20;

/** A parser's request for the next bytes of the file. */
export interface Want {
  readonly bytes: number;
  /** What these bytes belong to, should the file end among them. */
  readonly inside: string;
  /** Whether the file may end just before them. */
  readonly optional?: boolean;
}

/**
 * A generator that yields how many bytes it wants next, and is resumed with just those. It needs no knowledge of
 * streams.
 */
export type FormatParser = Generator<Want, never, Buffer>;

export const u16 = (bytes: Buffer, at: number, little: boolean): number =>
  little ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);

export const u32 = (bytes: Buffer, at: number, little: boolean): number =>
  little ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
