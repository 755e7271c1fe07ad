import type { Fault } from '../scenario/model.ts';

/** When a node is on, from its `stop` and `start` faults. */
export class PowerSchedule {
  /** Alternately off and on, in time order. */
  private readonly switchesNs: number[] = [];

  constructor(faults: readonly Fault[], node: number) {
    const requests = faults.flatMap((fault) => {
      if ((fault.type !== 'stop' && fault.type !== 'start') || fault.node !== node) return [];
      const on = fault.type === 'start';
      const undo = fault.forNs === undefined ? [] : [{ atNs: fault.atNs + fault.forNs, on: !on }];
      return [{ atNs: fault.atNs, on }, ...undo];
    });
    for (const { atNs, on } of requests.sort((a, b) => a.atNs - b.atNs)) {
      if (on === (this.switchesNs.length % 2 === 1)) this.switchesNs.push(atNs);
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
    return this.switchesNs[index] ?? Infinity;
  }
}
