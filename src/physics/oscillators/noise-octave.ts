// One octave band of an oscillator's phase noise. frequency-noise.ts sums these into power-law noise.
import type { RandomStream } from '../random.ts';

/**
 * The spline's variance changes a little between knots. An irrational spacing keeps Syncs at round intervals from
 * always meeting it at the same place, which would move the Allan deviation that they see by a few percent.
 */
const knotsPerS = (octave: number): number => Math.SQRT2 * 2 ** -octave;

/** R(u), the spline's covariance at a lag of u knots, averaged over time. It is the B-spline of degree 7. */
const covariance = (lag: number): number =>
  [1, -8, 28, -56].reduce((sum, weight, j) => sum + weight * Math.max(0, 4 - j - lag) ** 7, 0) / 5040;

/** The mean square of x(t + 2 s) - 2 x(t + 1 s) + x(t), which is 6 R(0) - 8 R(1 s) + 2 R(2 s), for an octave. */
export function secondDifferenceVariance(octave: number): number {
  const lag = knotsPerS(octave);
  // Within one knot R(u) = R(0) - u²/3 + u⁴/9 - u⁶/36 + u⁷/144. The first two terms cancel, and would swamp the rest.
  if (lag <= 0.5) return (24 / 9) * lag ** 4 - (120 / 36) * lag ** 6 + (248 / 144) * lag ** 7;
  return 6 * covariance(0) - 8 * covariance(lag) + 2 * covariance(2 * lag);
}

/** A cubic B-spline whose weights are keyed normal draws. Each octave has its knots twice as far apart as the last. */
export class NoiseOctave {
  private readonly knotsPerNs: number;
  /** Without a random shift all octaves would have a knot at zero, and that time would be unlike the rest. */
  private readonly shift: number;
  // The cubic of the last interval read, which the next read most often shares.
  private knot = Number.NaN;
  private c0 = 0;
  private c1 = 0;
  private c2 = 0;
  private c3 = 0;

  constructor(
    private readonly octave: number,
    private readonly amplitudeNs: number,
    private readonly stream: RandomStream,
  ) {
    this.knotsPerNs = knotsPerS(octave) / 1e9;
    this.shift = stream.uniform(0, 2 * octave + 1);
  }

  phaseNs(timeNs: number): number {
    const position = timeNs * this.knotsPerNs + this.shift;
    const knot = Math.floor(position);
    if (knot !== this.knot) this.enter(knot);
    const u = position - knot;
    return ((this.c3 * u + this.c2) * u + this.c1) * u + this.c0;
  }

  private enter(knot: number): void {
    const slot = 2 * this.octave;
    const a = this.stream.normal(knot - 1, slot);
    const b = this.stream.normal(knot, slot);
    const c = this.stream.normal(knot + 1, slot);
    const d = this.stream.normal(knot + 2, slot);
    const scaleNs = this.amplitudeNs / 6;
    this.knot = knot;
    this.c0 = scaleNs * (a + 4 * b + c);
    this.c1 = scaleNs * 3 * (c - a);
    this.c2 = scaleNs * 3 * (a - 2 * b + c);
    this.c3 = scaleNs * (d - a + 3 * (b - c));
  }
}
