// Estimates the neighbour rate ratio (NRR) and its drift from Syncs, as IEC/IEEE 60802 does.
import { NS_PER_S } from '../../instant.ts';
import { Ring } from '../ring.ts';
import type { RateEstimator } from './estimator.ts';

/** Each mNRRcalc spans this many Sync intervals, and this many of them are averaged. */
const SPAN = 4;
/** The newest four and the oldest four of these give the drift. */
const HISTORY = 12;

/** NRR from 16 Syncs with drift tracking, and its start-up ladder: McCall 2023, sections 6 and 6.1. */
export class DriftTrackingEstimator implements RateEstimator {
  offset = 0;
  driftPerS = 0;
  known = false;
  private readonly spansNs = new Ring(SPAN);
  private readonly gainsNs = new Ring(SPAN);
  private readonly calcs = new Ring(SPAN);
  private readonly calcTimesNs = new Ring(SPAN);
  /** Each update's means of the newest four. Those of eight updates ago are the means of the oldest four. */
  private readonly averages = new Ring(HISTORY - SPAN + 1);
  private readonly averageTimesNs = new Ring(HISTORY - SPAN + 1);
  private nowNs = 0;

  constructor(
    private readonly trackDrift: boolean,
    private readonly shortestSpanNs: number,
  ) {}

  update(localSpanNs: number, gainNs: number): void {
    this.nowNs += localSpanNs;
    this.spansNs.push(localSpanNs);
    this.gainsNs.push(gainNs);
    const intervals = this.spansNs.length;
    const spanNs = this.spansNs.sum(intervals);
    if (spanNs < this.shortestSpanNs) return;

    const calc = this.gainsNs.sum(intervals) / spanNs;
    this.known = true;
    if (intervals < SPAN) {
      this.offset = calc;
      return;
    }
    const { calcs, calcTimesNs, averages, averageTimesNs } = this;
    calcs.push(calc);
    calcTimesNs.push(this.nowNs - spanNs / 2);
    const averageA = calcs.mean();
    this.offset = averageA;
    if (!this.trackDrift || calcs.length < SPAN) return;

    const timeANs = calcTimesNs.mean();
    averages.push(averageA);
    averageTimesNs.push(timeANs);
    if (averages.length <= HISTORY - SPAN) return;
    const averageB = averages.ago(HISTORY - SPAN);
    const timeBNs = averageTimesNs.ago(HISTORY - SPAN);
    const driftPerNs = (averageA - averageB) / (timeANs - timeBNs);
    this.driftPerS = driftPerNs * NS_PER_S;
    // The mean of the four mNRRcorrected values is their mean, moved from their mean time to now.
    this.offset = averageA + driftPerNs * (this.nowNs - timeANs);
  }

  reset(): void {
    this.known = false;
    this.driftPerS = 0;
    this.nowNs = 0;
    this.spansNs.clear();
    this.gainsNs.clear();
    this.calcs.clear();
    this.calcTimesNs.clear();
    this.averages.clear();
    this.averageTimesNs.clear();
  }
}
