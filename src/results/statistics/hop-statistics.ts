import type { Sample } from '../../device/contract.ts';
import { Moments } from '../../stats/moments.ts';
import { isHoldover } from '../measures.ts';
import { type HopSummary, knownNs } from '../summary.ts';
import { StackStatistics } from './stack-statistics.ts';

/** The running statistics of one node at one hop. NaN fails every comparison, so unknown values drop out. */
export class HopStatistics {
  /** An error was too large for a number. */
  overflowed = false;
  private syncs = 0;
  private holdovers = 0;
  private readonly te = new Moments();
  private filteredNs = -Infinity;
  private clockErrorNs = -Infinity;
  private offsetNs = -Infinity;
  private targetErrorNs = -Infinity;
  private outstanding = -Infinity;
  private holdoverErrorNs = -Infinity;
  private holdoverFilteredNs = -Infinity;
  private stepNs = 0;
  private startUpClockErrorNs = -Infinity;
  private startUpOffsetNs = -Infinity;
  /** Of the Syncs outside a start-up, and of all. */
  private readonly stack: { readonly started: StackStatistics; readonly all: StackStatistics } | undefined;

  constructor(
    readonly node: number,
    readonly hop: number,
    stackType?: string,
  ) {
    if (stackType) this.stack = { started: new StackStatistics(stackType), all: new StackStatistics(stackType) };
  }

  add(sample: Sample, startingUp = false): void {
    const clockErrorNs = Math.abs(sample.clockErrorNs);
    const stepNs = Math.abs(sample.stepNs ?? 0);
    const offsetNs = Math.abs(sample.offsetNs);
    if (startingUp) {
      if (offsetNs > this.startUpOffsetNs) this.startUpOffsetNs = offsetNs;
      if (clockErrorNs > this.startUpClockErrorNs) this.startUpClockErrorNs = clockErrorNs;
    } else {
      if (offsetNs > this.offsetNs) this.offsetNs = offsetNs;
      if (clockErrorNs > this.clockErrorNs) this.clockErrorNs = clockErrorNs;
    }
    if (stepNs > this.stepNs) this.stepNs = stepNs;
    if (Math.abs(sample.targetErrorNs) > this.targetErrorNs) this.targetErrorNs = Math.abs(sample.targetErrorNs);
    if (isHoldover(sample)) {
      this.holdovers++;
      if (clockErrorNs > this.holdoverErrorNs) this.holdoverErrorNs = clockErrorNs;
      if (Math.abs(sample.filteredTeNs) > this.holdoverFilteredNs)
        this.holdoverFilteredNs = Math.abs(sample.filteredTeNs);
      return;
    }
    this.syncs++;
    this.stack?.all.add(sample);
    if (!startingUp) this.stack?.started.add(sample);
    if (Math.abs(sample.filteredTeNs) > this.filteredNs) this.filteredNs = Math.abs(sample.filteredTeNs);
    if (sample.outstandingSyncs > this.outstanding) this.outstanding = sample.outstandingSyncs;
    if (Number.isFinite(sample.teNs)) this.te.add(sample.teNs);
    else this.overflowed ||= !Number.isNaN(sample.teNs);
  }

  /** A start-up that never ends is a failure, and so it is not left out. */
  summary(stillStartingUp = false): HopSummary {
    const { count, mean: meanNs, min: minNs, max: maxNs, sd, maxAbs } = this.te;
    return {
      hop: this.hop,
      node: this.node,
      samples: this.syncs,
      meanNs: count > 0 ? knownNs(meanNs) : null,
      sdNs: knownNs(sd),
      maxAbsNs: knownNs(maxAbs),
      filteredMaxAbsNs: knownNs(this.filteredNs),
      minNs: knownNs(minNs),
      maxNs: knownNs(maxNs),
      dteMaxAbsNs: knownNs(Math.max(maxNs - meanNs, meanNs - minNs)),
      clockErrorMaxAbsNs: knownNs(Math.max(this.clockErrorNs, stillStartingUp ? this.startUpClockErrorNs : -Infinity)),
      offsetMaxAbsNs: knownNs(Math.max(this.offsetNs, stillStartingUp ? this.startUpOffsetNs : -Infinity)),
      targetErrorMaxAbsNs: knownNs(this.targetErrorNs),
      maxOutstandingSyncs: this.outstanding >= 0 ? this.outstanding : null,
      holdoverSamples: this.holdovers,
      holdoverErrorMaxAbsNs: knownNs(this.holdoverErrorNs),
      holdoverFilteredMaxAbsNs: knownNs(this.holdoverFilteredNs),
      startUpClockErrorMaxAbsNs: knownNs(this.startUpClockErrorNs),
      stepMaxAbsNs: this.syncs + this.holdovers > 0 ? knownNs(this.stepNs) : null,
      ...this.stack?.[stillStartingUp ? 'all' : 'started'].summary(),
    };
  }
}
