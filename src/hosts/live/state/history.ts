/** The latest rows of a table of numbers, in a ring of fixed size. */
export class History {
  private readonly values: Float64Array;
  /** Rows ever added. A reader keeps this as its cursor. */
  count = 0;

  constructor(
    private readonly columns: number,
    private readonly capacity: number,
  ) {
    this.values = new Float64Array(columns * capacity);
  }

  add(row: readonly number[]): void {
    const at = (this.count++ % this.capacity) * this.columns;
    for (let column = 0; column < this.columns; column++) this.values[at + column] = row[column] as number;
  }

  /** The rows added since `count` had this value, as far as they are still held. */
  since(cursor: number): number[][] {
    const rows: number[][] = [];
    for (let row = Math.max(cursor, this.count - this.capacity); row < this.count; row++) {
      const at = (row % this.capacity) * this.columns;
      rows.push(Array.from(this.values.subarray(at, at + this.columns)));
    }
    return rows;
  }
}
