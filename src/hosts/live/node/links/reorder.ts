// Restores the sending order of an emulated link's datagrams.

const MAX_HELD = 512;
const GAP_WAIT_MS = 250;
/**
 * How many event loop turns to wait for a missing datagram. A turn reads 32 from a socket, and a full one holds
 * thousands.
 */
const GAP_WAIT_TURNS = 256;

interface Counted {
  readonly session: number;
  readonly counter: number;
}

/** Puts one link's datagrams back in the order sent, which two sockets do not keep, and counts those that never come. */
export class Reorderer<T extends Counted> {
  lost = 0;
  private session: number | undefined;
  private expected = 0;
  private readonly held = new Map<number, T>();
  private timer: NodeJS.Timeout | undefined;

  /** A process that `joinedLate` has missed the beginning of its peer's count, and has not lost it. */
  constructor(
    private readonly joinedLate: boolean,
    private readonly deliver: (item: T) => void,
  ) {}

  push(item: T): void {
    const { session, counter } = item;
    if (session !== this.session) {
      this.skipAllGaps();
      this.expected = this.session === undefined && this.joinedLate ? counter : 0;
      this.session = session;
    }
    const ahead = this.distanceTo(counter);
    if (ahead > 0) {
      this.held.set(counter, item);
      if (this.held.size > MAX_HELD) this.skipGap();
      else this.watchGap();
      return;
    }
    // If it is far behind, `expected` came from a wrong counter.
    if (ahead === 0 || ahead < -MAX_HELD) this.expected = (counter + 1) >>> 0;
    this.deliver(item);
    if (this.held.size > 0) this.release();
  }

  close(): void {
    this.held.clear();
    this.release();
  }

  private distanceTo(counter: number): number {
    return (counter - this.expected) | 0;
  }

  private release(): void {
    for (let item = this.held.get(this.expected); item; item = this.held.get(this.expected)) {
      this.held.delete(this.expected);
      this.expected = (this.expected + 1) >>> 0;
      this.deliver(item);
    }
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.held.size > 0) this.watchGap();
  }

  private watchGap(): void {
    if (this.timer) return;
    const afterTurns = (turns: number): void => {
      if (this.timer !== timer) return;
      if (turns > 0) setImmediate(afterTurns, turns - 1);
      else this.skipAllGaps();
    };
    const timer = setTimeout(afterTurns, GAP_WAIT_MS, GAP_WAIT_TURNS);
    this.timer = timer;
  }

  private skipAllGaps(): void {
    while (this.held.size > 0) this.skipGap();
  }

  private skipGap(): void {
    const gap = Math.min(...[...this.held.keys()].map((counter) => this.distanceTo(counter)));
    this.lost += Math.max(gap, 0);
    this.expected = (this.expected + gap) >>> 0;
    this.release();
  }
}
