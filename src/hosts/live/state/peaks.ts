// Tracks a node's largest recent errors, for the live views and limits.
import { max } from 'd3-array';
import type { Sample } from '../../../device/contract.ts';
import { measuredNs } from '../../../results/measures.ts';
import { PeakWindow } from './windows.ts';

/** Each measure that a limit can judge, the absolute offset, and TE with either sign. */
const VALUES = {
  te: (sample: Sample) => measuredNs(sample, 'te'),
  filtered: (sample: Sample) => measuredNs(sample, 'filtered'),
  clock: (sample: Sample) => measuredNs(sample, 'clock'),
  jump: (sample: Sample) => measuredNs(sample, 'jump'),
  offset: ({ offsetNs }: Sample) => Math.abs(offsetNs),
  signedTe: ({ teNs }: Sample) => teNs,
  negatedTe: ({ teNs }: Sample) => -teNs,
};
export type Peak = keyof typeof VALUES;

/** The largest recent values of some quantities in a stream of samples. */
export class Peaks<Name extends Peak> {
  private readonly windows: ReadonlyMap<Name, PeakWindow>;

  constructor(names: readonly Name[]) {
    this.windows = new Map(names.map((name) => [name, new PeakWindow()]));
  }

  add(wallS: number, sample: Sample): void {
    for (const [name, window] of this.windows) window.add(wallS, VALUES[name](sample));
  }

  addValue(name: Name, wallS: number, value: number): void {
    this.windows.get(name)?.add(wallS, value);
  }

  /** `current` is the sample that still describes the node. It counts at any age, as Syncs may be rarer than the window. */
  max(name: Name, wallS: number, windowS: number, current: Sample | undefined): number {
    const window = this.windows.get(name);
    return (window && max([window.max(wallS, windowS), current ? VALUES[name](current) : NaN])) ?? NaN;
  }
}
