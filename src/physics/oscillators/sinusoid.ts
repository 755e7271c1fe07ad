import type { Oscillator } from '../specs.ts';

/** The frequency offset A sin(ωt + φ) of Garner 2020, where ω is such that the greatest drift, Aω, is the given one. */
export class Sinusoid implements Oscillator {
  private readonly radPerNs: number;
  private readonly startCos: number;

  constructor(
    private readonly amplitudePpm: number,
    maxDriftPpmPerS: number,
    private readonly startRad: number,
  ) {
    this.radPerNs = amplitudePpm === 0 ? 0 : Math.abs(maxDriftPpmPerS / amplitudePpm) / 1e9;
    this.startCos = Math.cos(startRad);
  }

  phaseNs(timeNs: number): number {
    if (this.radPerNs === 0) return this.frequencyPpm(0) * 1e-6 * timeNs;
    return ((this.amplitudePpm * 1e-6) / this.radPerNs) * (this.startCos - Math.cos(this.angleRad(timeNs)));
  }

  frequencyPpm(timeNs: number): number {
    return this.amplitudePpm * Math.sin(this.angleRad(timeNs));
  }

  driftPpmPerS(timeNs: number): number {
    return this.amplitudePpm * this.radPerNs * 1e9 * Math.cos(this.angleRad(timeNs));
  }

  temperatureC(): undefined {
    return undefined;
  }

  private angleRad(timeNs: number): number {
    return this.radPerNs * timeNs + this.startRad;
  }
}
