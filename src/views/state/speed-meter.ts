import { PEAK_WINDOW_S } from './windows.ts';

/** The speed that a run has held over the peak window, to two digits. It is 1 until there is a span to measure. */
export class SpeedMeter {
  private readonly readings: { readonly modelNs: number; readonly wallS: number }[] = [];

  add(modelNs: number, wallS: number): void {
    this.readings.push({ modelNs, wallS });
    while ((this.readings[1]?.wallS ?? wallS) <= wallS - PEAK_WINDOW_S) this.readings.shift();
  }

  get speed(): number {
    const [first, last] = [this.readings[0], this.readings.at(-1)];
    if (!first || !last || last.wallS === first.wallS) return 1;
    const speed = (last.modelNs - first.modelNs) / 1e9 / (last.wallS - first.wallS);
    return Math.min(1, Number(speed.toPrecision(2)));
  }
}
