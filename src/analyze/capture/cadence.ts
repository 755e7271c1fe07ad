// Measures message intervals and counts lost messages, from the arrival times and sequenceIds in a capture.
import { Moments } from '../../stats/moments.ts';
import { idsBetween, type SeenMessage } from '../../traffic/seen.ts';
import { figuresOf } from '../figure.ts';
import type { Figure } from '../types.ts';

/** A larger jump in sequenceId means that the sender restarted its numbering, and is not counted as a loss. */
const MAX_JUMP = 2 ** 14;
/** How late a message may come, in sequenceIds. */
const MAX_LATE = 16;

/** The change in sequenceId, and the time, from one message to the next. */
interface Stride {
  readonly step: number;
  readonly gapS: number;
}

/** The median gap at the commonest step of sequenceId, which is the step when nothing is lost. */
function usualGapS(strides: readonly Stride[]): number {
  const counts = new Map<number, number>();
  for (const { step } of strides) counts.set(step, (counts.get(step) ?? 0) + 1);
  const [usual] = [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0] ?? [];
  const gapsS = Float64Array.from(
    strides.filter(({ step }) => step === usual),
    ({ gapS }) => gapS,
  ).sort();
  return gapsS[gapsS.length >> 1] ?? Number.NaN;
}

/** The intervals and losses of one port's messages of one type. */
export class MessageIntervals {
  /** Exchanges that this message began, and that lack a later part. */
  incomplete = 0;
  private lost = 0;
  private readonly intervalsS = new Moments();
  private lastId = Number.NaN;
  private lastNs = Number.NaN;
  private readonly awaited = new Set<number>();
  private readonly strides: Stride[] = [];

  /**
   * A unicast server may number its Syncs to all clients in one series. With `maySkip`, a missing sequenceId is
   * therefore a loss only if its time is missing too.
   */
  constructor(
    private readonly type: string,
    private readonly maySkip = false,
  ) {}

  add({ message: { sequenceId }, timeNs }: SeenMessage): void {
    const step = idsBetween(this.lastId, sequenceId);
    if (this.awaited.delete(sequenceId)) {
      this.lost--;
      return;
    }
    // A copy, as a mirror port or a transparent clock makes.
    if (step === 0 || (step > 65_536 - MAX_LATE && sequenceId !== 0)) return;
    const gapS = (timeNs - this.lastNs) / 1e9;
    if (this.maySkip && step < MAX_JUMP) this.strides.push({ step, gapS });
    else if (step === 1) this.intervalsS.add(gapS);
    else if (step < MAX_JUMP && (sequenceId > this.lastId || this.couldWrap(step, timeNs))) this.lost += step - 1;
    for (const id of this.awaited) if (idsBetween(id, sequenceId) > MAX_LATE) this.awaited.delete(id);
    for (let back = 1; back < step && step <= MAX_LATE; back++) this.awaited.add((sequenceId - back) & 0xffff);
    [this.lastId, this.lastNs] = [sequenceId, timeNs];
  }

  figures(name: string): Figure[] {
    this.countStrides();
    const lacking = this.type === 'Sync' ? 'Follow_Up' : 'full answer';
    return [
      ...figuresOf(`${name} ${this.type} interval`, 's', this.intervalsS),
      { name: `${name} ${this.type} lost`, unit: 'messages', count: Math.max(0, this.lost) },
      { name: `${name} ${this.type} with no ${lacking}`, unit: 'messages', count: this.incomplete },
    ];
  }

  private countStrides(): void {
    const usualS = usualGapS(this.strides);
    for (const { step, gapS } of this.strides.splice(0)) {
      const intervals = Math.min(step, Math.round(gapS / usualS));
      if (intervals > 1) this.lost += intervals - 1;
      else this.intervalsS.add(gapS);
    }
  }

  private couldWrap(step: number, timeNs: number): boolean {
    return (timeNs - this.lastNs) / 1e9 > (step * this.intervalsS.mean) / 2;
  }
}
