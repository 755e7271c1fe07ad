import type { DelayReq, Message, PdelayReq, PdelayResp, ProfileName, Sync } from '../wire/types.ts';
import type { DelayMechanism, PortRole } from './config.ts';
import type { Instant } from './instant.ts';

export type EventMessage = Sync | DelayReq | PdelayReq | PdelayResp;

/** All that the protocol code has of the world: it can send, and learn its own clock's reading as a message left. */
export interface Phy {
  /** Sends an event message, and returns its egress timestamp. */
  sendEvent(port: number, message: EventMessage): Instant;
  sendGeneral(port: number, message: Message): void;
  /** The timestamp that a Sync sent now would get, which one-step hardware writes into it on the way out. */
  syncEgressTimestamp(port: number): Instant;
}

export interface PortSettings {
  readonly profile: ProfileName;
  readonly delayMechanism: DelayMechanism;
  /** Undefined when roles are elected. */
  readonly role: PortRole | undefined;
  /** The port faces other people's equipment: there may be several peers, and it has no one-step hardware. */
  readonly external: boolean;
  readonly delayIntervalNs: number;
  /** For `delayMechanism: none`. */
  readonly configuredDelayNs: number;
  /** A difference between two measurements that timestamp errors cannot explain. */
  readonly jumpToleranceNs: number;
}
