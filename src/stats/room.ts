/** Memory for grids that is used again and again. Ten million samples take 80 MB, and garbage is collected late. */
export class Room {
  private buffer = new Float64Array();
  private used = 0;

  /** What is not used of `expected` places takes no memory. */
  constructor(private readonly expected = 0) {}

  take(length: number): Float64Array {
    if (this.used + length > this.buffer.length)
      [this.buffer, this.used] = [new Float64Array(Math.max(length, this.expected)), 0];
    this.used += length;
    return this.buffer.subarray(this.used - length, this.used);
  }

  /** What was taken before will be written over. */
  clear(): void {
    this.used = 0;
  }
}
