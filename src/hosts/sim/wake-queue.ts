/** A binary heap of the numbers 0 to size - 1, each with a time that can be changed. */
export class WakeQueue {
  private readonly timesNs: Float64Array;
  private readonly heap: Int32Array;
  private readonly positions: Int32Array;

  constructor(size: number) {
    this.timesNs = new Float64Array(size).fill(Infinity);
    this.heap = Int32Array.from({ length: size }, (_, index) => index);
    this.positions = this.heap.slice();
  }

  get first(): number {
    return this.heap[0] as number;
  }

  timeOf(item: number): number {
    return this.timesNs[item] as number;
  }

  set(item: number, timeNs: number): void {
    const { heap } = this;
    this.timesNs[item] = timeNs;
    let at = this.positions[item] as number;
    for (let parent = (at - 1) >> 1; at > 0 && this.timeAt(parent) > timeNs; parent = (at - 1) >> 1) {
      this.place(heap[parent] as number, at);
      at = parent;
    }
    for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && this.timeAt(child + 1) < this.timeAt(child)) child++;
      if (this.timeAt(child) >= timeNs) break;
      this.place(heap[child] as number, at);
      at = child;
    }
    this.place(item, at);
  }

  private timeAt(position: number): number {
    return this.timesNs[this.heap[position] as number] as number;
  }

  private place(item: number, position: number): void {
    this.heap[position] = item;
    this.positions[item] = position;
  }
}
