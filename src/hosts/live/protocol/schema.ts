// Typed protobuf encoders and decoders for the messages of ptpemu.proto.
import protobuf from 'protobufjs/minimal.js';
import { typeOf } from './message-types.ts';

/** A message of ptpemu.proto. */
export interface Schema<T> {
  /** Leaves room for this many bytes in front, which the caller must fill. */
  encodeAfter(room: number, value: T): Buffer;
  encodeDelimited(value: T): Uint8Array;
  /** Gives a plain object, with only the fields that were sent. */
  decode(bytes: Uint8Array): T;
  /** Quicker, but an absent field may be null, zero or false. */
  decodeAfter(room: number, bytes: Uint8Array): T;
}

export function schemaOf<T extends object>(name: string): Schema<T> {
  const type = typeOf(name);
  // A new writer for each datagram would cost more than the encoding.
  const writer = protobuf.Writer.create();
  return {
    encodeAfter(room, value) {
      type.encode(value, writer.reset());
      const bytes = Buffer.allocUnsafe(room + writer.len);
      writer.finishInto(bytes, room);
      return bytes;
    },
    encodeDelimited: (value) => type.encode(value, protobuf.Writer.create().fork()).ldelim().finish(),
    decode: (bytes) => type.toObject(type.decode(bytes)) as T,
    decodeAfter: (room, bytes) => type.decode(protobuf.Reader.create(bytes).skip(room)) as T,
  };
}
