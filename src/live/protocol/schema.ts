import protobuf from 'protobufjs';
import source from './ptpemu.proto?raw';

const { root } = protobuf.parse(source);

/** A message of ptpemu.proto. `decode` gives null for an absent message, and zero for an absent number. */
export interface Schema<T> {
  encode(value: T): Uint8Array;
  encodeDelimited(value: T): Uint8Array;
  decode(bytes: Uint8Array): T;
}

export function schemaOf<T extends object>(name: string): Schema<T> {
  const type = root.lookupType(name);
  return {
    encode: (value) => type.encode(value).finish(),
    encodeDelimited: (value) => type.encodeDelimited(value).finish(),
    decode: (bytes) => type.decode(bytes) as T,
  };
}
