// The settings of an interop test, and the timers that it runs on.

export const INTEROP_PROFILES = ['gptp', 'automotive', 'default'] as const;

export interface Settings {
  readonly profile: (typeof INTEROP_PROFILES)[number];
  readonly domainNumber: number;
  /** Taken from each receive timestamp that the tester reports, and added to each transmit timestamp. */
  readonly latencyNs: number;
  /** How far the time that a relay passes on may be from ours. If absent, that depends on the kind of relay. */
  readonly toleranceNs?: number;
  /** The names of checks to leave out. */
  readonly skip: readonly string[];
}

/** Timers, so that the suite runs in real and in virtual time. */
export interface Timers {
  /** Returns a function that cancels the call. */
  after(seconds: number, call: () => void): () => void;
  /** How long the host's processors have been idle so far, in sum. */
  idleS(): number;
}
