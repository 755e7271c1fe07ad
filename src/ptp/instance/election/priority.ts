// The comparison of grandmasters in the BMCA.
import type { Announce, PortIdentity } from '../../../wire/types.ts';

/** What an Announce says of a grandmaster and of the way to it. */
export type Candidate = Pick<
  Announce,
  | 'grandmasterPriority1'
  | 'clockClass'
  | 'clockAccuracy'
  | 'offsetScaledLogVariance'
  | 'grandmasterPriority2'
  | 'grandmasterIdentity'
  | 'stepsRemoved'
>;

/** Identities are hex of one length, so they order as text. */
const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** The order of the best timeTransmitter clock algorithm: negative if `a` is better. */
export const compareCandidates = (a: Candidate, b: Candidate): number =>
  a.grandmasterPriority1 - b.grandmasterPriority1 ||
  a.clockClass - b.clockClass ||
  a.clockAccuracy - b.clockAccuracy ||
  a.offsetScaledLogVariance - b.offsetScaledLogVariance ||
  a.grandmasterPriority2 - b.grandmasterPriority2 ||
  compareText(a.grandmasterIdentity, b.grandmasterIdentity) ||
  a.stepsRemoved - b.stepsRemoved;

export const comparePorts = (a: PortIdentity, b: PortIdentity): number =>
  compareText(a.clockIdentity, b.clockIdentity) || a.portNumber - b.portNumber;

export const compareAnnounces = (a: Announce, b: Announce): number =>
  compareCandidates(a, b) || comparePorts(a.sourcePortIdentity, b.sourcePortIdentity);
