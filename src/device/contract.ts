// What passes between a host and a device: messages with their link stamps, results, and the calls that drive it.
import type { Instant } from '../ptp/instant.ts';
import type { StandbyState } from '../ptp/views.ts';
import type { Message, MessageType } from '../wire/types.ts';

/** The time that a grandmaster serves, from its oscillator: served + (its local time - local) x (1 + rateOffset). */
export interface ServedTime {
  readonly node: number;
  readonly local: Instant;
  readonly served: Instant;
  readonly rateOffset: number;
  /** The node has a time source, but serves its steered clock, so `local` is of that one's oscillator. */
  readonly withoutSource?: true;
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
  readonly source: ServedTime | undefined;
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
  /**
   * How far the steered clock was stepped: by its servo at this Sync, or else by a fault since the last sample. 0 or
   * absent if it was not, or was set for the first time since the node started.
   */
  readonly stepNs?: number;
  /** The application's clock minus the run's true time, where a node has a `timeSource`. samples.csv does not keep it. */
  readonly absoluteErrorNs?: number;
  /** Only while the servo is at `servo.maxFrequency`. samples.csv does not keep it. */
  readonly atFrequencyLimit?: true;
  /** The domainNumber. Absent when the network has one domain. */
  readonly domain?: number;
  /**
   * Only with hot standby: whether this domain feeds the application's clock. If it does, `clockErrorNs` and `stepNs`
   * are that clock's. A node's selected samples thus read as those of a network with one domain.
   */
  readonly selected?: boolean;
}

/** A running node that keeps no time is a `switch`: it has no samples, and no clock to judge. */
export type NodeState = 'grandmaster' | 'in-sync' | 'out-of-sync' | 'stopped' | 'switch';

export type { StandbyState };

export interface StandbyStatus {
  readonly state: StandbyState;
  /** The domainNumber that feeds the application's clock. */
  readonly selectedDomain: number;
}

/** What an outside program says of itself in its log. */
export interface StackView {
  /** By port, with the names of IEEE 1588, such as `SLAVE`. */
  readonly portStates: readonly string[];
  /** The clockIdentity of the grandmaster that it has chosen. */
  readonly grandmaster?: string;
}

export interface LogLine {
  readonly node: number;
  readonly line: string;
}

/** Sent when a device starts, and whenever its state changes. */
export interface StateChange {
  readonly node: number;
  readonly timeNs: number;
  /** Of the selected domain with hot standby, and otherwise of the first. */
  readonly state: NodeState;
  /** Only with several domains: the state in each, in the order of `Network.domains`. */
  readonly domainStates?: readonly NodeState[];
  /** Only with hot standby, while the node runs. */
  readonly standby?: StandbyStatus;
  /** The ports that are not asCapable because their measured delay is beyond `meanLinkDelayThresh`, if there are any. */
  readonly refusedPorts?: readonly { readonly port: number; readonly delayNs: number }[];
  readonly stack?: StackView;
}

/** The clock that a node's application reads, against model time, so that clocks compare with no grandmaster. */
export interface ClockReading {
  readonly node: number;
  /** A multiple of the interval that the host asked for, or one of the world's extra readings: the same for every node. */
  readonly timeNs: number;
  /** The clock minus the run's epoch and `timeNs`. */
  readonly aheadNs: number;
  /** A step of a grandmaster's clock since the last reading, which no sample shows. Absent if there was none. */
  readonly stepNs?: number;
  /** Only of a grandmaster that steers this clock, and has its servo at `servo.maxFrequency`. */
  readonly atFrequencyLimit?: true;
}

export type DropReason = 'link-fault' | 'malformed' | 'other-domain' | 'own-message' | 'unexpected';

export interface PortStatus {
  /** `disabled` while the port is not asCapable. */
  readonly role: 'transmitter' | 'receiver' | 'passive' | 'disabled';
  readonly asCapable: boolean;
  readonly linkDelayNs: number | undefined;
  /** Pdelay exchanges that got no usable answer, and gaps in the sequenceIds of received Syncs. A stack tells neither. */
  readonly lostResponses?: number;
  readonly lostSyncs?: number;
  /** The measured delay, while it is beyond `meanLinkDelayThresh` and the port is not asCapable for that reason. */
  readonly refusedDelayNs?: number;
}

export interface DomainStatus {
  readonly domain: number;
  readonly state: NodeState;
  readonly hop: number | undefined;
  readonly grandmaster: number | undefined;
  /** By port. */
  readonly roles: readonly PortStatus['role'][];
}

/** A device as of its latest event, in its selected or first domain. What is unknown is undefined. */
export interface DeviceStatus {
  readonly node: number;
  readonly timeNs: number;
  readonly state: NodeState;
  /** 0 for a grandmaster. */
  readonly hop: number | undefined;
  readonly grandmaster: number | undefined;
  readonly ports: readonly PortStatus[];
  readonly rateRatioPpm?: number;
  readonly trueRateRatioPpm?: number;
  readonly rateDriftPpmPerS?: number;
  readonly trueRateDriftPpmPerS?: number;
  readonly residenceNs?: number;
  readonly temperatureC: number | undefined;
  readonly sent: Readonly<Record<MessageType, number>>;
  readonly received: Readonly<Record<MessageType, number>>;
  readonly dropped: Readonly<Record<DropReason, number>>;
  /** Only with several domains. */
  readonly domains?: readonly DomainStatus[];
  readonly standby?: StandbyStatus;
}

