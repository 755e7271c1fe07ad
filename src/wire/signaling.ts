// The special values in Signaling and Management messages: wildcard targets and interval requests.
import type { PortIdentity } from './types.ts';

/** The targetPortIdentity that addresses every port of every clock. Each half may also stand alone. */
export const ALL_PORTS: PortIdentity = { clockIdentity: 'f'.repeat(16), portNumber: 0xffff };

/** The values in an interval request that are no logarithm. */
export const REQUESTED_INTERVAL = { keep: -128, initial: 126, stop: 127 } as const;

export const INTERVAL_REQUEST_FLAGS = {
  computeNeighborRateRatio: 0x01,
  computeMeanLinkDelay: 0x02,
  oneStepReceiveCapable: 0x04,
} as const;

/** Whether a Management message with this target is meant for the port. */
export const addresses = (target: PortIdentity, port: PortIdentity): boolean =>
  (target.clockIdentity === ALL_PORTS.clockIdentity || target.clockIdentity === port.clockIdentity) &&
  (target.portNumber === ALL_PORTS.portNumber || target.portNumber === port.portNumber);
