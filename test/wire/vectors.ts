import { readFileSync } from 'node:fs';

export const bytesOf = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

const BIGINT_FIELDS = ['exactCorrectionField', 'lastGmPhaseChange'];
const BYTE_FIELDS = ['reserved', 'value', 'padding', 'trailingBytes'];

/** Parses JSON in the form of the vectors and of `decode --json` into the types of the library. */
export const parseFields = (text) =>
  JSON.parse(text, (key, value) => {
    if (BIGINT_FIELDS.includes(key)) return BigInt(value);
    return BYTE_FIELDS.includes(key) ? new Uint8Array(bytesOf(value)) : value;
  });

export const { vectors, malformed } = parseFields(
  readFileSync(new URL('../../docs/test-vectors.json', import.meta.url), 'utf8'),
);

/** The first vector whose name begins so. */
export const vector = (start) => vectors.find(({ name }) => name.startsWith(start));
