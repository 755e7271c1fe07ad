import type { FaultSpan } from '../../scenario/fault-ends.ts';

/** When a node is on, from its `stop` faults, or when its time source is, from those of `source-loss`. */
export class PowerSchedule {
  /** Alternately off and on, in time order. */
  private readonly switchesNs: number[] = [];

  constructor(
    faults: readonly FaultSpan[],
    private readonly node: number,
    private readonly type: 'stop' | 'source-loss' = 'stop',
  ) {
    this.setFaults(faults);
  }

  /** Takes all of the network's faults, in place of those that it knew. */
  setFaults(faults: readonly FaultSpan[]): void {
    const stops = faults.filter((fault) => fault.type === this.type && fault.node === this.node);
    const { switchesNs } = this;
    switchesNs.length = 0;
    for (const { atNs, endNs } of stops.sort((a, b) => a.atNs - b.atNs)) {
      // Stops that touch or overlap make one.
      const earlierEndNs = switchesNs.at(-1) ?? -Infinity;
      if (atNs <= earlierEndNs) switchesNs[switchesNs.length - 1] = Math.max(earlierEndNs, endNs);
      else switchesNs.push(atNs, endNs);
    }
  }

  /** How often the node has been switched by this time. It is on when that is even. */
  switchesBy(timeNs: number): number {
    let count = 0;
    while (count < this.switchesNs.length && (this.switchesNs[count] as number) <= timeNs) count++;
    return count;
  }

  isOn(timeNs: number): boolean {
    return this.switchesBy(timeNs) % 2 === 0;
  }

  /** The time of the switch with this number, counting from 0. */
  switchNs(index: number): number {
    return index < this.switchesNs.length ? (this.switchesNs[index] as number) : Infinity;
  }
}
