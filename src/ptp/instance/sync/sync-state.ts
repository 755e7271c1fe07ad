const IN_A_ROW = 3;

/** The sync state of Coelho et al.: three offsets in a row on the other side of the threshold change it. */
export class SyncState {
  inSync = false;
  private against = 0;

  constructor(private readonly thresholdNs: number) {}

  observe(offsetNs: number): void {
    const within = Math.abs(offsetNs) <= this.thresholdNs;
    this.against = within === this.inSync ? 0 : this.against + 1;
    if (this.against < IN_A_ROW) return;
    this.inSync = within;
    this.against = 0;
  }

  /** Syncs have stopped coming. */
  lose(): void {
    this.inSync = false;
    this.against = 0;
  }
}
