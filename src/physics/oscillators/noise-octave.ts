import type { RandomStream } from '../random.ts';

/** The covariance of the spline at lags of 0 to 3 knots, averaged over time: the B-spline of degree 7. */
const COVARIANCE = [2416 / 5040, 1191 / 5040, 120 / 5040, 1 / 5040];

/** The mean square of x(t + 2 s) - 2 x(t + 1 s) + x(t), which is 6 R(0) - 8 R(1 s) + 2 R(2 s), for an octave. */
export function secondDifferenceVariance(octave: number): number {
  const lag = 2 ** -octave;
  // Within one knot R(u) = R(0) - u²/3 + u⁴/9 - u⁶/36 + u⁷/144, and the first two terms cancel.
  if (lag < 1) return (24 / 9) * lag ** 4 - (120 / 36) * lag ** 6 + (248 / 144) * lag ** 7;
  const covariance = (knots: number): number => COVARIANCE[knots] ?? 0;
  return 6 * covariance(0) - 8 * covariance(lag) + 2 * covariance(2 * lag);
}

/** A cubic B-spline with a knot every 2^octave seconds, whose weights are keyed normal draws. */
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
    this.knotsPerNs = 2 ** -octave / 1e9;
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
    const lane = 2 * this.octave;
    const a = this.stream.normal(knot - 1, lane);
    const b = this.stream.normal(knot, lane);
    const c = this.stream.normal(knot + 1, lane);
    const d = this.stream.normal(knot + 2, lane);
    const scaleNs = this.amplitudeNs / 6;
    this.knot = knot;
    this.c0 = scaleNs * (a + 4 * b + c);
    this.c1 = scaleNs * 3 * (c - a);
    this.c2 = scaleNs * 3 * (a - 2 * b + c);
    this.c3 = scaleNs * (d - a + 3 * (b - c));
  }
}
