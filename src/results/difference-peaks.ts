import type { Difference } from './clock-differences.ts';
import { type ClockDifference, knownNs, seconds } from './summary.ts';

/** Ties are broken so that the result does not depend on the order in which nodes reported. */
const wider = (a: Difference | undefined, b: Difference): Difference =>
  a && (a.ns - b.ns || b.timeNs - a.timeNs || b.nodes[0] - a.nodes[0] || a.nodes[1] - b.nodes[1]) > 0 ? a : b;

const summaryOf = (peak: Difference | undefined): ClockDifference | null =>
  peak ? { ns: knownNs(peak.ns), atS: seconds(peak.timeNs), behind: peak.nodes[0], ahead: peak.nodes[1] } : null;

/** The largest difference between clocks after the settling time, and from each start or end of a fault to the next. */
export class DifferencePeaks {
  private settled: Difference | undefined;
  private readonly byBoundary = new Map<number, Difference>();

  /** `boundariesNs` is sorted, and its owner may add to it. */
  constructor(
    private readonly settledNs: number,
    private readonly boundariesNs: readonly number[],
  ) {}

  add(difference: Difference): void {
    if (difference.timeNs >= this.settledNs) this.settled = wider(this.settled, difference);
    const fromNs = this.boundariesNs.findLast((ns) => ns <= difference.timeNs);
    if (fromNs !== undefined) this.byBoundary.set(fromNs, wider(this.byBoundary.get(fromNs), difference));
  }

  afterSettling(): ClockDifference | null {
    return summaryOf(this.settled);
  }

  between(fromNs: number, toNs: number): ClockDifference | null {
    const peaks = [...this.byBoundary.values()].filter(({ timeNs }) => timeNs >= fromNs && timeNs < toNs);
    return summaryOf(peaks.reduce<Difference | undefined>(wider, undefined));
  }
}
