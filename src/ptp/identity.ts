import type { PortIdentity } from '../wire/types.ts';

export const samePort = (a: PortIdentity, b: PortIdentity): boolean =>
  a === b || (a.portNumber === b.portNumber && a.clockIdentity === b.clockIdentity);

/** What the Drift_Tracking TLV carries when the grandmaster is not known. */
export const UNKNOWN_CLOCK = 'ffffffffffffffff';
export const UNKNOWN_STEPS = 0xffff;
