/** Plain data, for a worker's message or a file. Bin i counts from start + i · width up to, but not with, the next. */
export interface HistogramData {
  readonly start: number;
  readonly width: number;
  readonly counts: readonly number[];
}

/**
 * Counts values of unknown range in at most `maxBins` bins, which double in width as the range grows. Edges are
 * multiples of a power of two, so bins join exactly, and the result does not depend on the order of adding or merging.
 */
export class Histogram {
  private width = 2 ** -10;
  private first = Infinity;
  private last = -Infinity;
  /** By the bin's lower edge over the width. */
  private counts = new Map<number, number>();

  constructor(private readonly maxBins = 128) {
    if (!(maxBins >= 2)) throw new RangeError(`A histogram needs at least 2 bins, got ${maxBins}`);
  }

  /** A value that is not finite is left out. */
  add(value: number, count = 1): void {
    if (!Number.isFinite(value)) return;
    let bin = Math.floor(value / this.width);
    while (!Number.isSafeInteger(bin) || Math.max(bin, this.last) - Math.min(bin, this.first) >= this.maxBins) {
      this.widen();
      bin = Math.floor(value / this.width);
    }
    if (bin < this.first) this.first = bin;
    if (bin > this.last) this.last = bin;
    this.counts.set(bin, (this.counts.get(bin) ?? 0) + count);
  }

  merge({ start, width, counts }: HistogramData): void {
    while (this.width < width) this.widen();
    for (const [i, count] of counts.entries()) this.add(start + i * width, count);
  }

  toJSON(): HistogramData {
    const { first, last, width } = this;
    if (first > last) return { start: 0, width, counts: [] };
    const counts = Array.from({ length: last - first + 1 }, (_, i) => this.counts.get(first + i) ?? 0);
    return { start: first * width + 0, width, counts };
  }

  private widen(): void {
    const joined = new Map<number, number>();
    for (const [bin, count] of this.counts) {
      const wider = Math.floor(bin / 2);
      joined.set(wider, (joined.get(wider) ?? 0) + count);
    }
    this.counts = joined;
    this.width *= 2;
    this.first = Math.floor(this.first / 2);
    this.last = Math.floor(this.last / 2);
  }
}
