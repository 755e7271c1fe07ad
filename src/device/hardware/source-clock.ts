// What a node's time source reads, through its `source-loss` faults.
import { advance, elapsedNs, type Instant } from '../../ptp/instant.ts';
import type { FaultSpan } from '../../scenario/fault-ends.ts';
import { PowerSchedule } from './power.ts';
import type { TrueClock } from './true-clock.ts';

/** What the probe needs of the oscillator behind a grandmaster's time. */
export type ServedClock = Pick<TrueClock, 'read' | 'frequencyPpm' | 'driftPpmPerS' | 'steppedNs' | 'breakAfter'>;

/** One unbroken loss, with the last readings of the source and of the node's own oscillator, and their last ratio minus 1. */
interface Holdover {
  readonly fromNs: number;
  readonly endNs: number;
  readonly source: Instant;
  readonly own: Instant;
  readonly rateOffset: number;
}

/**
 * Reads as the source does or, while that is lost, runs on from it on the node's own oscillator, with no jump in phase
 * or frequency. It is a pure function of model time, so a node that gets no Syncs is still judged against it.
 */
export class SourceClock implements ServedClock {
  /** The source is on while it is not lost. */
  readonly schedule: PowerSchedule;
  private losses: Extract<FaultSpan, { type: 'source-loss' }>[] = [];
  private holdovers: Holdover[] = [];

  constructor(
    private readonly node: number,
    private readonly source: TrueClock,
    private readonly own: TrueClock,
  ) {
    this.schedule = new PowerSchedule([], node, 'source-loss');
  }

  /** Takes all of the network's faults, in place of those that it knew. The node's own oscillator must have them already. */
  setFaults(faults: readonly FaultSpan[]): this {
    const { schedule, source, own } = this;
    schedule.setFaults(faults);
    this.losses = faults
      .flatMap((fault) => (fault.type === 'source-loss' && fault.node === this.node ? fault : []))
      .sort((a, b) => a.atNs - b.atNs);
    this.holdovers = [];
    for (let index = 0; schedule.switchNs(index) < Infinity; index += 2) {
      const [fromNs, endNs] = [schedule.switchNs(index), schedule.switchNs(index + 1)];
      // A fault of the oscillator that begins with the loss comes too late to be learnt from the source.
      const lastNs = fromNs - 1;
      const rateOffset = (source.frequencyPpm(lastNs) - own.frequencyPpm(lastNs)) / (1e6 + own.frequencyPpm(lastNs));
      this.holdovers.push({ fromNs, endNs, source: source.read(lastNs, 0), own: own.read(lastNs, 0), rateOffset });
    }
    return this;
  }

  /** That of the latest loss to begin, of those that last. */
  clockClassAt(timeNs: number): number | undefined {
    return this.losses.findLast(({ atNs, endNs }) => atNs <= timeNs && timeNs < endNs)?.clockClass;
  }

  /** The first start or end of a loss after this time, or Infinity. */
  changeAfter(timeNs: number): number {
    return Math.min(...this.losses.flatMap(({ atNs, endNs }) => [atNs, endNs]).filter((ns) => ns > timeNs));
  }

  read(timeNs: number): Instant {
    const held = this.holdoverAt(timeNs);
    if (!held) return this.source.read(timeNs, 0);
    const own = this.own.read(timeNs, 0);
    return advance(held.source, held.own, own, elapsedNs(held.own, own) * held.rateOffset);
  }

  frequencyPpm(timeNs: number): number {
    const held = this.holdoverAt(timeNs);
    if (!held) return this.source.frequencyPpm(timeNs);
    return this.own.frequencyPpm(timeNs) * (1 + held.rateOffset) + held.rateOffset * 1e6;
  }

  driftPpmPerS(timeNs: number): number {
    const held = this.holdoverAt(timeNs);
    return held ? this.own.driftPpmPerS(timeNs) * (1 + held.rateOffset) : this.source.driftPpmPerS(timeNs);
  }

  /** A step of the node's oscillator counts only in holdover. The return to the source is for the protocol to report. */
  steppedNs(timeNs: number): number {
    let sumNs = 0;
    for (const { fromNs, endNs } of this.holdovers)
      if (fromNs <= timeNs) sumNs += this.own.steppedNs(Math.min(timeNs, endNs - 1)) - this.own.steppedNs(fromNs - 1);
    return sumNs;
  }

  breakAfter(timeNs: number): number {
    const { schedule } = this;
    const switchNs = schedule.switchNs(schedule.switchesBy(timeNs));
    return schedule.isOn(timeNs) ? switchNs : Math.min(switchNs, this.own.breakAfter(timeNs));
  }

  private holdoverAt(timeNs: number): Holdover | undefined {
    const switches = this.schedule.switchesBy(timeNs);
    return switches % 2 === 1 ? this.holdovers[switches >> 1] : undefined;
  }
}
