// Typed protobuf encoders and decoders for the messages of ptpemu.proto.
import protobuf from 'protobufjs/minimal.js';
import { typeOf } from './message-types.ts';

/** A message of ptpemu.proto. */
export interface Schema<T> {
  encode(value: T): Uint8Array;
  encodeDelimited(value: T): Uint8Array;
  /** Gives a plain object, with only the fields that were sent. */
  decode(bytes: Uint8Array): T;
}

export function schemaOf<T extends object>(name: string): Schema<T> {
  const type = typeOf(name);
  return {
    encode: (value) => type.encode(value).finish(),
    encodeDelimited: (value) => type.encode(value, protobuf.Writer.create().fork()).ldelim().finish(),
    decode: (bytes) => type.toObject(type.decode(bytes)) as T,
  };
}