/** What a host offers a device. Ports are indexes into `NodeConfig.ports`. */
export interface DeviceHost {
  /** Carries a message to the peer's `NetworkDevice.receive`. Pdelay messages may be stamped in the future. */
  send(port: number, message: Message, stamp: LinkStamp): void;
  /**
   * Sends on an external port now. It returns the model time at which the message really left, in whole nanoseconds,
   * or else leaves that to a later call of `transmittedExternal`.
   */
  sendExternal(port: number, message: Message): number | undefined;
  sample(sample: Sample): void;
  stateChange(change: StateChange): void;
  /** Takes what an outside program prints. */
  log?(line: LogLine): void;
  /** Asks for readings of the application's clock, from when that is first set until the node stops. */
  readonly clockReadings?: { readonly intervalNs: number; take(reading: ClockReading): void };
}

export interface DeviceOptions {
  /** The model time at which this device comes up, if later than the run's start: a restarted process. */
  readonly joinNs?: number;
  /** The grandmaster's time at model time zero, before its `timeOffsetNs`. With external ports, the host's TAI. */
  readonly epoch?: Instant;
  /** Nobody looks at its messages or its status, and no fault will be added, so work that no result shows may be skipped. */
  readonly resultsOnly?: boolean;
}

/** A device of any kind, as a simulation drives it. Its results must depend on which messages it gets, and not on when. */
export interface NetworkDevice {
  /** Takes a message as it leaves the peer. The receiver applies the link's delay and faults, and the sender never does. */
  receive(port: number, message: Message, stamp: LinkStamp): void;
  /** The model time of its next work, if nothing reaches it before, or Infinity. */
  readonly wakeNs: number;
  /** Does all its work up to and including this time. It has been given every message that was sent before then. */
  workUntil(endNs: number): void;
  status(): DeviceStatus;
  /** Ends any process that it has started. */
  close?(): void;
}

/**
 * What a live host needs besides, to run a device one item at a time in a process of its own.
 *
 * - Pdelay may run early. Requests leave at model times known in advance, a responder answers inside `receive`, and
 *   the device holds each result until its model time. Before `step`, the host runs `sendPdelay` up to `nextEventNs`,
 *   and hands over the answers.
 * - Everything else is an item on one agenda in order of model time, timeouts and holdover samples included.
 */
export interface LiveDevice extends NetworkDevice {
  /** Takes a message that reached an external port at this model time. */
  receiveExternal(port: number, message: Message, arrivalNs: number): void;
  /** Takes the time at which an event message left. It must be the object that `sendExternal` was given. */
  transmittedExternal(port: number, message: Message, leftNs: number): void;

  /** Whether this is a message of the Pdelay that runs early. */
  runsEarly(port: number, message: Message): boolean;
  /** When the next early Pdelay_Req leaves, or Infinity. */
  readonly nextPdelayNs: number;
  sendPdelay(): void;

  /** The model time of the first item on the agenda, or Infinity. */
  readonly nextEventNs: number;
  step(): void;
  readonly lookahead: Lookahead;
}

/**
 * When a device may next send, and what it must have received before it may go on. Early Pdelay is left out.
 *
 * A **promise** is a model time before which a node will send nothing more on a link: the null message of parallel
 * simulation (Chandy, Misra and Bryant). A node that holds one may safely work up to that time.
 */
export interface Lookahead {
  /** By port: whether anything ever comes in by it, whether anything goes out, and whether delay requests do. */
  readonly hears: readonly boolean[];
  readonly sends: readonly boolean[];
  readonly requests: readonly boolean[];
  /** The least promise that the first item needs on this port, or -Infinity if nothing there can affect it. */
  neededPromiseNs(port: number): number;
  /**
   * What the device can promise on this port, given the promises that it holds, by port. An answer needs a request, so
   * the port's own peer counts only from `noRequestBeforeNs`. Otherwise each end's promise would wait for the other's.
   */
  promiseNs(port: number, heldNs: readonly number[], noRequestBeforeNs: number): number;
  /** The earliest send on this port that needs no further message, and the earliest delay request. */
  nextSendNs(port: number): number;
  nextRequestNs(port: number): number;
  /** For a device that has run every item from before `nowNs`. */
  electionOutlook(nowNs: number): ElectionOutlook;
}

/** What a live host needs in order to tell how long the roles of an elected network will stay as they are. */
export interface ElectionOutlook {
  /** The first item that could change roles or trigger an Announce: a timeout, an Announce, a flipped bit, or the power switch. */
  readonly changeNs: number;
  /** When the node next sends Announce, and Syncs of its own. */
  readonly announceNs: number;
  readonly ownSyncNs: number;
  /** By port and then by domain, the content of the Announce that it would send and of the one it holds, or ''. */
  readonly ports: readonly { readonly says: readonly string[]; readonly holds: readonly string[] }[];
}
