// A device's event queue, called its agenda: timers and arriving messages, in order of model time.
import type { Countdown, Timer } from '../../ptp/platform.ts';
import type { Message } from '../../wire/types.ts';
import type { LinkStamp } from '../contract.ts';

/** The `madeNs` of timeouts, which run after the other items at their time. */
const TIMEOUT = Number.MAX_SAFE_INTEGER;
export const HOLDOVER = Infinity;

/** A message on its way to the protocol code. */
export interface Incoming {
  readonly message: Message;
  readonly stamp: LinkStamp;
  readonly arrivalNs: number;
}

/** Something that a device will do at a model time. It has one of `timer`, `incoming` and `action`. */
export class Item implements Countdown {
  constructor(
    private readonly agenda: Agenda,
    public atNs: number,
    /** When it was caused: when the timer was set, or the message sent. */
    public madeNs: number,
    /** The port that a message comes in by, or in whose queue an action's message waits. Otherwise -1. */
    readonly port: number,
    readonly timer: Timer | undefined,
    readonly incoming: Incoming | undefined,
    readonly action: (() => void) | undefined,
  ) {}

  /** Whether it is a message in a port's queue, which may be of any type. */
  get isQueued(): boolean {
    return this.action !== undefined && this.port >= 0;
  }

  cancel(): void {
    this.agenda.remove(this);
  }

  restart(afterNs: number): void {
    this.agenda.move(this, this.agenda.nowNs + Math.round(afterNs));
  }

  remainingNs(): number {
    return this.atNs - this.agenda.nowNs;
  }

  /** The order must not depend on when a host handed a message over, so ties are decided by model times and ports. */
  follows(other: Item): boolean {
    if (this.atNs !== other.atNs) return this.atNs > other.atNs;
    if (this.madeNs !== other.madeNs) return this.madeNs > other.madeNs;
    return !this.incoming || (other.incoming !== undefined && this.port >= other.port);
  }
}

export class Agenda {
  /** The model time of the item that is being run. */
  nowNs = 0;
  nextNs = Infinity;
  /** A sorted array, as there are few items. The latest is first, so that the next is the cheapest to take. */
  readonly items: Item[] = [];

  addTimer(atNs: number, timer: Timer, madeNs = timer.effects.runs === 'timeout' ? TIMEOUT : this.nowNs): Item {
    return this.add(new Item(this, atNs, madeNs, -1, timer, undefined, undefined));
  }

  addIncoming(atNs: number, port: number, incoming: Incoming): void {
    this.add(new Item(this, atNs, incoming.stamp.sentNs, port, undefined, incoming, undefined));
  }

  addAction(atNs: number, madeNs: number, port: number, action: () => void): Item {
    return this.add(new Item(this, atNs, madeNs, port, undefined, undefined, action));
  }

  /** The time of the first item of this kind, or Infinity. */
  firstNs(isWanted: (item: Item) => boolean): number {
    return this.items.findLast(isWanted)?.atNs ?? Infinity;
  }

  take(): Item {
    const item = this.items.pop() as Item;
    this.findNext();
    return item;
  }

  /** Each Sync puts off the receipt timeout. That is usually the latest item already, and so stays where it is. */
  move(item: Item, atNs: number): void {
    const stays = this.items[0] === item && atNs > item.atNs;
    item.atNs = atNs;
    if (item.madeNs !== TIMEOUT) item.madeNs = this.nowNs;
    if (stays) this.findNext();
    else {
      this.remove(item);
      this.add(item);
    }
  }

  remove(item: Item): void {
    const index = this.items.indexOf(item);
    if (index >= 0) this.items.splice(index, 1);
    this.findNext();
  }

  /** Messages that are on their way outlast a stop of the node, and its own timers do not. */
  keepOnlyIncoming(): void {
    for (const item of this.items.filter(({ incoming }) => !incoming)) this.remove(item);
  }

  private add(item: Item): Item {
    const { items } = this;
    let index = items.length;
    for (; index > 0 && item.follows(items[index - 1] as Item); index--) items[index] = items[index - 1] as Item;
    items[index] = item;
    if (item.atNs < this.nextNs) this.nextNs = item.atNs;
    return item;
  }

  private findNext(): void {
    const { items } = this;
    this.nextNs = items.length > 0 ? (items[items.length - 1] as Item).atNs : Infinity;
  }
}
