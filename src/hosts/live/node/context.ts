import type { World } from '../../../device/hardware/world.ts';
import type { Instant } from '../../../ptp/instant.ts';
import type { AttachedTransport } from '../external/attachments.ts';
import type { ModelClock } from '../model-clock.ts';
import type { Address, NodeEvent } from '../protocol/control.ts';
import type { SendQueue } from './links/sockets.ts';

/** The times up to which the whole network may look ahead. They cap every item and every promise. */
export interface Horizons {
  /** The fault log is complete up to here. */
  readonly faultNs: number;
  /** Before this, no node sends anything that its present port roles do not foresee. Infinity if roles are fixed. */
  readonly roleNs: number;
}

/** What the nodes of one process share while they are in a run. */
export interface RunContext {
  readonly id: number;
  readonly world: World;
  readonly clock: ModelClock;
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
