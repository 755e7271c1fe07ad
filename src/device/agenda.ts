interface Item {
  readonly atNs: number;
  readonly run: (atNs: number) => void;
}

/** A device's few pending actions, by model time. Those at one time keep the order in which they were added. */
export class Agenda {
  nextNs = Infinity;
  /** Latest first, so that the next is the cheapest to take. */
  private readonly items: Item[] = [];

  add(atNs: number, run: (atNs: number) => void): void {
    const { items } = this;
    let index = items.length;
    for (; index > 0 && (items[index - 1] as Item).atNs <= atNs; index--) items[index] = items[index - 1] as Item;
    items[index] = { atNs, run };
    if (atNs < this.nextNs) this.nextNs = atNs;
  }

  runNext(): void {
    const { items } = this;
    const item = items.pop();
    this.nextNs = items.length > 0 ? (items[items.length - 1] as Item).atNs : Infinity;
    item?.run(item.atNs);
  }
}
