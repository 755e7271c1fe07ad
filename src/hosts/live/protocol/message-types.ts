// In dist/node.cjs, scripts/generate-codecs.mjs replaces this module with code that pbjs generates at build time.
import protobuf from 'protobufjs';
import source from './ptpemu.proto?raw';

const { root } = protobuf.parse(source);

export const typeOf = (name: string): Pick<protobuf.Type, 'encode' | 'decode' | 'toObject'> => root.lookupType(name);
