// The running count, mean, standard deviation and extremes of a stream of values.

/** Plain data, for a worker's message or a file. The other fields mean nothing when `count` is zero. */
export interface MomentsData {
  readonly count: number;
  readonly mean: number;
  /** The sum of squared departures from the mean. */
  readonly squares: number;
  readonly min: number;
  readonly max: number;
}

/** Running statistics in constant memory. Welford's update keeps a deviation of nanoseconds beside a mean of seconds. */
export class Moments implements MomentsData {
  count = 0;
  mean = 0;
  squares = 0;
  min = Infinity;
  max = -Infinity;

  /** NaN stands for an unknown value, and is left out. */
  add(value: number): void {
    if (Number.isNaN(value)) return;
    const step = value - this.mean;
    this.mean += step / ++this.count;
    this.squares += step * (value - this.mean);
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  /** As if the other's values had been added. The last bits depend on the order, so merge in a fixed one. */
  merge(other: MomentsData): void {
    if (other.count === 0) return;
    const step = other.mean - this.mean;
    const share = other.count / (this.count + other.count);
    this.squares += other.squares + this.count * share * step * step;
    this.mean += step * share;
    this.count += other.count;
    this.min = Math.min(this.min, other.min);
    this.max = Math.max(this.max, other.max);
  }

  /** The sample standard deviation, with n - 1. NaN with fewer than two values. */
  get sd(): number {
    return this.count > 1 ? Math.sqrt(this.squares / (this.count - 1)) : Number.NaN;
  }

  /** NaN with no values. */
  get maxAbs(): number {
    return this.count > 0 ? Math.max(this.max, -this.min) : Number.NaN;
  }
}
