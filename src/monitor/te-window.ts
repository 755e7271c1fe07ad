import { CTE_WINDOW_S } from './metric-catalog.ts';

/** Count, mean, extremes and squared deviations. These merge without the cancellation that sums of squares have. */
class Group {
  count = 0;
  mean = 0;
  squares = 0;
  min = Infinity;
  max = -Infinity;

  /** squares = squares(a) + squares(b) + (mean(b) - mean(a))^2 x n(a) x n(b) / n */
  merge(count: number, mean: number, squares: number, min: number, max: number): void {
    const total = this.count + count;
    const delta = mean - this.mean;
    this.mean += (delta * count) / total;
    this.squares += squares + (delta * delta * this.count * count) / total;
    this.count = total;
    this.min = Math.min(this.min, min);
    this.max = Math.max(this.max, max);
  }
}

/** Statistics of one node's TE over a window of model time that slides in steps of a second. NaN when it is empty. */
export class TeWindow {
  /** Oldest first. */
  #seconds: { readonly second: number; readonly group: Group }[] = [];
  #all = new Group();

  add(timeNs: number, teNs: number): void {
    const second = Math.floor(timeNs / 1e9);
    if (second > (this.#seconds.at(-1)?.second ?? -Infinity)) this.#slideTo(second);
    this.#seconds.at(-1)?.group.merge(1, teNs, 0, teNs, teNs);
    this.#all.merge(1, teNs, 0, teNs, teNs);
  }

  clear(): void {
    this.#seconds = [];
    this.#all = new Group();
  }

  /** How many seconds of model time the window holds so far. */
  get spanS(): number {
    return (this.#seconds.at(-1)?.second ?? NaN) - (this.#seconds[0]?.second ?? NaN) + 1;
  }

  get meanNs(): number {
    return this.#all.count > 0 ? this.#all.mean : NaN;
  }

  get sdNs(): number {
    return this.#all.count > 1 ? Math.sqrt(this.#all.squares / (this.#all.count - 1)) : NaN;
  }

  get minNs(): number {
    return this.#all.count > 0 ? this.#all.min : NaN;
  }

  get maxNs(): number {
    return this.#all.count > 0 ? this.#all.max : NaN;
  }

  /** The total is merged anew, because subtracting an outlier that leaves the window would leave its rounding behind. */
  #slideTo(second: number): void {
    while ((this.#seconds[0]?.second ?? second) <= second - CTE_WINDOW_S) this.#seconds.shift();
    this.#all = new Group();
    for (const { group } of this.#seconds)
      this.#all.merge(group.count, group.mean, group.squares, group.min, group.max);
    this.#seconds.push({ second, group: new Group() });
  }
}
