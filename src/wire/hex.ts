// Formats bytes and numbers as hexadecimal text.

const PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function toHex(bytes: Uint8Array, separator = ''): string {
  const pairs = [];
  for (const byte of bytes) pairs.push(PAIRS[byte]);
  return pairs.join(separator);
}

/** A number as `0x` and this many digits. */
export const hexNumber = (value: number, digits: number): string => `0x${value.toString(16).padStart(digits, '0')}`;
