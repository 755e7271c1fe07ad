/** The last `capacity` numbers that were pushed. */
export class Ring {
  length = 0;
  private readonly values: Float64Array;
  private next = 0;

  constructor(capacity: number) {
    this.values = new Float64Array(capacity);
  }

  push(value: number): void {
    this.values[this.next] = value;
    this.next = this.next + 1 === this.values.length ? 0 : this.next + 1;
    if (this.length < this.values.length) this.length++;
  }

  /** 0 is the newest. */
  ago(count: number): number {
    const index = this.next - 1 - count;
    return this.values[index < 0 ? index + this.values.length : index] as number;
  }

  /** The sum of the newest `count` values. */
  sum(count: number): number {
    let sum = 0;
    const { values } = this;
    for (let left = count, index = this.next - 1; left > 0; left--, index--) {
      if (index < 0) index += values.length;
      sum += values[index] as number;
    }
    return sum;
  }

  mean(): number {
    return this.sum(this.length) / this.length;
  }

  /** The (floor(n / 2) + 1)th smallest, as in Garner 2020. */
  median(): number {
    if (this.length === 1) return this.ago(0);
    const middle = this.length >> 1;
    // Windows are short, so counting beats sorting a copy.
    for (let i = 0; i < this.length; i++) {
      const candidate = this.values[i] as number;
      let below = 0;
      let equal = 0;
      for (let j = 0; j < this.length; j++) {
        const value = this.values[j] as number;
        if (value < candidate) below++;
        else if (value === candidate) equal++;
      }
      if (below <= middle && middle < below + equal) return candidate;
    }
    return Number.NaN;
  }

  clear(): void {
    this.length = 0;
    this.next = 0;
  }
}
