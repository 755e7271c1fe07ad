// What can be seen of a PTP system from outside. Looking changes nothing.
import type { Announce, Message, Sync } from '../wire/types.ts';
import type { PortRole } from './config.ts';
import { elapsedNs, type Instant, plus } from './instant.ts';
import type { Rate } from './rate/carry.ts';

/** What an instance has made of a Sync. */
export interface SyncResult {
  readonly sync: Sync;
  /** The very object that was handed in with the Sync, by which the caller can tell which one this is. */
  readonly ingress: Instant;
  readonly linkDelayNs: number;
  readonly rate: Rate;
  /** The grandmaster's time at `ingress`. */
  readonly estimate: Instant;
  /** The steered clock minus the estimate, before the servo's update. */
  readonly offsetNs: number;
  readonly stepped: boolean;
  readonly outstandingSyncs: number;
  /** The Sync interval that the sender states. */
  readonly intervalNs: number;
}

/** The estimate of the grandmaster's time, run on at the measured rate ratio. */
export const estimateAt = ({ estimate, ingress, rate }: SyncResult, local: Instant): Instant =>
  plus(estimate, elapsedNs(ingress, local) * (1 + rate.offset));

export interface ClockView {
  /** It reads `time` when its oscillator reads `local`, and runs on at 1 + `rateOffset` times that one's rate. */
  readonly counter: { readonly local: Instant; readonly time: Instant; readonly rateOffset: number };
  /** How often it has been stepped. The first step sets it. */
  readonly steps: number;
  readonly lastStepNs: number;
  read(local: Instant): Instant;
}

export interface LinkView {
  readonly asCapable: boolean;
  /** Whether messages other than Pdelay may be sent. */
  readonly enabled: boolean;
  readonly lostResponses: number;
  /** The measured delay, while it is beyond meanLinkDelayThresh. */
  readonly refusedDelayNs: number | undefined;
}

export interface PortView {
  readonly role: PortRole;
  /** Whether a Sync that arrives here now could be used. */
  readonly listens: boolean;
  /** Undefined until there is a sound measurement. */
  readonly delayNs: number | undefined;
  readonly lostSyncs: number;
}

export interface InstanceView {
  readonly isGrandmaster: boolean;
  readonly inSync: boolean;
  /** Whether a Sync has been used within the receipt timeout. */
  readonly receivesSyncs: boolean;
  readonly rateKnown: boolean;
  readonly clock: ClockView;
  readonly ports: readonly PortView[];
  /** Whether a Sync that arrives now could lead to one being sent. */
  readonly reactsToSyncs: boolean;
  /** Whether a Sync is waiting for its Follow_Up. */
  readonly awaitsFollowUp: boolean;
  /** What the instance would announce on a port now, and what it holds from there. */
  announces(port: number): { readonly says: Announce | undefined; readonly holds: Announce | undefined };
}

/** The states of a hot standby system in IEEE 802.1ASdm. */
export type StandbyState = 'init' | 'redundant' | 'not-redundant' | 'out-of-sync';

export interface ApplicationView {
  /** The instance that feeds the application's clock. Without hot standby it is the first, and the clock is its own. */
  readonly selected: number;
  readonly clock: ClockView;
  readonly standbyState: StandbyState | undefined;
  readonly target: { readonly coupled: boolean; readonly clock: Pick<ClockView, 'read'> } | undefined;
}

export type Refusal = 'other-domain' | 'own-message' | 'unexpected';

/** A node's protocol code. In come messages and timestamps, and through `Timer.expire` timers. */
export interface PtpSystem {
  start(): void;
  /** `at` is the receive timestamp of an event message, and otherwise the local time. Says why it was of no use. */
  receive(port: number, message: Message, at: Instant): Refusal | undefined;
  /** The transmit timestamp of an event message, which must be the object that was sent. */
  transmitted(port: number, message: Message, at: Instant): void;
  /** The local clock has been stepped by this much, and with it the time that a grandmaster serves. */
  clockStepped(stepNs: number): void;

  readonly links: readonly LinkView[];
  /** One for each domain. A switch has none, and no `application`. */
  readonly instances: readonly InstanceView[];
  readonly application: ApplicationView | undefined;
}
