// An oscillator whose temperature, and so its frequency, changes at a steady rate for a time.
import type { Oscillator } from '../specs.ts';
import { AMBIENT_C } from './crystal.ts';

/** The ramp of Scheiterer 2008. It starts from 25 °C at `atNs`, which is not negative. `forNs` may be Infinity. */
export class Heating implements Oscillator {
  constructor(
    private readonly atNs: number,
    private readonly forNs: number,
    private readonly rateKPerS: number,
    private readonly ppmPerK: number,
  ) {}

  phaseNs(timeNs: number): number {
    if (timeNs <= this.atNs) return 0;
    const heatedNs = this.heatedNs(timeNs);
    return this.rateKPerS * this.ppmPerK * 1e-15 * heatedNs * (timeNs - this.atNs - heatedNs / 2);
  }

  frequencyPpm(timeNs: number): number {
    return (this.ppmPerK * this.rateKPerS * this.heatedNs(timeNs)) / 1e9;
  }

  driftPpmPerS(timeNs: number): number {
    return timeNs >= this.atNs && timeNs - this.atNs < this.forNs ? this.rateKPerS * this.ppmPerK : 0;
  }

  temperatureC(timeNs: number): number {
    return AMBIENT_C + (this.rateKPerS * this.heatedNs(timeNs)) / 1e9;
  }

  private heatedNs(timeNs: number): number {
    return Math.min(this.forNs, Math.max(0, timeNs - this.atNs));
  }
}
