/** Turns single measurements of a link's delay into the one that the port uses. */
export interface LinkDelayFilter {
  /** Takes a measurement, and returns the delay to use from now on. */
  update(delayNs: number): number;
  /** Forgets all measurements, as when the link has changed. */
  reset(): void;
}
