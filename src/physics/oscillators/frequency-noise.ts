// An oscillator term of random frequency noise, with a given Allan deviation.
import type { RandomStream } from '../random.ts';
import type { Oscillator } from '../specs.ts';
import { NoiseOctave, secondDifferenceVariance } from './noise-octave.ts';

/**
 * Phase grows as τ^exponent, so the Allan deviation goes as τ^(exponent - 1). The octaves that are left out at either
 * end would add under 1% to it for τ from 1 ms to 10 hours.
 */
const KINDS = {
  'white-noise': { exponent: 0.5, finest: -16, coarsest: 18 },
  'flicker-noise': { exponent: 1, finest: -12, coarsest: 19 },
  'random-walk-noise': { exponent: 1.5, finest: -11, coarsest: 23 },
} as const;

const SECOND_NS = 1e9;

/** Power-law frequency noise as a sum of octaves, each of which can be read at any time without its history. */
export class FrequencyNoise implements Oscillator {
  private readonly octaves: readonly NoiseOctave[];
  private readonly startPhaseNs: number = 0;
  private readonly startRatio: number = 0;

  constructor(kind: keyof typeof KINDS, allanDeviation: number, stream: RandomStream) {
    const { exponent, finest, coarsest } = KINDS[kind];
    const octaves = Array.from({ length: coarsest - finest + 1 }, (_, i) => finest + i);
    const weight = (octave: number): number => 2 ** (octave * exponent);
    // The Allan variance at 1 s is half the mean square of the second difference, and the octaves are independent.
    const variance = octaves.reduce((sum, octave) => sum + weight(octave) ** 2 * secondDifferenceVariance(octave), 0);
    const scaleNs = (allanDeviation * SECOND_NS) / Math.sqrt(variance / 2);
    this.octaves = octaves.map((octave) => new NoiseOctave(octave, scaleNs * weight(octave), stream));
    this.startPhaseNs = this.phaseNs(0);
    // A walk sets out from zero. Otherwise it would start with the offset of weeks of wandering.
    if (kind === 'random-walk-noise') this.startRatio = this.frequencyPpm(0) * 1e-6;
  }

  phaseNs(timeNs: number): number {
    let sumNs = 0;
    for (const octave of this.octaves) sumNs += octave.phaseNs(timeNs);
    return sumNs - this.startPhaseNs - this.startRatio * timeNs;
  }

  /** The mean over the second around this time: noise has no frequency or drift at an instant. */
  frequencyPpm(timeNs: number): number {
    return (this.phaseNs(timeNs + SECOND_NS / 2) - this.phaseNs(timeNs - SECOND_NS / 2)) / 1e3;
  }

  /** The mean frequency of the next second, less that of the last. */
  driftPpmPerS(timeNs: number): number {
    return (this.phaseNs(timeNs + SECOND_NS) - 2 * this.phaseNs(timeNs) + this.phaseNs(timeNs - SECOND_NS)) / 1e3;
  }

  temperatureC(): undefined {
    return undefined;
  }
}
