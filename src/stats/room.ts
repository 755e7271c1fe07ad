/** A reusable buffer for resampled series. Ten million samples take 80 MB, and garbage is collected late. */
export class Room {
  private buffer = new Float64Array();
  private used = 0;

  /** `expected` is the number of values to reserve. The unused part takes no physical memory. */
  constructor(private readonly expected = 0) {}

  take(length: number): Float64Array {
    if (this.used + length > this.buffer.length)
      [this.buffer, this.used] = [new Float64Array(Math.max(length, this.expected)), 0];
    this.used += length;
    return this.buffer.subarray(this.used - length, this.used);
  }

  /** Frees the buffer for reuse. Arrays that were taken before will be overwritten. */
  clear(): void {
    this.used = 0;
  }
}
