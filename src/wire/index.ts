export { checkMessage } from './check.ts';
export { decodeMessage, encodeMessage } from './codec.ts';
export type { Departure } from './departure.ts';
export { FLAGS } from './flags.ts';
export type * from './types.ts';
export { WireError } from './wire-error.ts';
