// The settings of an interop test, and the timers that it runs on.

export const INTEROP_PROFILES = ['gptp', 'automotive', 'default'] as const;

/** The delay of each emulated cable. gPTP refuses a link of over 800 ns. */
export const CABLE_NS = 500;
export const EMULATED_TOLERANCE_NS = 1000;

/** What is known of a stack on the emulated clock, where cables and our timestamps are exact. */
export interface Emulated {
  readonly delayMechanism: 'p2p' | 'e2e' | 'none';
  readonly keepsTime: boolean;
  readonly onlyLeads: boolean;
  /** What it expects of a grandmaster. One that never leads does not show them. */
  readonly logSyncInterval: number;
  readonly logAnnounceInterval: number;
}

/** How far the stack's clock truly was ahead of the tester's, before the grandmaster's timescale and shifts. */
export interface TrueReading {
  readonly atS: number;
  readonly aheadNs: number;
}

export interface Settings {
  readonly profile: (typeof INTEROP_PROFILES)[number];
  readonly domainNumber: number;
  /** Taken from each receive timestamp that the tester reports, and added to each transmit timestamp. */
  readonly latencyNs: number;
  /** How far the stack's time may be from ours. On a cable that is only a relay's, and the default depends on its kind. */
  readonly toleranceNs?: number;
  /** The names of checks to leave out. */
  readonly skip: readonly string[];
  /** Absent on a real cable. */
  readonly emulated?: Emulated;
}

export const usesPeerDelay = ({ emulated }: Pick<Settings, 'emulated'>): boolean =>
  (emulated?.delayMechanism ?? 'p2p') === 'p2p';

/** Timers, so that the suite runs in real and in virtual time. */
export interface Timers {
  /** Returns a function that cancels the call. */
  after(seconds: number, call: () => void): () => void;
  /** How long the host's processors have been idle so far, in sum. */
  idleS(): number;
}
