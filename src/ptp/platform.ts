import type { Message } from '../wire/types.ts';
import type { Instant } from './instant.ts';
import type { SyncResult } from './views.ts';

/**
 * - `sync`, `announce`, `pdelay` and `delay` send the node's own Sync, Announce, Pdelay_Req and Delay_Req.
 * - `triggered-announce` tells the neighbours of a change without waiting for the next interval.
 * - `relay` passes on a Sync that was held, and depends on nothing that arrives meanwhile.
 * - `forward` passes on a Sync ahead of its Follow_Up, and `follow-up` later that Follow_Up.
 * - `requested` sends on one port at the interval that its peer asked for.
 * - `start-up` ends a standby grandmaster's wait for the primary.
 * - `sync-receipt` and `announce-receipt` are the receipt timeouts.
 */
export type TimerKind =
  | 'sync'
  | 'announce'
  | 'triggered-announce'
  | 'pdelay'
  | 'delay'
  | 'relay'
  | 'forward'
  | 'follow-up'
  | 'requested'
  | 'start-up'
  | 'sync-receipt'
  | 'announce-receipt';

/** The `port` of a timer that belongs to a whole instance. */
export const ALL = -1;

export interface Timer {
  readonly kind: TimerKind;
  /** Indexes into the configuration's lists. */
  readonly instance: number;
  readonly port: number;
  /** How many of its series have gone before. */
  readonly count: number;
  /** The receive timestamp of the Sync that it passes on, if it does. */
  readonly ingress: Instant | undefined;
  /** The platform calls this when the time is up. */
  expire(): void;
}

export interface Countdown {
  cancel(): void;
  /** Negative once it has expired. */
  remainingNs(): number;
}

/** Another clock in the same device, as hardware reads it now. Rates are against the local clock. */
export interface SourceReading {
  readonly time: Instant;
  readonly rateOffset: number;
  readonly driftPerS: number;
}

/** All that the protocol code has of the world. Nothing in it tells true time. */
export interface Platform {
  /** The local clock. */
  now(): Instant;
  /** The oscillator of the ClockTarget. */
  targetNow(): Instant;
  /** A grandmaster's own reference, such as a GNSS receiver. Like the next, only where one is configured. */
  readTimeSource(): SourceReading;
  readServoOscillator(): SourceReading;

  /** For an event message, `PtpSystem.transmitted` follows: within this call, later, or never. */
  send(port: number, message: Message): void;
  /** One-step hardware completes a message with its transmit timestamp on the way out. */
  sendOneStep(port: number, blank: Message, complete: (egress: Instant) => Message): void;

  setTimer(timer: Timer, afterNs: number): Countdown;
  /** The wait before this timer, which a real device keeps only roughly. */
  waitNs(timer: Timer): number;
  /** A random part of that wait, so that the series of different nodes are not in step. */
  phaseNs(timer: Timer): number;
  /** What is left of the time that the hardware needs to pass on the Sync with this receive timestamp. */
  residenceLeftNs(ingress: Instant): number;
  /** How long it takes to process that Sync's Follow_Up. */
  processingNs(ingress: Instant): number;

  /** The result of a Sync, before the ClockTarget has seen it. */
  syncUsed(instance: number, result: SyncResult): void;
}
