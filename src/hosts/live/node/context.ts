// The state that all nodes in one process share during a live run.
import type { World } from '../../../device/hardware/world.ts';
import type { Instant } from '../../../ptp/instant.ts';
import type { AttachedTransport } from '../external/attachments.ts';
import type { ModelClock } from '../model-clock.ts';
import type { Address, NodeEvent } from '../protocol/control.ts';
import type { SendQueue } from './links/sockets.ts';

/**
 * The model times up to which the whole network may work ahead. No node runs an event or makes a promise beyond them.
 */
export interface Horizons {
  /** The fault log is complete up to here. */
  readonly faultNs: number;
  /** Before this time, no change of port roles affects what any node sends. Infinity if roles are fixed. */
  readonly roleNs: number;
}

export interface RunContext {
  readonly id: number;
  readonly world: World;
  readonly clock: ModelClock;
  /** The model time that a long turn covers, or 0 while turns are short. */
  readonly gridNs: number;
  readonly epoch: Instant | undefined;
  readonly joinedLate: boolean;
  /** The end of the run's duration, or Infinity. */
  readonly endNs: number;
  readonly horizons: Horizons;
  /** How far a node may run ahead of a neighbour. */
  readonly flowWindowNs: number;
  readonly peers: ReadonlyMap<number, Address>;
  /** For the datagrams of emulated links. */
  readonly outgoing: Pick<SendQueue, 'add'>;
  /** The sockets of their external ports. */
  readonly transports: readonly AttachedTransport[];
  /** Queues something for the monitor. */
  emit(event: NodeEvent): void;
}
