// The second-order low-pass filter that models an end station's PLL, solved exactly between Syncs.
import type { LoopGains } from './specs.ts';

/** Enough for full precision while no pole times the span is above 1. */
const TERMS = 18;

/**
 * H(s) = (KpKo s + KiKo) / (s² + KpKo s + KiKo), the endpoint filter of Garner 2020.
 *
 * With input u, output y and error e = u - y, the loop is y' = KpKo e + r and r' = KiKo e. Let g be the impulse response
 * of 1 / (s² + KpKo s + KiKo), g1 its integral and g2 the integral of that. While u' = v + c t,
 *
 *     e(t) = e(0) g' + (v - r(0)) g + c g1
 *     r(t) = r(0) + KiKo (e(0) g + (v - r(0)) g1 + c g2)
 *
 * g1 and g2 come from their power series, doubled up to the span. Their forms in exponentials would cancel to noise for
 * short spans and near critical damping; this one way serves for every span and damping.
 */
export class EndpointFilter {
  outputNs = 0;
  private rate = 0;
  /** Time is counted in a unit of which no pole is faster, and `kp`, `ki` and `rate` are in that unit. */
  private readonly unitsPerNs: number;
  private readonly kp: number;
  private readonly ki: number;
  /** The coefficients of g1 / t² and g2 / t³ in turn, highest power first. */
  private readonly series: number[] = [];

  constructor({ kpKo, kiKo }: LoopGains) {
    const unitsPerS = Math.max(kpKo, Math.sqrt(kiKo));
    this.unitsPerNs = unitsPerS / 1e9;
    this.kp = kpKo / unitsPerS;
    this.ki = kiKo / unitsPerS ** 2;
    // The derivatives of g at zero start 0, 1 and then follow from g'' = -kp g' - ki g.
    for (let n = 1, before = 0, derivative = 1, factorial = 2; n <= TERMS; n++, factorial *= n + 1) {
      this.series.unshift(derivative / factorial, derivative / (factorial * (n + 2)));
      [before, derivative] = [derivative, -this.kp * derivative - this.ki * before];
    }
  }

  /** Puts the filter at rest, as if its input had always had this value. */
  reset(valueNs: number): void {
    this.outputNs = valueNs;
    this.rate = 0;
  }

  /**
   * Follows the parabola through the input's values at the start, middle and end of the span. The start may differ from
   * the last span's end. A span of zero or less changes nothing.
   */
  advance(spanNs: number, startNs: number, middleNs: number, endNs: number): void {
    if (!Number.isFinite(spanNs)) throw new RangeError(`The filter's span must be finite, got ${spanNs} ns`);
    if (spanNs <= 0) return;
    const { kp, ki, series } = this;
    const span = spanNs * this.unitsPerNs;
    let t = span;
    while (t > 1) t /= 2;

    let g1 = 0;
    let g2 = 0;
    for (let i = 0; i < 2 * TERMS; i += 2) {
      g1 = g1 * t + (series[i] as number);
      g2 = g2 * t + (series[i + 1] as number);
    }
    g1 *= t * t;
    g2 *= t * t * t;
    let g = t - kp * g1 - ki * g2;
    let gSlope = 1 - kp * g - ki * g1;

    // g(t + s) = g(t) g'(s) + h g(s), with h = g'(t) + kp g(t). Integrate over s, once and twice, and set s = t.
    for (; t < span; t *= 2) {
      const h = 1 - ki * g1;
      const doubled = g * (gSlope + h);
      g2 += (t + g) * g1 + h * g2;
      g1 += g * g + h * g1;
      gSlope = gSlope * gSlope - ki * g * g;
      g = doubled;
    }

    const errorNs = startNs - this.outputNs;
    const bendNs = 2 * (endNs - middleNs - (middleNs - startNs));
    const slope = (endNs - startNs - bendNs) / span - this.rate;
    const curvature = (2 * bendNs) / (span * span);
    this.outputNs = endNs - (errorNs * gSlope + slope * g + curvature * g1);
    this.rate += ki * (errorNs * g + slope * g1 + curvature * g2);
  }
}
