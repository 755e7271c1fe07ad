// An oscillator whose frequency offset is the sum of several terms.
import type { Oscillator } from '../specs.ts';
import { AMBIENT_C } from './crystal.ts';

export class OscillatorSum implements Oscillator {
  constructor(private readonly terms: readonly Oscillator[]) {}

  phaseNs(timeNs: number): number {
    let sumNs = 0;
    for (const term of this.terms) sumNs += term.phaseNs(timeNs);
    return sumNs;
  }

  frequencyPpm(timeNs: number): number {
    return this.terms.reduce((sum, term) => sum + term.frequencyPpm(timeNs), 0);
  }

  driftPpmPerS(timeNs: number): number {
    return this.terms.reduce((sum, term) => sum + term.driftPpmPerS(timeNs), 0);
  }

  /** The terms' departures from ambient add up, so heating a cycled crystal shows as the cycle plus the rise. */
  temperatureC(timeNs: number): number | undefined {
    let sumC: number | undefined;
    for (const term of this.terms) {
      const termC = term.temperatureC(timeNs);
      if (termC !== undefined) sumC = sumC === undefined ? termC : sumC + termC - AMBIENT_C;
    }
    return sumC;
  }
}
