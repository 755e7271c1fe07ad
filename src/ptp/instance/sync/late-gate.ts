// Drops Syncs whose software receive timestamp was taken late.
import { elapsedNs, type Instant } from '../../instant.ts';

/** What software timestamps scatter by, and what the rate may be off by. */
const TOLERANCE_NS = 250_000;
const RATE_TOLERANCE = 100e-6;
/** The third Sync that is late by the same amount is believed, which is within the usual receipt timeout. */
const STEADY_INTERVALS = 1.5;
/** After this many intervals any Sync is accepted, or a wrong rate could never be corrected. */
const PATIENCE_INTERVALS = 8;

/**
 * A software receive timestamp is taken when the process next runs: never early, and now and then milliseconds late.
 * Such a Sync would carry its error down the whole chain, so it is dropped. Lateness that stays the same is a step
 * of the sender's time. That is judged by time and not by count, as the Syncs that queue up in a stall come at once.
 */
export class LateSyncGate {
  private last: { readonly departure: Instant; readonly ingress: Instant } | undefined = undefined;
  private lateSince: Instant | undefined = undefined;
  private steady: { readonly since: Instant; readonly lateNs: number } | undefined = undefined;

  /** The sender's time runs at 1 + `rateOffset` times the local clock's rate. */
  admits(departure: Instant, ingress: Instant, rateOffset: number, intervalNs: number): boolean {
    const { last } = this;
    if (last) {
      const spanNs = elapsedNs(last.ingress, ingress);
      const lateNs = spanNs * (1 + rateOffset) - elapsedNs(last.departure, departure);
      const isLate = lateNs > TOLERANCE_NS + RATE_TOLERANCE * Math.abs(spanNs);
      if (isLate && !this.believes(lateNs, ingress, intervalNs)) return false;
    }
    this.last = { departure, ingress };
    this.lateSince = undefined;
    this.steady = undefined;
    return true;
  }

  private believes(lateNs: number, ingress: Instant, intervalNs: number): boolean {
    this.lateSince ??= ingress;
    if (!this.steady || Math.abs(lateNs - this.steady.lateNs) > TOLERANCE_NS) this.steady = { since: ingress, lateNs };
    const intervalsSince = (since: Instant) => Math.abs(elapsedNs(since, ingress)) / intervalNs;
    return (
      intervalsSince(this.steady.since) >= STEADY_INTERVALS || intervalsSince(this.lateSince) >= PATIENCE_INTERVALS
    );
  }
}
