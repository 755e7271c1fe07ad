// Records each node's roles and locks, from which lock and recovery times follow.
import type { NodeState, Sample, StateChange } from '../../device/contract.ts';
import type { NodeSummary, Summary } from '../summary.ts';

/**
 * Whether a node failed to lock. In a live run, one in sync with no lock time may have locked before the monitor
 * started.
 */
export const neverLocked = ({ lockS, finalState }: NodeSummary, mode: Summary['mode']): boolean =>
  lockS === null && (finalState === 'out-of-sync' || (finalState === 'in-sync' && mode === 'simulate'));

/** A lock counts once it has held for this many Syncs, so that a servo's overshoot is not taken for one. */
export const HOLD_SYNCS = 5;

/** A node's samples from one start or end of a fault up to the next. The worst values leave start-up out. */
export class Period {
  worstTeNs = -Infinity;
  worstClockErrorNs = -Infinity;
  worstStepNs = -Infinity;
  lastSampleNs = -Infinity;
  /** Syncs in this period since the node was last unlocked. */
  lockedSyncs = 0;
  /** The first sample of the lock in which the period ends, or NaN if it ends unlocked. */
  lockedSinceNs = Number.NaN;

  constructor(readonly fromNs: number) {}
}

export type Role = Exclude<NodeState, 'in-sync' | 'out-of-sync'> | 'follower';

export const roleIn = (state: NodeState): Role => (state === 'in-sync' || state === 'out-of-sync' ? 'follower' : state);

interface RoleChange {
  readonly timeNs: number;
  readonly role: Role;
}

/** When one node was locked: in sync, and with a true clock error within its sync threshold. */
export class NodeHistory {
  readonly periods: Period[] = [];
  readonly roles: RoleChange[] = [];
  state: NodeState | null = null;
  private period = new Period(-Infinity);
  private nextBoundaryNs = -Infinity;
  private grandmaster = Number.NaN;
  private lockedSinceNs = Number.NaN;
  private lockedSyncs = 0;
  private firstLockNs = Number.NaN;
  private firstSampleNs = Number.NaN;

  /** `boundariesNs` is sorted, and shared with the owner, which calls `boundariesChanged` after adding to it. */
  constructor(
    private readonly startNs: number,
    private readonly thresholdNs: number,
    private readonly boundariesNs: readonly number[],
  ) {}

  boundariesChanged(): void {
    this.nextBoundaryNs = -Infinity;
  }

  add(sample: Sample, startingUp: boolean): void {
    const { timeNs } = sample;
    if (timeNs >= this.nextBoundaryNs) this.enterPeriod(timeNs);
    const { period } = this;
    const clockErrorNs = Math.abs(sample.clockErrorNs);
    if (!startingUp) {
      const stepNs = Math.abs(sample.stepNs ?? 0);
      if (Math.abs(sample.teNs) > period.worstTeNs) period.worstTeNs = Math.abs(sample.teNs);
      if (clockErrorNs > period.worstClockErrorNs) period.worstClockErrorNs = clockErrorNs;
      if (stepNs > period.worstStepNs) period.worstStepNs = stepNs;
    }

    // During the first election a node may follow a neighbour for a while. That is not yet its lock.
    if (period.fromNs <= this.startNs && !Object.is(sample.grandmaster, this.grandmaster)) {
      this.grandmaster = sample.grandmaster;
      this.firstLockNs = Number.NaN;
      this.unlock();
    }
    if (!sample.inSync || clockErrorNs > this.thresholdNs) {
      this.unlock();
    } else if (!Number.isNaN(sample.sequenceId)) {
      if (this.lockedSyncs++ === 0) this.lockedSinceNs = timeNs;
      if (this.lockedSyncs === HOLD_SYNCS && Number.isNaN(this.firstLockNs)) this.firstLockNs = this.lockedSinceNs;
      period.lockedSyncs++;
    }
    period.lockedSinceNs = this.lockedSinceNs;
    period.lastSampleNs = timeNs;
  }

  stateChange({ state, timeNs }: StateChange): void {
    this.state = state;
    const role = roleIn(state);
    if (role !== this.roles.at(-1)?.role) this.roles.push({ timeNs, role });
  }

  /** NaN if it never locked, or was locked already at the first sample that this history saw. */
  get lockNs(): number {
    return this.firstLockNs > this.firstSampleNs ? this.firstLockNs : Number.NaN;
  }

  private unlock(): void {
    this.lockedSinceNs = Number.NaN;
    this.lockedSyncs = 0;
    this.period.lockedSyncs = 0;
  }

  private enterPeriod(timeNs: number): void {
    const fromNs = this.boundariesNs.findLast((ns) => ns <= timeNs) ?? -Infinity;
    this.nextBoundaryNs = this.boundariesNs.find((ns) => ns > timeNs) ?? Infinity;
    if (this.periods.length === 0) this.firstSampleNs = timeNs;
    else if (fromNs === this.period.fromNs) return;
    this.period = new Period(fromNs);
    this.periods.push(this.period);
  }
}
