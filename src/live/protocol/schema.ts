import protobuf from 'protobufjs';
import source from './ptpemu.proto?raw';

const { root } = protobuf.parse(source);

/** A message of ptpemu.proto. `decode` gives null for an absent message, and zero for an absent number. */
export interface Schema<T> {
  /** Leaves room for this many bytes in front, which the caller must fill. */
  encodeAfter(room: number, value: T): Buffer;
  encodeDelimited(value: T): Uint8Array;
  decode(bytes: Uint8Array, offset?: number): T;
}

export function schemaOf<T extends object>(name: string): Schema<T> {
  const type = root.lookupType(name);
  // A new writer for each datagram would cost more than the encoding.
  const writer = protobuf.Writer.create();
  return {
    encodeAfter(room, value) {
      type.encode(value, writer.reset());
      const bytes = Buffer.allocUnsafe(room + writer.len);
      writer.finishInto(bytes, room);
      return bytes;
    },
    encodeDelimited: (value) => type.encodeDelimited(value).finish(),
    decode: (bytes, offset = 0) => type.decode(protobuf.Reader.create(bytes).skip(offset)) as T,
  };
}
