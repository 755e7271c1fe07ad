// Reads and writes the fields of a message's body or of a TLV from one table, so that the two cannot disagree.
import type { FieldReader } from './reader.ts';
import type { FieldWriter } from './writer.ts';

/** The bytes of each kind of field. FieldReader and FieldWriter have a method of each name. */
const SIZES = {
  ...{ u8: 1, i8: 1, u16: 2, i16: 2, u32: 4, i32: 4, u48: 6, i96: 12 },
  ...{ timestamp: 10, extendedTimestamp: 12, timeIntervalNs: 8, clockIdentity: 8, portIdentity: 10 },
};
type Kind = keyof typeof SIZES;
type KindOf<Value> = { [Each in Kind]: ReturnType<FieldReader[Each]> extends Value ? Each : never }[Kind];

/** The kind of each field, in their order on the wire. A number stands for that many reserved bytes. */
export type FieldLayout = Readonly<Record<string, Kind | number>>;

/** A layout that has each of these fields. */
export type FieldLayoutOf<Fields> = {
  readonly [Name in keyof Fields]-?: Name extends 'reserved' ? number : KindOf<Fields[Name]>;
};

export type FieldsOf<L extends FieldLayout> = {
  readonly [Name in keyof L as L[Name] extends Kind ? Name : never]: ReturnType<FieldReader[L[Name] & Kind]>;
};

export const lengthOfLayout = (layout: FieldLayout): number =>
  Object.values(layout).reduce((sum: number, kind) => sum + (typeof kind === 'number' ? kind : SIZES[kind]), 0);

/** Adds the fields to an object, and last `reserved` unless those bytes are zero. The caller checks the length first. */
export function readFields(from: FieldReader, layout: FieldLayout, into: object): Record<string, unknown> {
  const fields = into as Record<string, unknown>;
  let reserved: Uint8Array | undefined;
  for (const name in layout) {
    const kind = layout[name] as Kind | number;
    if (typeof kind === 'number') reserved = from.reserved(kind);
    else fields[name] = from[kind]();
  }
  if (reserved) fields.reserved = reserved;
  return fields;
}

export function writeFields(to: FieldWriter, layout: FieldLayout, fields: object): void {
  for (const name in layout) {
    const kind = layout[name] as Kind | number;
    // The writer checks each value itself.
    const value = fields[name as never];
    if (typeof kind === 'number') to.reserved(value, kind);
    else to[kind](value, name === 'flags' ? "the TLV's flags" : name);
  }
}
