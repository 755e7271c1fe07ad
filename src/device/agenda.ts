import type { Countdown, Timer } from '../ptp/platform.ts';
import type { Message } from '../wire/types.ts';
import type { LinkStamp } from './contract.ts';

/** The `madeNs` of items that give way to all others at their time: a message that comes just in time is not late. */
export const TIMEOUT = Number.MAX_SAFE_INTEGER;
export const HOLDOVER = Infinity;

/** A message on its way to the protocol code. */
export interface Arrival {
  readonly message: Message;
  readonly stamp: LinkStamp;
  readonly arrivalNs: number;
}

/** Something that a device will do at a model time. It has one of `timer`, `arrival` and `action`. */
export class Item implements Countdown {
  constructor(
    private readonly agenda: Agenda,
    readonly atNs: number,
    /** When it was caused: when the timer was set, or the message sent. */
    readonly madeNs: number,
    /** The port that an arrival comes by, or that an action sends on. Otherwise -1. */
    readonly port: number,
    readonly timer: Timer | undefined,
    readonly arrival: Arrival | undefined,
    readonly action: (() => void) | undefined,
  ) {}

  cancel(): void {
    this.agenda.remove(this);
  }

  remainingNs(): number {
    return this.atNs - this.agenda.nowNs;
  }

  /** The order must not depend on when a host handed a message over, so ties are decided by model times and ports. */
  follows(other: Item): boolean {
    if (this.atNs !== other.atNs) return this.atNs > other.atNs;
    if (this.madeNs !== other.madeNs) return this.madeNs > other.madeNs;
    return !this.arrival || (other.arrival !== undefined && this.port >= other.port);
  }
}

/** A device's few pending items, by model time. */
export class Agenda {
  /** The model time of the work in hand. */
  nowNs = 0;
  nextNs = Infinity;
  /** Latest first, so that the next is the cheapest to take. */
  readonly items: Item[] = [];

  get first(): Item | undefined {
    return this.items[this.items.length - 1];
  }

  addTimer(atNs: number, madeNs: number, timer: Timer): Item {
    return this.add(new Item(this, atNs, madeNs, -1, timer, undefined, undefined));
  }

  addArrival(atNs: number, port: number, arrival: Arrival): void {
    this.add(new Item(this, atNs, arrival.stamp.sentNs, port, undefined, arrival, undefined));
  }

  addAction(atNs: number, madeNs: number, port: number, action: () => void): Item {
    return this.add(new Item(this, atNs, madeNs, port, undefined, undefined, action));
  }

  take(): Item {
    const item = this.items.pop() as Item;
    this.findNext();
    return item;
  }

  remove(item: Item): void {
    const { items } = this;
    let index = 0;
    while (index < items.length && items[index] !== item) index++;
    if (index === items.length) return;
    for (; index < items.length - 1; index++) items[index] = items[index + 1] as Item;
    items.pop();
    this.findNext();
  }

  /** What is on its way outlasts a stop of the node, and its own plans do not. */
  keepOnlyArrivals(): void {
    for (const item of this.items.filter(({ arrival }) => !arrival)) this.remove(item);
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
