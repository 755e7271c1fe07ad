// The interface of a clock servo, which plug-ins implement too.
import type { ServoConfig } from '../method-config.ts';
import { MAX_RATE_OFFSET } from '../rate/tracker.ts';

/** What a node knows when a Sync has told it the grandmaster's time. */
export interface ServoInput {
  /** The steered clock's offset from the grandmaster as the Sync arrived, positive when ahead. */
  readonly offsetNs: number;
  /** The nominal Sync interval. */
  readonly intervalNs: number;
  /** Local time since the last update or restart. */
  readonly elapsedNs: number;
  /** The measured ratio of the grandmaster's frequency to the local oscillator's, minus 1, and its change a second. */
  readonly rateOffset: number;
  readonly driftPerS: number;
  /** While false, `rateOffset` is only the last one that was measured. */
  readonly rateKnown: boolean;
}

/** Turns offsets into a rate for the steered clock. It never touches a clock. */
export interface Servo {
  /** Returns the clock's new rate, minus 1. */
  update(input: ServoInput): number;
  /** Starts again from a known rate, after the clock was stepped. */
  restart(rateOffset: number): number;
}

/** The largest adjustment of a steered clock's rate. */
export const maxRateOf = ({ maxFrequencyPpm }: ServoConfig): number =>
  maxFrequencyPpm === undefined ? MAX_RATE_OFFSET : maxFrequencyPpm / 1e6;

/** The nearest rate that a steered clock can run at or, with a `base`, the nearest that can be added to that. */
export const limitRate = (rateOffset: number, maxRate = MAX_RATE_OFFSET, base = 0): number =>
  Math.max(-maxRate - base, Math.min(maxRate - base, rateOffset));
