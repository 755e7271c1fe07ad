// In dist/node.cjs, generate-codecs.mjs replaces this module with the same code, generated at build time.
import protobuf from 'protobufjs';
import source from './ptpemu.proto?raw';

const { root } = protobuf.parse(source);

export const typeOf = (name: string): Pick<protobuf.Type, 'encode' | 'decode' | 'toObject'> => root.lookupType(name);
