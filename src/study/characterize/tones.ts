// Fits a sum of sinusoids of known frequencies to a track.
import { momentsOf } from './bench.ts';
import type { Track } from './record.ts';

export type Phasor = readonly [cos: number, sin: number];

/** Over a whole period the tones are orthogonal, or nearly so if the samples are uneven, so a few passes converge. */
const PASSES = 3;

/** Least squares, one tone at a time. `residual` is the deviation of what the tones leave. */
export function fitTones(track: Track, tonesHz: readonly number[]): { phasors: Phasor[]; residual: number } {
  const { timesS } = track;
  const { mean } = momentsOf(track);
  const rest = track.values.map((value) => value - mean);
  const [cosines, sines] = [new Float64Array(rest.length), new Float64Array(rest.length)];
  let phasors = tonesHz.map((): Phasor => [0, 0]);
  for (let pass = 0; pass < PASSES; pass++) {
    phasors = phasors.map(([cos, sin], tone) => {
      const radPerS = 2 * Math.PI * (tonesHz[tone] as number);
      let [cc, cs, ss, yc, ys] = [0, 0, 0, 0, 0];
      for (let i = 0; i < rest.length; i++) {
        const c = Math.cos(radPerS * (timesS[i] as number));
        const s = Math.sin(radPerS * (timesS[i] as number));
        cosines[i] = c;
        sines[i] = s;
        cc += c * c;
        cs += c * s;
        ss += s * s;
        yc += (rest[i] as number) * c;
        ys += (rest[i] as number) * s;
      }
      const [a, b] = [(yc * ss - ys * cs) / (cc * ss - cs * cs), (ys * cc - yc * cs) / (cc * ss - cs * cs)];
      for (let i = 0; i < rest.length; i++)
        rest[i] = (rest[i] as number) - a * (cosines[i] as number) - b * (sines[i] as number);
      return [cos + a, sin + b];
    });
  }
  return { phasors, residual: momentsOf({ timesS, values: rest }).sd };
}
