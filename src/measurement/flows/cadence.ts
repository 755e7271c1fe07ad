import { Moments } from '../../analysis/moments.ts';
import { figuresOf } from '../figure.ts';
import type { Figure } from '../types.ts';

/** A sequenceId that moves further than this has started again, and tells of no loss. */
const MAX_JUMP = 2 ** 14;
/** How late a message may come, in sequenceIds. */
const MAX_LATE = 16;

/** The intervals and losses of one port's messages of one type. */
export class Cadence {
  /** Exchanges that this message began, and that lack a later part. */
  incomplete = 0;
  private lost = 0;
  private readonly intervalsS = new Moments();
  private lastId = Number.NaN;
  private lastNs = Number.NaN;
  private readonly awaited = new Set<number>();

  constructor(private readonly type: string) {}

  add(sequenceId: number, timeNs: number): void {
    const step = (sequenceId - this.lastId + 65_536) % 65_536;
    if (this.awaited.delete(sequenceId)) {
      this.lost--;
      return;
    }
    // A copy, as a mirror port or a transparent clock makes.
    if (step === 0 || (step > 65_536 - MAX_LATE && sequenceId !== 0)) return;
    if (step === 1) this.intervalsS.add((timeNs - this.lastNs) / 1e9);
    else if (step < MAX_JUMP && (sequenceId > this.lastId || this.couldWrap(step, timeNs))) this.lost += step - 1;
    for (const id of this.awaited) if ((sequenceId - id + 65_536) % 65_536 > MAX_LATE) this.awaited.delete(id);
    for (let back = 1; back < step && step <= MAX_LATE; back++) this.awaited.add((sequenceId - back + 65_536) % 65_536);
    [this.lastId, this.lastNs] = [sequenceId, timeNs];
  }

  figures(name: string): Figure[] {
    const lacking = this.type === 'Sync' ? 'Follow_Up' : 'full answer';
    return [
      ...figuresOf(`${name} ${this.type} interval`, 's', this.intervalsS),
      { name: `${name} ${this.type} lost`, unit: 'messages', count: this.lost },
      { name: `${name} ${this.type} with no ${lacking}`, unit: 'messages', count: this.incomplete },
    ];
  }

  private couldWrap(step: number, timeNs: number): boolean {
    return (timeNs - this.lastNs) / 1e9 > (step * this.intervalsS.mean) / 2;
  }
}
