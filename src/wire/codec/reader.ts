import type { ClockIdentity, ExtendedTimestamp, PortIdentity, Timestamp } from '../types.ts';
import { identityFromWords } from './identity-cache.ts';

/**
 * Reads big-endian fields in order. The caller checks the length first. A DataView would cost more than the reads, and
 * so would a call for each byte in a node process, whose code is not optimized.
 */
export class FieldReader {
  constructor(
    readonly bytes: Uint8Array,
    public at: number,
  ) {}

  u8(): number {
    return this.bytes[this.at++] ?? 0;
  }

  i8(): number {
    return ((this.bytes[this.at++] ?? 0) << 24) >> 24;
  }

  u16(): number {
    const { bytes, at } = this;
    this.at = at + 2;
    return ((bytes[at] as number) << 8) | (bytes[at + 1] as number);
  }

  i16(): number {
    return (this.u16() << 16) >> 16;
  }

  u24(): number {
    return (this.u16() << 8) | this.u8();
  }

  i32(): number {
    const { bytes, at } = this;
    this.at = at + 4;
    const high = ((bytes[at] as number) << 24) | ((bytes[at + 1] as number) << 16);
    return high | ((bytes[at + 2] as number) << 8) | (bytes[at + 3] as number);
  }

  u32(): number {
    return this.i32() >>> 0;
  }

  u48(): number {
    return this.u16() * 2 ** 32 + (this.i32() >>> 0);
  }

  i96(): bigint {
    const high = this.i32();
    const middle = this.u32();
    const low = this.u32();
    if (high === 0 && middle === 0 && low === 0) return 0n;
    return (BigInt(high) << 64n) + (BigInt(middle) << 32n) + BigInt(low);
  }

  timestamp(): Timestamp {
    return { seconds: this.u48(), nanoseconds: this.i32() >>> 0 };
  }

  extendedTimestamp(): ExtendedTimestamp {
    return { seconds: this.u48(), nanoseconds: this.u48() / 2 ** 16 };
  }

  /** Sent in units of 2^-16 ns. */
  timeIntervalNs(): number {
    return this.i32() * 2 ** 16 + this.u32() / 2 ** 16;
  }

  clockIdentity(): ClockIdentity {
    return identityFromWords(this.i32(), this.i32());
  }

  portIdentity(): PortIdentity {
    return { clockIdentity: identityFromWords(this.i32(), this.i32()), portNumber: this.u16() };
  }

  /** A copy, so that the caller may use its buffer again. */
  copy(length: number): Uint8Array {
    this.at += length;
    return new Uint8Array(this.bytes.subarray(this.at - length, this.at));
  }

  /** Undefined when all are zero. */
  reserved(length: number): Uint8Array | undefined {
    const { bytes, at } = this;
    for (let i = at; i < at + length; i++) if (bytes[i] !== 0) return this.copy(length);
    this.at += length;
    return undefined;
  }
}
