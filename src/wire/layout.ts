import { Reader } from './reader.ts';
import type { ClockIdentity, PortIdentity } from './types.ts';
import { Writer } from './writer.ts';

export interface Field<Value> {
  readonly bytes: number;
  read(from: Reader): Value;
  write(to: Writer, value: Value, name: string): void;
}

/** Fields of fixed size, in their order on the wire. For rare TLVs, where a table is worth more than speed. */
export type Layout = Readonly<Record<string, Field<unknown>>>;

export type FieldsOf<L extends Layout> = {
  readonly [Name in keyof L as Name extends `reserved${string}` ? never : Name]: ReturnType<L[Name]['read']>;
};

const integer = (bytes: number, method: 'u8' | 'i8' | 'u16' | 'i16' | 'u32' | 'i32' | 'u48'): Field<number> => ({
  bytes,
  read: (from) => from[method](),
  write: (to, value, name) => to[method](value, name),
});

export const u8 = integer(1, 'u8');
export const i8 = integer(1, 'i8');
export const u16 = integer(2, 'u16');
export const i16 = integer(2, 'i16');
export const u32 = integer(4, 'u32');
export const i32 = integer(4, 'i32');
export const u48 = integer(6, 'u48');

export const clockIdentity: Field<ClockIdentity> = {
  bytes: 8,
  read: (from) => from.clockIdentity(),
  write: (to, value, name) => to.clockIdentity(value, name),
};

export const portIdentity: Field<PortIdentity> = {
  bytes: 10,
  read: (from) => from.portIdentity(),
  write: (to, value, name) => to.portIdentity(value, name),
};

const LONGEST_INTERVAL = 2n ** 63n - 1n;

/** Nanoseconds, sent in units of 2^-16. A time too long for the field is sent as the longest of its sign. */
export const timeIntervalNs: Field<number> = {
  bytes: 8,
  read: (from) => from.i32() * 2 ** 16 + from.u32() / 2 ** 16,
  write(to, ns) {
    const scaled = Math.abs(ns) < 2 ** 47 ? BigInt(Math.round(ns * 2 ** 16)) : LONGEST_INTERVAL;
    to.putBigInt(ns <= -(2 ** 47) ? -scaled : scaled, 2);
  },
};

const isReserved = (name: string): boolean => name.startsWith('reserved');

export const lengthOfLayout = (layout: Layout): number =>
  Object.values(layout).reduce((sum, { bytes }) => sum + bytes, 0);

/** The caller checks the length first. */
export function readFields<L extends Layout>(layout: L, bytes: Uint8Array): FieldsOf<L> {
  const from = new Reader(bytes, 0);
  const entries = Object.entries(layout).map(([name, field]) => [name, field.read(from)] as const);
  return Object.fromEntries(entries.filter(([name]) => !isReserved(name))) as FieldsOf<L>;
}

export function writeFields<L extends Layout>(layout: L, fields: FieldsOf<L>): Uint8Array {
  const bytes = new Uint8Array(lengthOfLayout(layout));
  const to = new Writer(bytes, 0);
  const values: Readonly<Record<string, unknown>> = fields;
  for (const [name, field] of Object.entries(layout)) field.write(to, isReserved(name) ? 0 : values[name], name);
  return bytes;
}
