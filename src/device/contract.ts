import type { Instant } from '../ptp/instant.ts';
import type { Message, MessageType } from '../wire/types.ts';

/** How a grandmaster's served time relates to its oscillator: served + (its local time - local) x (1 + rateOffset). */
export interface TimeSource {
  readonly node: number;
  readonly local: Instant;
  readonly served: Instant;
  readonly rateOffset: number;
}

/** What travels beside a message on an emulated link. The protocol code never sees it. */
export interface LinkStamp {
  /** The model time at which the message left, in whole nanoseconds. */
  readonly sentNs: number;
  /** The unwrapped index that keys the message's random draws. */
  readonly index: number;
  /** With a Sync, the links that it will have crossed on arrival. Otherwise 0. */
  readonly hop: number;
  /** With a Sync, unless its time comes from outside the emulation. */
  readonly source: TimeSource | undefined;
}

/** One Sync received, or one Sync interval of holdover. NaN marks what is unknown, and is never written or exported. */
export interface Sample {
  readonly node: number;
  readonly hop: number;
  /** The node whose time this is judged against. NaN for an outside grandmaster, which leaves all errors NaN too. */
  readonly grandmaster: number;
  /** NaN in holdover, as are `teNs` and `offsetNs`. */
  readonly sequenceId: number;
  readonly timeNs: number;
  readonly teNs: number;
  readonly filteredTeNs: number;
  readonly clockErrorNs: number;
  readonly offsetNs: number;
  readonly inSync: boolean;
  readonly linkDelayNs: number;
  /** As measured: (rateRatio - 1) x 10^6. */
  readonly rateRatioPpm: number;
  /** Syncs that awaited a Follow_Up when this one's came, itself included. */
  readonly outstandingSyncs: number;
  /** The true error of the ClockTarget. NaN when the node has none. */
  readonly targetErrorNs: number;
  readonly targetInSync: boolean;
}

export type NodeState = 'grandmaster' | 'in-sync' | 'out-of-sync' | 'stopped';

/** Sent when a device starts, and whenever its state changes. */
export interface StateChange {
  readonly node: number;
  readonly timeNs: number;
  readonly state: NodeState;
}

export type DropReason = 'link-fault' | 'malformed' | 'other-domain' | 'own-message' | 'unexpected';

export interface PortStatus {
  /** `disabled` while the port is not asCapable. */
  readonly role: 'transmitter' | 'receiver' | 'passive' | 'disabled';
  readonly asCapable: boolean;
  readonly linkDelayNs: number | undefined;
  /** Pdelay exchanges that got no usable answer. */
  readonly lostResponses: number;
  /** Gaps in the sequenceIds of received Syncs. */
  readonly lostSyncs: number;
}

/** A device as of its latest event. What is unknown is undefined. */
export interface DeviceStatus {
  readonly node: number;
  readonly timeNs: number;
  readonly state: NodeState;
  /** 0 for a grandmaster. */
  readonly hop: number | undefined;
  readonly grandmaster: number | undefined;
  readonly ports: readonly PortStatus[];
  readonly rateRatioPpm: number | undefined;
  readonly trueRateRatioPpm: number | undefined;
  readonly rateDriftPpmPerS: number | undefined;
  readonly trueRateDriftPpmPerS: number | undefined;
  readonly residenceNs: number | undefined;
  readonly temperatureC: number | undefined;
  readonly sent: Readonly<Record<MessageType, number>>;
  readonly received: Readonly<Record<MessageType, number>>;
  readonly dropped: Readonly<Record<DropReason, number>>;
}

/** What a host offers a device. Ports are indexes into `NodeConfig.ports`. */
export interface DeviceHost {
  /** Carries a message to the peer's `Device.receive`. Pdelay messages may be stamped in the future. */
  send(port: number, message: Message, stamp: LinkStamp): void;
  /** Sends on an external port now, and returns the model time, in whole nanoseconds, at which it really left. */
  sendExternal(port: number, message: Message): number;
  sample(sample: Sample): void;
  stateChange(change: StateChange): void;
}

export interface DeviceOptions {
  /** The model time at which this device comes up, if later than the run's start: a restarted process. */
  readonly joinNs?: number;
  /** The grandmaster's time at model time zero, before its `timeOffsetNs`. With external ports, the host's TAI. */
  readonly epoch?: Instant;
}

/**
 * One emulated device, as a host drives it. There are three lanes, so that a late host changes no result.
 *
 * - Pdelay may run early. Requests leave at model times known in advance, a responder answers inside `receive`, and
 *   a result takes effect at its own model time. Before `step`, the host runs `sendPdelay` up to `nextEventNs`, and a
 *   live host waits while `awaitedPdelayPort` names a port.
 * - Everything else is an agenda in model-time order, which `step` works through.
 * - Holdover samples are right only if no earlier Sync is still on its way, so the host says when they are due.
 */
export interface DeviceDriver {
  /** Takes a message from an emulated link, and applies the link's delay and faults. Senders never apply them. */
  receive(port: number, message: Message, stamp: LinkStamp): void;
  /** Takes a message that reached an external port at this model time. */
  receiveExternal(port: number, message: Message, arrivalNs: number): void;

  /** When the next Pdelay_Req leaves on an emulated link, or Infinity. External ports' requests are on the agenda. */
  readonly nextPdelayNs: number;
  sendPdelay(): void;
  /** A port with a request sent before `timeNs` whose answer is still to come from the peer's host, or -1. */
  awaitedPdelayPort(timeNs: number): number;
  /** Stops waiting for answers on a port until its peer is heard again. */
  giveUpPdelay(port: number): void;

  /** The model time of the first item on the agenda, or Infinity. */
  readonly nextEventNs: number;
  /** If that item is a receipt timeout, its port, and otherwise -1. A live host gives it a grace before `step`. */
  readonly nextTimeoutPort: number;
  step(): void;

  /** When the next holdover sample is due, or Infinity. */
  readonly nextHoldoverNs: number;
  /** Gives the holdover samples up to a time before which no Sync can still arrive. */
  holdOverUntil(timeNs: number): void;

  status(): DeviceStatus;
}
