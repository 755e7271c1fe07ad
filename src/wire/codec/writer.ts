// Writes PTP's field types as bytes, with range checks.
import type { ClockIdentity, ExtendedTimestamp, PortIdentity, Timestamp } from '../types.ts';
import { refuse } from '../wire-error.ts';
import { wordsOfIdentity } from './identity-cache.ts';

/**
 * Checks that a value is a whole number in range. `part` is apart from `field` so that no text is built unless it is
 * refused.
 */
export function whole(value: number, min: number, max: number, field: string, part = ''): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  return refuse(field + part, value, `a whole number from ${min} to ${max}`);
}

export function lengthOfBytes(value: Uint8Array, field: string): number {
  return value instanceof Uint8Array ? value.length : refuse(field, value, 'a Uint8Array');
}

/** Writes big-endian fields in order, and refuses a value that does not fit. The caller makes sure of the room. */
export class FieldWriter {
  constructor(
    private readonly bytes: Uint8Array,
    public at: number,
  ) {}

  /** The `put` methods write the low bits, unchecked. */
  put8(value: number): void {
    this.bytes[this.at++] = value;
  }

  put16(value: number): void {
    const { bytes, at } = this;
    bytes[at] = value >>> 8;
    bytes[at + 1] = value;
    this.at = at + 2;
  }

  put32(value: number): void {
    const { bytes, at } = this;
    bytes[at] = value >>> 24;
    bytes[at + 1] = value >>> 16;
    bytes[at + 2] = value >>> 8;
    bytes[at + 3] = value;
    this.at = at + 4;
  }

  private put48(value: number): void {
    this.put16(Math.floor(value / 2 ** 32));
    this.put32(value >>> 0);
  }

  putBigInt(value: bigint, words: number): void {
    for (let i = words - 1; i >= 0; i--) this.put32(Number(BigInt.asUintN(32, value >> BigInt(32 * i))));
  }

  putBytes(value: Uint8Array): void {
    this.bytes.set(value, this.at);
    this.at += value.length;
  }

  private putZeros(length: number): void {
    const { bytes, at } = this;
    for (let i = at; i < at + length; i++) bytes[i] = 0;
    this.at = at + length;
  }

  // A value fits if its low bits give it back. That takes no call, which matters in a node's unoptimized code.

  u8(value: number, field: string): void {
    if (typeof value !== 'number' || (value & 0xff) !== value) whole(value, 0, 0xff, field);
    this.bytes[this.at++] = value;
  }

  i8(value: number, field: string): void {
    if (typeof value !== 'number' || (value << 24) >> 24 !== value) whole(value, -0x80, 0x7f, field);
    this.bytes[this.at++] = value;
  }

  u16(value: number, field: string): void {
    if (typeof value !== 'number' || (value & 0xffff) !== value) whole(value, 0, 0xffff, field);
    this.put16(value);
  }

  i16(value: number, field: string): void {
    this.put16(whole(value, -0x8000, 0x7fff, field));
  }

  u32(value: number, field: string): void {
    if (typeof value !== 'number' || value >>> 0 !== value) whole(value, 0, 0xffffffff, field);
    this.put32(value);
  }

  i32(value: number, field: string): void {
    if (typeof value !== 'number' || (value | 0) !== value) whole(value, -0x80000000, 0x7fffffff, field);
    this.put32(value);
  }

  u48(value: number, field: string): void {
    this.put48(whole(value, 0, 2 ** 48 - 1, field));
  }

  i96(value: bigint, field: string): void {
    if (value === 0n) this.putZeros(12);
    else if (typeof value === 'bigint' && BigInt.asIntN(96, value) === value) this.putBigInt(value, 3);
    else refuse(field, value, 'a bigint from -2^95 to 2^95 - 1');
  }

  timestamp(value: Timestamp, field: string): void {
    this.seconds(value, field);
    this.put32(whole(value.nanoseconds, 0, 0xffffffff, field, '.nanoseconds'));
  }

  extendedTimestamp(value: ExtendedTimestamp, field: string): void {
    this.seconds(value, field);
    const { nanoseconds } = value;
    // Down, so that a value just under a second stays under it.
    if (Number.isFinite(nanoseconds) && nanoseconds >= 0 && nanoseconds < 2 ** 32) {
      this.put48(Math.floor(nanoseconds * 2 ** 16));
    } else refuse(`${field}.nanoseconds`, nanoseconds, 'a number from 0 to under 2^32');
  }

  /** A time too long for the field is sent as the longest of its sign. */
  timeIntervalNs(ns: number): void {
    const scaled = Math.abs(ns) < 2 ** 47 ? BigInt(Math.round(ns * 2 ** 16)) : 2n ** 63n - 1n;
    this.putBigInt(ns <= -(2 ** 47) ? -scaled : scaled, 2);
  }

  private seconds(value: Timestamp, field: string): void {
    if (typeof value !== 'object' || value === null) refuse(field, value, '{ seconds, nanoseconds }');
    this.put48(whole(value.seconds, 0, 2 ** 48 - 1, field, '.seconds'));
  }

  clockIdentity(value: ClockIdentity, field: string, part = ''): void {
    const words = wordsOfIdentity(value) ?? refuse(field + part, value, '16 lower-case hex digits');
    this.put32(words.high);
    this.put32(words.low);
  }

  portIdentity(value: PortIdentity, field: string): void {
    if (typeof value !== 'object' || value === null) refuse(field, value, '{ clockIdentity, portNumber }');
    this.clockIdentity(value.clockIdentity, field, '.clockIdentity');
    this.put16(whole(value.portNumber, 0, 0xffff, field, '.portNumber'));
  }

  reserved(value: Uint8Array | undefined, length: number): void {
    if (value === undefined) this.putZeros(length);
    else if (lengthOfBytes(value, 'reserved') === length) this.putBytes(value);
    else refuse('reserved', value, `${length}`);
  }
}
