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
  private readonly calcs = new Ring(HISTORY);
  private readonly calcTimesNs = new Ring(HISTORY);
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
    const { calcs, calcTimesNs } = this;
    calcs.push(calc);
    calcTimesNs.push(this.nowNs - spanNs / 2);
    const averaged = Math.min(calcs.length, SPAN);
    const averageA = calcs.sum(averaged) / averaged;
    this.offset = averageA;
    if (!this.trackDrift || calcs.length < HISTORY) return;

    const averageB = calcs.sum(SPAN, HISTORY - SPAN) / SPAN;
    const timeANs = calcTimesNs.sum(SPAN) / SPAN;
    const timeBNs = calcTimesNs.sum(SPAN, HISTORY - SPAN) / SPAN;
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
  }
}
