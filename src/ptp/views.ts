// What can be seen of a PTP system from outside. Looking changes nothing.
import type { Announce, Message } from '../wire/types.ts';
import type { PortRole } from './config.ts';
import { elapsedNs, type Instant, plus } from './instant.ts';
import type { SyncResult, SyncToken } from './platform.ts';

/** The estimate of the grandmaster's time, run on at the measured rate ratio. */
export const estimateAt = ({ estimate, ingress, rate }: SyncResult, local: Instant): Instant =>
  plus(estimate, elapsedNs(ingress, local) * (1 + rate.offset));

export interface ClockView {
  /** It reads `time` when its oscillator reads `local`, and runs on at 1 + `rateOffset` times that one's rate. */
  readonly counter: { readonly local: Instant; readonly time: Instant; readonly rateOffset: number };
  /** Whether its servo is at the largest adjustment that it may make. */
  readonly isAtLimit: boolean;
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
  readonly answersDelayReq: boolean;
}

export interface InstanceView {
  readonly isGrandmaster: boolean;
  /** Whether, as grandmaster, it would now serve its time source and not its own clock. */
  readonly servesSource: boolean;
  readonly inSync: boolean;
  /** Whether a Sync has been used within the receipt timeout. */
  readonly receivesSyncs: boolean;
  readonly rateKnown: boolean;
  readonly clock: ClockView;
  readonly ports: readonly PortView[];
  /** Whether a Sync that arrives on `from` now could lead to one being sent on `to`. */
  relays(from: number, to: number): boolean;
  /** Whether that one could leave before a residence time has passed. */
  readonly relaysAtOnce: boolean;
  /** Whether it could be the first of the instance's own Syncs. */
  readonly mayStartSyncs: boolean;
  /** The tokens of the Syncs that wait for their Follow_Up. */
  readonly waitingSyncs: readonly SyncToken[];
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
  /**
   * `at` is the receive timestamp of an event message, and otherwise the local time. A Sync's `token` comes back with
   * its result, and with the timers that pass it on. Returns why the message was of no use, if it was.
   */
  receive(port: number, message: Message, at: Instant, token: SyncToken): Refusal | undefined;
  /** The local clock has been stepped by this much, and with it the time that a grandmaster serves. */
  clockStepped(stepNs: number): void;
  /** The clockClass to announce while the time source is lost. Undefined goes back to the node's own. */
  setHoldoverClass(clockClass: number | undefined): void;

  readonly links: readonly LinkView[];
  /** One for each domain. A switch has none, and no `application`. */
  readonly instances: readonly InstanceView[];
  readonly application: ApplicationView | undefined;
}
