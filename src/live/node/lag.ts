import type { ModelClock } from '../model-clock.ts';

const PEAK_DECAY_MS = 20_000;

/** How late, in wall time, a node does its work. Time spent waiting for a node that is gone does not count. */
export class LagMeter {
  /** Work that was due before this model time is late only from then on. */
  excusedUntilNs = -Infinity;
  private latestMs = 0;
  private maxMs = 0;
  private peakMs = 0;
  private peakAtMs = 0;

  constructor(private readonly clock: ModelClock) {}

  excuse(untilNs: number): void {
    this.excusedUntilNs = Math.max(this.excusedUntilNs, untilNs);
  }

  record(dueNs: number, nowMs: number): void {
    this.latestMs = Math.max(0, nowMs - this.clock.wallMsOf(Math.max(dueNs, this.excusedUntilNs)));
    this.maxMs = Math.max(this.maxMs, this.latestMs);
    if (this.latestMs > this.peakMs || nowMs - this.peakAtMs > PEAK_DECAY_MS) {
      this.peakMs = this.latestMs;
      this.peakAtMs = nowMs;
    }
  }

  /** The worst lag of late. */
  recentPeakMs(nowMs: number): number {
    return nowMs - this.peakAtMs > 2 * PEAK_DECAY_MS ? 0 : this.peakMs;
  }

  /** The latest lag, and the worst since the last call. A node that has had nothing to do has none. */
  take(): { lagS: number; maxLagS: number } {
    const lag = { lagS: this.latestMs / 1000, maxLagS: this.maxMs / 1000 };
    this.latestMs = 0;
    this.maxMs = 0;
    return lag;
  }
}
