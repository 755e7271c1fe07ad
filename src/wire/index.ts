// The public API of `ptpemu/wire`: the PTP message codec and its conformance check.

export { checkMessage } from './check/check.ts';
export type { Departure } from './check/departure.ts';
export { decodeMessage, encodeMessage } from './codec/codec.ts';
export { FLAGS } from './flags.ts';
export type * from './types.ts';
export { WireError } from './wire-error.ts';
