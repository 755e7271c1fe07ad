/** Bytes that are no PTP version 2 message, or a message with a field that does not fit the wire. */
export class WireError extends Error {
  override readonly name = 'WireError';
}

function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function refuse(field: string, given: unknown, expected: string): never {
  throw new WireError(`${field} is ${shown(given)}; expected ${expected}`);
}
