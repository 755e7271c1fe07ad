// An oscillator with a fixed frequency offset, and no drift or noise.
import type { Oscillator } from '../specs.ts';

export class ConstantOffset implements Oscillator {
  constructor(private readonly offsetPpm: number) {}

  phaseNs(timeNs: number): number {
    return this.offsetPpm * 1e-6 * timeNs;
  }

  frequencyPpm(): number {
    return this.offsetPpm;
  }

  driftPpmPerS(): number {
    return 0;
  }

  temperatureC(): undefined {
    return undefined;
  }
}
