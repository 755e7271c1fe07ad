import { CTE_WINDOW_S } from './metric-catalog.ts';

const [COUNT, SUM, SQUARES, MIN, MAX, FIELDS] = [0, 1, 2, 3, 4, 5];

/** Statistics of one node's TE over a window of model time that slides in steps of a second. NaN when it is empty. */
export class TeWindow {
  readonly #seconds = new Float64Array(CTE_WINDOW_S * FIELDS);
  #second = -Infinity;
  #count = 0;
  #sum = 0;
  #squares = 0;
  /** Sums are taken about the first value, so that a large cTE does not swallow the variance. */
  #originNs = 0;
  #minNs = Infinity;
  #maxNs = -Infinity;

  add(timeNs: number, teNs: number): void {
    const second = Math.floor(timeNs / 1e9);
    if (second > this.#second) this.#slideTo(second);
    if (this.#count === 0) this.#originNs = teNs;
    const value = teNs - this.#originNs;
    const seconds = this.#seconds;
    const at = (this.#second % CTE_WINDOW_S) * FIELDS;
    seconds[at + COUNT] = (seconds[at + COUNT] as number) + 1;
    seconds[at + SUM] = (seconds[at + SUM] as number) + value;
    seconds[at + SQUARES] = (seconds[at + SQUARES] as number) + value * value;
    seconds[at + MIN] = Math.min(seconds[at + MIN] as number, teNs);
    seconds[at + MAX] = Math.max(seconds[at + MAX] as number, teNs);
    this.#count++;
    this.#sum += value;
    this.#squares += value * value;
    this.#minNs = Math.min(this.#minNs, teNs);
    this.#maxNs = Math.max(this.#maxNs, teNs);
  }

  clear(): void {
    this.#second = -Infinity;
    this.#count = 0;
  }

  get meanNs(): number {
    return this.#count > 0 ? this.#originNs + this.#sum / this.#count : NaN;
  }

  get sdNs(): number {
    const count = this.#count;
    return count > 1 ? Math.sqrt(Math.max(0, this.#squares - this.#sum ** 2 / count) / (count - 1)) : NaN;
  }

  get minNs(): number {
    return this.#count > 0 ? this.#minNs : NaN;
  }

  get maxNs(): number {
    return this.#count > 0 ? this.#maxNs : NaN;
  }

  /** Totals are summed anew, because subtracting an outlier that leaves the window would leave its rounding behind. */
  #slideTo(second: number): void {
    const seconds = this.#seconds;
    for (let back = Math.min(second - this.#second, CTE_WINDOW_S) - 1; back >= 0; back--) {
      const at = ((second - back + CTE_WINDOW_S) % CTE_WINDOW_S) * FIELDS;
      seconds.fill(0, at, at + MIN);
      seconds[at + MIN] = Infinity;
      seconds[at + MAX] = -Infinity;
    }
    this.#second = second;
    this.#count = this.#sum = this.#squares = 0;
    this.#minNs = Infinity;
    this.#maxNs = -Infinity;
    for (let at = 0; at < seconds.length; at += FIELDS) {
      this.#count += seconds[at + COUNT] as number;
      this.#sum += seconds[at + SUM] as number;
      this.#squares += seconds[at + SQUARES] as number;
      this.#minNs = Math.min(this.#minNs, seconds[at + MIN] as number);
      this.#maxNs = Math.max(this.#maxNs, seconds[at + MAX] as number);
    }
  }
}
