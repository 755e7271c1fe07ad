// All that the protocol code can ask of the device that it runs on. Nothing in it tells true time.
import type { Message, MessageType, Sync } from '../wire/types.ts';
import type { Instant } from './instant.ts';
import type { Rate } from './methods/rate/carry.ts';

/** The platform's own record of a received Sync. The protocol code cannot read it, and only hands it back. */
export type SyncToken = unknown;

/**
 * What a timer can do when it expires. From this a live host works out how far a node's neighbours may run ahead, so
 * no timer can be made without it.
 */
export type TimerEffects = {
  /**
   * - `in-turn` sees all that arrived before it, and changes no port's role.
   * - `timeout` may change roles. It runs last at its time, since a message that comes just in time is not late.
   * - `prepared` reads nothing that arrives after it was set, and changes no state, so it need not wait for arrivals.
   * - `starts-syncs` starts the instance's own Syncs. A Sync that arrives may do so sooner, and stop the timer.
   */
  readonly runs: 'in-turn' | 'timeout' | 'prepared' | 'starts-syncs';
} & (
  | { readonly sends: 'nothing' }
  | {
      /** `Sync` includes its Follow_Up. */
      readonly sends: MessageType;
      /** `ports-at-arrival` were the transmitter ports as the Sync that it passes on came in. */
      readonly on: 'own-port' | 'own-port-if-listening' | 'transmitter-ports' | 'ports-at-arrival';
    }
);

/** The `port` of a timer that belongs to a whole instance. */
export const ALL = -1;

export interface Timer {
  readonly effects: TimerEffects;
  /** Indexes into the configuration's lists. */
  readonly instance: number;
  readonly port: number;
  /** How often it has sent before. */
  readonly count: number;
  /** Of the Sync that it passes on, if it does. */
  readonly token: SyncToken;
  /** The platform calls this when the time is up. */
  expire(): void;
}

export interface Countdown {
  cancel(): void;
  /** Negative once it has expired. */
  remainingNs(): number;
  /** Moves the deadline of a timer that still runs to this long from now. */
  restart(afterNs: number): void;
}

/** The waits that a real device keeps only roughly. `announce-delay` is from a change until Announce tells of it. */
export type Wait = 'sync-interval' | 'announce-interval' | 'delay-interval' | 'announce-delay';

export type OnTimestamp = (egress: Instant) => void;

/** What an instance has made of a Sync. */
export interface SyncResult {
  readonly sync: Sync;
  readonly ingress: Instant;
  readonly token: SyncToken;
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

/** Another clock in the same device, as hardware reads it now. Rates are against the local clock. */
export interface SourceReading {
  readonly time: Instant;
  readonly rateOffset: number;
  readonly driftPerS: number;
}

export interface Platform {
  /** The local clock. */
  now(): Instant;
  /** The oscillator of the ClockTarget. */
  targetNow(): Instant;
  /** A grandmaster's own reference, such as a GNSS receiver. Like the next, only where one is configured. */
  readTimeSource(): SourceReading;
  readServoOscillator(): SourceReading;
  /** How often that reference has been lost or regained. While this is odd, `readTimeSource` gives its holdover. */
  timeSourceSwitches(): number;

  /** `onTimestamp` gets the transmit timestamp of an event message: within this call, later, or never. */
  send(port: number, message: Message, onTimestamp: OnTimestamp | undefined): void;
  /** One-step hardware completes a message with its transmit timestamp on the way out. */
  sendOneStep(port: number, blank: Message, complete: (egress: Instant) => Message): void;

  setTimer(timer: Timer, afterNs: number): Countdown;
  waitNs(wait: Wait, timer: Timer): number;
  /** A random part of that wait, so that the series of different nodes are not in step. */
  phaseNs(wait: Wait, timer: Timer): number;
  /** What is left of the time that the hardware needs to pass on this Sync. */
  residenceLeftNs(token: SyncToken): number;
  /** How long it takes to process that Sync's Follow_Up. */
  processingNs(token: SyncToken): number;

  /** The result of a Sync, before the ClockTarget has seen it. */
  syncUsed(instance: number, result: SyncResult): void;
}
