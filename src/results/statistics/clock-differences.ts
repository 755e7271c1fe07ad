// The largest difference between nodes' clocks, which the measure `apart` judges, and from true time, for `absolute`.
import type { ClockReading, Sample, StateChange } from '../../device/contract.ts';
import type { Network } from '../../scenario/model.ts';
import { hasTrueTime } from '../measures.ts';
import { type ClockDifference, type Differences, knownNs, seconds } from '../summary.ts';
import { clockReadingIntervalNs } from '../time-scales.ts';
import { type StartUp, startUpsOf } from './start-up.ts';

/** Ties are broken so that the result does not depend on the order in which nodes reported. */
const wider = (a: Difference | undefined, b: Difference): Difference =>
  a && (a.ns - b.ns || b.timeNs - a.timeNs || b.nodes[0] - a.nodes[0] || a.nodes[1] - b.nodes[1]) > 0 ? a : b;

const summaryOf = (peak: Difference | undefined): ClockDifference | null =>
  peak ? { ns: knownNs(peak.ns), atS: seconds(peak.timeNs), behind: peak.nodes[0], ahead: peak.nodes[1] } : null;

/** The largest difference between clocks after the settling time, and from each start or end of a fault to the next. */
class Peaks {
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

  /** A span goes by its start, as the peak of a steady drift may be at the run's very end. */
  between(fromNs: number, toNs: number): ClockDifference | null {
    const peaks = [...this.byBoundary].flatMap(([atNs, peak]) => (atNs >= fromNs && atNs < toNs ? peak : []));
    return summaryOf(peaks.reduce<Difference | undefined>(wider, undefined));
  }
}

/** Keeps each kind of difference that a network has, and gives them as a summary does. */
export class DifferencePeaks {
  private readonly peaks: Readonly<Record<Difference['kind'], Peaks>>;

  constructor(
    private readonly network: Network,
    boundariesNs: readonly number[],
  ) {
    const peaks = () => new Peaks(network.startNs + network.settleNs, boundariesNs);
    this.peaks = { largest: peaks(), compared: peaks(), absolute: peaks() };
  }

  add(difference: Difference): void {
    this.peaks[difference.kind].add(difference);
  }

  afterSettling(): Differences {
    return this.summary((peaks) => peaks.afterSettling());
  }

  between(fromNs: number, toNs: number): Differences {
    return this.summary((peaks) => peaks.between(fromNs, toNs));
  }

  private summary(read: (peaks: Peaks) => ClockDifference | null): Differences {
    const { network, peaks } = this;
    const worst = read(peaks.absolute);
    return {
      clockDifference: read(peaks.largest),
      ...(network.comparedNodes && { pairDifference: read(peaks.compared) }),
      ...(hasTrueTime(network) && { absoluteError: worst && { ns: worst.ns, atS: worst.atS, node: worst.ahead } }),
    };
  }
}

/** How far the second node's clock was ahead of the first's. Against true time, it is a magnitude, and the two are one. */
export interface Difference {
  readonly timeNs: number;
  readonly ns: number;
  readonly nodes: readonly [number, number];
  /** Between any two clocks, between the scenario's `comparedNodes`, or from true time. */
  readonly kind: 'largest' | 'compared' | 'absolute';
}

/** Nodes report the same model time at different wall times. One that is this many readings behind the others is left out. */
const INSTANTS = 4096;

/** The clocks that are furthest behind and ahead at one instant. The nodes' numbers break a tie. */
class FurthestClocks {
  private behind: ClockReading | undefined;
  private ahead: ClockReading | undefined;

  constructor(private readonly kind: Difference['kind']) {}

  /** Returns the difference at this instant if the reading has changed it. */
  add(reading: ClockReading): Difference | undefined {
    const { behind, ahead } = this;
    const { timeNs, aheadNs, node } = reading;
    if (!behind || !ahead || timeNs > behind.timeNs) {
      this.behind = reading;
      this.ahead = reading;
      return undefined;
    }
    if (timeNs < behind.timeNs) return undefined;
    if ((aheadNs - behind.aheadNs || node - behind.node) < 0) this.behind = reading;
    else if (behind === ahead || (aheadNs - ahead.aheadNs || node - ahead.node) > 0) this.ahead = reading;
    else return undefined;
    const [first, second] = [this.behind as ClockReading, this.ahead as ClockReading];
    return { timeNs, ns: second.aheadNs - first.aheadNs, nodes: [first.node, second.node], kind: this.kind };
  }
}

/**
 * Compares the running nodes' clocks with each other, which needs no grandmaster as a reference. Nodes that are
 * starting up are left out until `judgedFromNs`. An instant is reported again whenever a further node's reading widens its difference.
 */
export class ClockDifferences {
  private readonly startUps: readonly StartUp[];
  private readonly intervalNs: number;
  private readonly hasTrueTime: boolean;
  private readonly all = new Map<number, FurthestClocks>();
  private readonly named = new Map<number, FurthestClocks>();

  constructor(
    private readonly network: Network,
    private readonly onDifference: (difference: Difference) => void,
    private readonly judgedFromNs = Infinity,
  ) {
    this.startUps = startUpsOf(network);
    this.intervalNs = clockReadingIntervalNs(network);
    this.hasTrueTime = hasTrueTime(network);
  }

  sample(sample: Sample): void {
    if (sample.selected === false) return;
    const { node, timeNs, absoluteErrorNs } = sample;
    const isStartUp = this.startUps[node]?.includes(sample);
    // A sample has the clock just before it is steered, which is where its error peaks.
    if (absoluteErrorNs !== undefined && !(isStartUp && timeNs < this.judgedFromNs))
      this.againstTrueTime(node, timeNs, absoluteErrorNs);
  }

  stateChange(change: StateChange): void {
    this.startUps[change.node]?.stateChange(change);
  }

  reading(reading: ClockReading): void {
    const startUp = this.startUps[reading.node];
    if (!startUp || (reading.timeNs < this.judgedFromNs && startUp.activeAt(reading.timeNs))) return;
    this.compare(this.all, reading, 'largest');
    if (this.network.comparedNodes?.includes(reading.node)) this.compare(this.named, reading, 'compared');
    this.againstTrueTime(reading.node, reading.timeNs, reading.aheadNs);
  }

  private againstTrueTime(node: number, timeNs: number, aheadNs: number): void {
    if (this.hasTrueTime) this.onDifference({ timeNs, ns: Math.abs(aheadNs), nodes: [node, node], kind: 'absolute' });
  }

  private compare(instants: Map<number, FurthestClocks>, reading: ClockReading, kind: Difference['kind']): void {
    const { timeNs } = reading;
    // The few readings at faults each keep a slot of their own.
    const slot = timeNs % this.intervalNs === 0 ? (timeNs / this.intervalNs) % INSTANTS : -timeNs;
    const clocks = instants.get(slot) ?? new FurthestClocks(kind);
    const difference = clocks.add(reading);
    instants.set(slot, clocks);
    if (difference) this.onDifference(difference);
  }
}
