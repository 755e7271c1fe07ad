// Collects a time series sample by sample, in compact arrays.
import type { Series } from './series.ts';

const STATES = ['locked', 'unlocked', 'holdover'] as const;
export type SampleState = (typeof STATES)[number];

/** Gathers samples in typed arrays, at 17 bytes each. */
export class SeriesBuilder {
  length = 0;
  private timesNs = new Float64Array(512);
  private valuesNs = new Float64Array(512);
  private states = new Uint8Array(512);

  /**
   * `twin` is another column of the same rows, which is added to and finished first. For as long as the two have the
   * same times, they keep them once. The rows must be in order.
   */
  constructor(private twin?: SeriesBuilder) {}

  /** A value that is not finite is left out. */
  add(timeNs: number, valueNs: number, state: SampleState = 'locked'): void {
    if (!Number.isFinite(valueNs)) return;
    if (this.length === this.timesNs.length) this.grow();
    if (this.twin && (this.length >= this.twin.length || this.twin.timesNs[this.length] !== timeNs)) {
      this.timesNs.set(this.twin.timesNs.subarray(0, this.length));
      this.twin = undefined;
    }
    if (!this.twin) this.timesNs[this.length] = timeNs;
    this.valuesNs[this.length] = valueNs;
    if (state !== 'locked') this.states[this.length] = STATES.indexOf(state);
    this.length++;
  }

  /** Adds to each of the first `count` values. */
  shift(count: number, byNs: number): void {
    for (let i = 0; i < count; i++) this.valuesNs[i] = (this.valuesNs[i] as number) + byNs;
  }

  /** In order of time, counted from `originNs`. */
  finish(originNs = 0): Pick<Series, 'timesNs' | 'valuesNs' | 'unlocked'> {
    const { length } = this;
    const timesNs = (this.twin ?? this).timesNs.subarray(0, length);
    const [valuesNs, states] = [this.valuesNs.subarray(0, length), this.states.subarray(0, length)];
    const fall = (timeNs: number, i: number) => timeNs < (timesNs[i - 1] ?? -Infinity);
    if ((timesNs[0] ?? 0) > (timesNs.at(-1) ?? 0)) for (const array of [timesNs, valuesNs, states]) array.reverse();
    if (timesNs.some(fall)) {
      const order = Uint32Array.from(timesNs.keys()).sort((a, b) => (timesNs[a] as number) - (timesNs[b] as number));
      for (const array of [timesNs, valuesNs, states]) array.set(Float64Array.from(order, (i) => array[i] as number));
    }
    const unlocked: NonNullable<Series['unlocked']>[number][] = [];
    for (let i = 0, start = 0; i < length; i++) {
      if (!this.twin) timesNs[i] = (timesNs[i] as number) - originNs;
      if (states[i + 1] === states[i]) continue;
      const type = STATES[states[i] as number] ?? 'locked';
      if (type !== 'locked') unlocked.push({ type, start, end: i + 1 });
      start = i + 1;
    }
    return { timesNs, valuesNs, unlocked };
  }

  /** Room that is not yet used takes no memory, so large steps cost nothing, and leave little behind to collect. */
  private grow(): void {
    const capacity = this.length * (this.length < 2 ** 24 ? 8 : 2);
    const [timesNs, valuesNs, states] = [
      new Float64Array(capacity),
      new Float64Array(capacity),
      new Uint8Array(capacity),
    ];
    if (!this.twin) timesNs.set(this.timesNs);
    valuesNs.set(this.valuesNs);
    states.set(this.states);
    [this.timesNs, this.valuesNs, this.states] = [timesNs, valuesNs, states];
  }
}
