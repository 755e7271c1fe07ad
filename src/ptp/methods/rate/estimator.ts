/** Estimates a remote clock's frequency relative to the local one, from how far each ran between observations. */
export interface RateEstimator {
  /** The ratio of the frequencies, minus 1. It keeps its last value through a reset, as the best guess there is. */
  readonly offset: number;
  readonly driftPerS: number;
  /** Whether there has been a result since the last reset. */
  readonly known: boolean;
  /** `gainNs` is how much further the remote clock ran than the local one. */
  update(localSpanNs: number, gainNs: number): void;
  reset(): void;
}
