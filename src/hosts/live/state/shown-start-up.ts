// Decides for how long the live views hide a node's errors after it starts.
import type { Sample, StateChange } from '../../../device/contract.ts';
import { patienceNs, StartUp } from '../../../results/statistics/start-up.ts';

export interface StartUpTimes {
  readonly settleNs: number;
  readonly electionNs: number;
}

/**
 * What the live views leave out after one start of a node, when its clock may be seconds off. A node that takes too
 * long to come in sync is shown as it is, with its errors, or a broken network would never stop starting.
 */
export class ShownStartUp {
  private readonly startUp: StartUp;
  private readonly patienceNs: number;
  private firstSyncNs: number | undefined;
  private heard = false;
  private lostSync = false;

  constructor(
    private readonly startedNs: number,
    private readonly times: StartUpTimes,
  ) {
    this.startUp = new StartUp(times.electionNs);
    this.patienceNs = patienceNs(times.settleNs);
  }

  sample(sample: Sample): void {
    this.firstSyncNs ??= this.startUp.active ? sample.timeNs : this.startedNs;
    if (!this.startUp.includes(sample) && !sample.inSync) this.lostSync = true;
  }

  stateChange(change: StateChange): void {
    // A monitor that joins a run has missed the start, and must not take a holdover for it.
    if (!this.heard && change.timeNs >= this.startedNs + this.patienceNs) this.firstSyncNs = this.startedNs;
    this.heard = true;
    this.startUp.stateChange(change);
  }

  covers(timeNs: number): boolean {
    return this.startUp.activeAt(timeNs) && !(timeNs >= (this.firstSyncNs ?? this.startedNs) + this.patienceNs);
  }

  /** The endpoint filter remembers the first Syncs for some seconds more, also if they came late. */
  coversFilter(timeNs: number): boolean {
    const { startedNs, firstSyncNs = startedNs, times } = this;
    return !this.lostSync && timeNs < Math.max(startedNs + times.settleNs, firstSyncNs + times.settleNs / 2);
  }
}
