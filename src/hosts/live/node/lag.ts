import type { ModelClock } from '../model-clock.ts';

/** How late, in wall time, a node does its work. */
export class LagMeter {
  latestMs = 0;
  private maxMs = 0;

  constructor(private readonly clock: ModelClock) {}

  record(dueNs: number, nowMs: number): void {
    this.latestMs = Math.max(0, nowMs - this.clock.wallMsOf(dueNs));
    if (this.latestMs > this.maxMs) this.maxMs = this.latestMs;
  }

  /** The latest lag, and the worst since the last call. Work that is overdue and still waits counts too. */
  take(waitingNs: number, nowMs: number): { lagS: number; maxLagS: number } {
    const lagMs = Math.max(this.latestMs, nowMs - this.clock.wallMsOf(waitingNs));
    const lag = { lagS: lagMs / 1000, maxLagS: Math.max(lagMs, this.maxMs) / 1000 };
    this.latestMs = 0;
    this.maxMs = 0;
    return lag;
  }
}
