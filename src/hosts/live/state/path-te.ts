import type { Sample } from '../../../device/contract.ts';
import { Peaks } from './peaks.ts';
import { type IsSpoiled, TeWindow } from './windows.ts';

const newPeaks = () => new Peaks(['signedTe', 'negatedTe']);

/** A node's TE on its present path. Each path has its own constant error, so nothing is kept from the one before. */
export class PathTe {
  window = new TeWindow();
  private peaks = newPeaks();
  private latest: Sample | undefined;
  private locked = false;
  private fromNs = -Infinity;

  /** It also starts afresh at the first lock on a path, as the Syncs before that hold a transient. */
  add(sample: Sample, wallS: number, isSpoiled?: IsSpoiled): void {
    if (sample.timeNs <= this.fromNs) return;
    const { latest = sample } = this;
    const samePath =
      latest.grandmaster === sample.grandmaster && latest.hop === sample.hop && latest.domain === sample.domain;
    if (!samePath || (sample.inSync && !this.locked)) this.clear();
    this.locked ||= sample.inSync;
    this.latest = sample;
    this.window.add(sample.timeNs, sample.teNs, isSpoiled);
    this.peaks.add(wallS, sample);
  }

  /** Syncs that arrive until this model time may have come by the old path, and are left out. */
  restartAfter(timeNs: number): void {
    this.fromNs = Math.max(this.fromNs, timeNs);
    this.clear();
  }

  /** The node has stopped following. Its extremes stay until it follows again. */
  unlock(): void {
    this.locked = false;
  }

  clear(): void {
    this.window = new TeWindow();
    this.peaks = newPeaks();
    this.latest = undefined;
    this.locked = false;
  }

  /** The extremes of TE in the peak window, minus cTE. `current` is as for `Peaks.max`. */
  dteRange(wallS: number, windowS: number, current: Sample | undefined): { minNs: number; maxNs: number } {
    const { peaks, window } = this;
    return {
      minNs: -peaks.max('negatedTe', wallS, windowS, current) - window.meanNs,
      maxNs: peaks.max('signedTe', wallS, windowS, current) - window.meanNs,
    };
  }
}
