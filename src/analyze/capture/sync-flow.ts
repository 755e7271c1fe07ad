// Computes the offset, rate and correctionField series of one port's Syncs in a capture, against the capturing clock.
import { Moments } from '../../stats/moments.ts';
import type { Series } from '../../stats/series.ts';
import { SeriesBuilder } from '../../stats/series-builder.ts';
import type { SyncTiming } from '../../traffic/pairing.ts';
import { MAX_JITTER_NS, MAX_RATE_OFFSET, nsBetween, type SeenMessage } from '../../traffic/seen.ts';
import { FLAGS } from '../../wire/flags.ts';
import type { Message, Timestamp } from '../../wire/types.ts';
import { figuresOf } from '../figure.ts';
import type { Figure } from '../types.ts';
import { MessageIntervals } from './cadence.ts';

/** A captured Sync, together with its Follow_Up if it is two-step. */
export interface SyncPoint extends SyncTiming {
  readonly flow: SyncFlow;
  /** The capture time, counted from the first frame. */
  readonly timeNs: number;
}

/** Neither clock was stepped between these Syncs of one flow. */
export const isSteady = (before: SyncPoint, after: SyncPoint): boolean =>
  Math.abs(after.flow.offsetNs(after) - after.flow.offsetNs(before)) <=
  MAX_JITTER_NS + MAX_RATE_OFFSET * (after.timeNs - before.timeNs);

export const domainOf = ({ majorSdoId, domainNumber }: Message): string => `${majorSdoId} ${domainNumber}`;

/** The Syncs of one port in one domain, as seen on one link. */
export class SyncFlow {
  readonly cadence: MessageIntervals;
  readonly domain: string;
  /** The times of the complete Syncs, and of the Syncs and Follow_Ups whose partner is missing. */
  readonly paired = new Moments();
  readonly unpaired = new Moments();
  /** When its Syncs should have begun: with its port's first Announce, if that came before them. */
  dueNs: number | undefined;
  /** What a relay added to correctionField, less the link delay before it. */
  readonly residences = new SeriesBuilder();
  /** All that a transparent clock added, for when that link delay is not known. */
  readonly additions = new SeriesBuilder();
  /** The first offset in the span, with its whole seconds. The very first, if none is in the span. */
  firstOffsetS = Number.NaN;
  /** The whole seconds of the very first offset. Delays and rates compare Syncs, and so need a base that stays. */
  private fixedS = Number.NaN;
  private earlySyncs = 0;
  private latest: SyncPoint | undefined;
  private gainedNs = 0;
  private steadyNs = 0;
  private readonly offsets = new SeriesBuilder();
  private readonly corrections = new SeriesBuilder();
  private readonly statedPpm = new Moments();

  constructor(
    { message }: SeenMessage,
    private readonly fromNs: number,
  ) {
    this.cadence = new MessageIntervals('Sync', (message.flags & FLAGS.unicast) !== 0);
    this.domain = domainOf(message);
  }

  get hasOffsets(): boolean {
    return this.latest !== undefined;
  }

  /** Whole seconds that are taken from the offset, such as those between TAI and UTC, so that its nanoseconds are kept. */
  get baseS(): number {
    return Math.round(this.firstOffsetS);
  }

  /** The capture's time less a time of this flow's grandmaster. */
  aheadNs(captured: Timestamp, time: Timestamp, baseS = this.fixedS): number {
    return nsBetween({ ...time, seconds: time.seconds + baseS }, captured);
  }

  offsetNs({ at, origin, correctionNs }: SyncPoint): number {
    return this.aheadNs(at, origin) - correctionNs;
  }

  add(carried: SyncTiming, timeNs: number): SyncPoint {
    const { at, origin, correctionNs, rateOffset } = carried;
    const point = { flow: this, timeNs, at, origin, correctionNs, rateOffset };
    const isEarly = this.earlySyncs === this.offsets.length && timeNs < this.fromNs;
    if (!this.latest || (!isEarly && this.earlySyncs === this.offsets.length))
      this.firstOffsetS = (nsBetween(origin, at) - correctionNs) / 1e9;
    if (isEarly) this.earlySyncs++;
    if (this.latest) this.addGain(this.latest, point);
    else this.fixedS = this.baseS;
    this.latest = point;
    this.paired.add(timeNs);
    this.offsets.add(timeNs, this.aheadNs(at, origin, this.baseS) - correctionNs);
    this.corrections.add(timeNs, correctionNs);
    if (rateOffset !== undefined) this.statedPpm.add(rateOffset * 1e6);
    return point;
  }

  /** Only a peer-to-peer transparent clock adds a link delay, so without Pdelay all that is added is residence. */
  series(name: string, hasPdelay: boolean): Series[] {
    const residences = this.residences.length > 0 ? this.residences : this.additions;
    const holdsLink = hasPdelay && residences === this.additions;
    const corrections = this.corrections.finish();
    this.offsets.shift(this.earlySyncs, (this.fixedS - this.baseS) * 1e9);
    const all: Series[] = [
      {
        name: `${name} offset against the capturing clock`,
        quantity: 'capture-offset',
        ...this.offsets.finish(),
        settled: true,
        startNs: this.dueNs,
      },
      {
        name: `${name} residence${holdsLink ? ' plus any link delay' : ''}`,
        quantity: 'delay',
        ...residences.finish(),
      },
    ];
    if (corrections.valuesNs.some(Boolean))
      all.push({ name: `${name} correctionField`, quantity: 'delay', ...corrections });
    return all.filter(({ timesNs }) => timesNs.length > 0);
  }

  figures(name: string): Figure[] {
    const ratePpm = new Moments();
    ratePpm.add((1e6 * this.gainedNs) / this.steadyNs);
    return [
      ...this.cadence.figures(name),
      ...figuresOf(`${name} rate ratio, as sent`, 'ppm', this.statedPpm),
      ...figuresOf(`${name} rate against the capturing clock`, 'ppm', ratePpm),
    ];
  }

  /** A step of either clock says nothing of their rates. */
  private addGain(before: SyncPoint, after: SyncPoint): void {
    if (!isSteady(before, after)) return;
    this.gainedNs += this.offsetNs(before) - this.offsetNs(after);
    this.steadyNs += after.timeNs - before.timeNs;
  }
}
