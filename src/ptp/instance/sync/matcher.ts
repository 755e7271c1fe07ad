// Pairs each received Sync with its Follow_Up, and drops duplicates and late arrivals.
import type { FollowUp, Header } from '../../../wire/types.ts';
import { elapsedNs, type Instant } from '../../instant.ts';
import { samePort } from '../../messages.ts';

/** Far fewer than the 65536 after which a sequenceId comes round again. */
const MAX_WAITING = 1024;

const belongTogether = (a: Header, b: Header): boolean =>
  a.sequenceId === b.sequenceId && samePort(a.sourcePortIdentity, b.sourcePortIdentity);

export class SyncMatcher<Arrival extends { readonly sync: Header; readonly ingress: Instant }> {
  /** Gaps in the sequenceIds of the Syncs that were used. */
  lostSyncs = 0;
  /** How many Syncs were waiting when the last match was made, counting from that one. */
  outstanding = 1;
  readonly waiting: Arrival[] = [];
  private early: { readonly followUp: FollowUp; readonly at: Instant } | undefined = undefined;
  private last: Arrival | undefined = undefined;

  /** `timeoutNs` is the silence after which a sender may have restarted its sequenceIds. */
  isFresh(sync: Header, ingress: Instant, timeoutNs: number): boolean {
    const { last, waiting } = this;
    this.expire(ingress, timeoutNs);
    for (const arrival of waiting) if (belongTogether(arrival.sync, sync)) return false;
    if (!last || !samePort(last.sync.sourcePortIdentity, sync.sourcePortIdentity)) return true;
    const behind = (last.sync.sequenceId - sync.sequenceId) & 0xffff;
    return behind >= MAX_WAITING || !this.isRecent(last, ingress, timeoutNs);
  }

  /** Files a two-step Sync. Returns its Follow_Up if that came first, within the last `intervalNs`. */
  addSync(arrival: Arrival, intervalNs: number): FollowUp | undefined {
    if (this.waiting.length === MAX_WAITING) this.waiting.shift();
    this.waiting.push(arrival);
    const { early } = this;
    if (!early || !belongTogether(early.followUp, arrival.sync)) return undefined;
    this.early = undefined;
    return Math.abs(elapsedNs(early.at, arrival.ingress)) < intervalNs ? early.followUp : undefined;
  }

  /** Returns the Follow_Up's Sync if that has come. Older Syncs are given up, since time must not run backward. */
  addFollowUp(followUp: FollowUp, at: Instant, timeoutNs: number): Arrival | undefined {
    const { waiting } = this;
    this.expire(at, timeoutNs);
    for (let index = waiting.length - 1; index >= 0; index--) {
      const arrival = waiting[index] as Arrival;
      if (!belongTogether(arrival.sync, followUp)) continue;
      this.outstanding = waiting.length - index;
      for (let count = 0; count <= index; count++) waiting.shift();
      return arrival;
    }
    this.early = { followUp, at };
    return undefined;
  }

  /** Records that a Sync was used. */
  use(arrival: Arrival, intervalNs: number): void {
    const { last } = this;
    this.last = arrival;
    if (!last || !samePort(last.sync.sourcePortIdentity, arrival.sync.sourcePortIdentity)) return;
    const skipped = (arrival.sync.sequenceId - last.sync.sequenceId - 1) & 0xffff;
    // A gap that the time between could not hold is a sender that started again.
    if (skipped > 0 && skipped <= 2 + (2 * elapsedNs(last.ingress, arrival.ingress)) / intervalNs) {
      this.lostSyncs += skipped;
    }
  }

  /** Once Syncs have stopped, those that still wait could meet a Follow_Up of another round of sequenceIds. */
  private expire(now: Instant, timeoutNs: number): void {
    const { waiting } = this;
    if (waiting.length > 0 && !this.isRecent(waiting[waiting.length - 1], now, timeoutNs)) waiting.length = 0;
  }

  private isRecent(arrival: Arrival | undefined, now: Instant, timeoutNs: number): boolean {
    return arrival !== undefined && Math.abs(elapsedNs(arrival.ingress, now)) < timeoutNs;
  }
}
