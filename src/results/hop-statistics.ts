import { Moments } from '../analysis/moments.ts';
import type { Sample } from '../device/contract.ts';
import { type HopSummary, knownNs } from './summary.ts';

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

  constructor(
    readonly node: number,
    readonly hop: number,
  ) {}

  add(sample: Sample): void {
    if (Math.abs(sample.clockErrorNs) > this.clockErrorNs) this.clockErrorNs = Math.abs(sample.clockErrorNs);
    if (Math.abs(sample.targetErrorNs) > this.targetErrorNs) this.targetErrorNs = Math.abs(sample.targetErrorNs);
    if (Number.isNaN(sample.sequenceId)) {
      this.holdovers++;
      return;
    }
    this.syncs++;
    if (Math.abs(sample.filteredTeNs) > this.filteredNs) this.filteredNs = Math.abs(sample.filteredTeNs);
    if (Math.abs(sample.offsetNs) > this.offsetNs) this.offsetNs = Math.abs(sample.offsetNs);
    if (sample.outstandingSyncs > this.outstanding) this.outstanding = sample.outstandingSyncs;
    if (Number.isFinite(sample.teNs)) this.te.add(sample.teNs);
    else this.overflowed ||= !Number.isNaN(sample.teNs);
  }

  summary(): HopSummary {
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
      clockErrorMaxAbsNs: knownNs(this.clockErrorNs),
      offsetMaxAbsNs: knownNs(this.offsetNs),
      targetErrorMaxAbsNs: knownNs(this.targetErrorNs),
      maxOutstandingSyncs: this.outstanding >= 0 ? this.outstanding : null,
      holdoverSamples: this.holdovers,
    };
  }
}
