// The interface of the two orders in which a simulation can run its devices: by time, or node by node.
import type { DeviceHost, LinkStamp, Sample, StateChange } from '../../device/contract.ts';
import type { Message } from '../../wire/types.ts';

export interface ResultObserver {
  sample(sample: Sample): void;
  stateChange?(change: StateChange): void;
  readonly clockReadings?: DeviceHost['clockReadings'];
  /** Set by an observer that needs each node's results in order, but not one node's against another's. It is quicker. */
  readonly anyNodeOrder?: boolean;
}

/** Decides in what order the devices of a simulation work. */
export interface Scheduler {
  /** The span of model time that it prefers to be given at once. */
  readonly sliceNs: number;
  /** Takes a message for this port of this node. */
  carry(node: number, port: number, message: Message, stamp: LinkStamp): void;
  runUntil(endNs: number): void;
  /** Asks each device again when it has work, if it keeps that. */
  reschedule?(): void;
}
