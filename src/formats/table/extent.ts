class Range {
  lowNs = Infinity;
  highNs = -Infinity;

  add(timeNs: number): void {
    if (timeNs < this.lowNs) this.lowNs = timeNs;
    if (timeNs > this.highNs) this.highNs = timeNs;
  }
}

/** When a file starts and ends, by the times of all of its rows. */
export class Extent {
  private readonly read = new Range();
  private readonly emptyAbove = new Range();
  private readonly emptyBelow = new Range();

  add(timeNs: number, hasReading: boolean): void {
    if (hasReading) this.read.add(timeNs);
    else (this.read.lowNs === Infinity ? this.emptyAbove : this.emptyBelow).add(timeNs);
  }

  /** A row with no reading counts only where it is in order, as a footer such as "600 samples" is not. */
  finish(newestFirst: boolean): { startNs: number; endNs: number } {
    const { read, emptyAbove, emptyBelow } = this;
    if (read.lowNs === Infinity) return { startNs: emptyAbove.lowNs, endNs: emptyAbove.highNs };
    const [early, late] = newestFirst ? [emptyBelow, emptyAbove] : [emptyAbove, emptyBelow];
    return { startNs: Math.min(read.lowNs, early.lowNs), endNs: Math.max(read.highNs, late.highNs) };
  }
}
