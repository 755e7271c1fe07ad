// Decides for how long the live views hide a node's errors after it starts.
import type { Sample, StateChange } from '../../../device/contract.ts';
import { patienceNs, StartUp } from '../../../results/statistics/start-up.ts';

export interface StartUpTimes {
  readonly settleNs: number;
  readonly electionNs: number;
  /** See `DAEMON_PULL_IN_NS`. Without it, a node's start-up ends as soon as it is in sync. */
  readonly steadyNs?: number;
}

/**
 * A daemon's servo swings through zero as it pulls in, and our nodes behind it lock to a time that is still wrong. So
 * where daemons follow, a start-up ends only once the clock has been right for this long: about one swing of ptp4l's.
 */
export const DAEMON_PULL_IN_NS = 10e9;

/**
 * What the live views leave out after one start of a node, when its clock may be seconds off. A node that takes too
 * long to come in sync is shown as it is, with its errors, or a broken network would never stop starting.
 */
export class ShownStartUp {
  private readonly startUp: StartUp;
  private readonly patienceNs: number;
  private firstSyncNs: number | undefined;
  private steadySinceNs = Infinity;
  private heard = false;
  private lostSync = false;

  constructor(
    private readonly startedNs: number,
    private readonly times: StartUpTimes,
    private readonly thresholdNs: number,
  ) {
    this.startUp = new StartUp(times.electionNs);
    this.patienceNs = patienceNs(times.settleNs);
  }

  sample(sample: Sample): void {
    this.firstSyncNs ??= this.startUp.active ? sample.timeNs : this.startedNs;
    if (!this.startUp.includes(this.onceSteady(sample)) && !sample.inSync) this.lostSync = true;
  }

  private onceSteady(sample: Sample): Sample {
    const { steadyNs } = this.times;
    if (!steadyNs || !this.startUp.active) return sample;
    const isRight = sample.inSync && Math.abs(sample.clockErrorNs) <= this.thresholdNs;
    this.steadySinceNs = isRight ? Math.min(this.steadySinceNs, sample.timeNs) : Infinity;
    return { ...sample, inSync: sample.timeNs - this.steadySinceNs >= steadyNs };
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
