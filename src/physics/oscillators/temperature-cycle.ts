// The crystal of McCall 2023, section 5. The position counts from the start of the rising ramp.
import type { CrystalCurve, Oscillator, OscillatorSpec } from '../specs.ts';
import { curvePpm, curvePpmPerK } from './crystal.ts';

export type TemperatureCycleSpec = Extract<OscillatorSpec, { type: 'temperature-cycle' }>;

export const cyclePeriodNs = ({ rampNs, holdNs }: TemperatureCycleSpec): number => 2 * (rampNs + holdNs);

/** A ramp, T = from + range · sin θ for θ from 0 to π/2, and the hold after it. Times count from the ramp's start. */
class HalfCycle {
  private readonly rampNs: number;
  private readonly radPerNs: number;
  private readonly rangeK: number;
  private readonly holdRatio: number;
  private readonly rampPhaseNs: number;
  /** On the ramp the frequency offset is a cubic in sin θ. These are its coefficients, in ns of phase for each radian. */
  private readonly p0: number;
  private readonly p1: number;
  private readonly p2: number;
  private readonly p3: number;

  constructor(
    private readonly fromC: number,
    private readonly toC: number,
    rampNs: number,
    curve: CrystalCurve,
  ) {
    const scale = (1e-6 * rampNs) / (Math.PI / 2);
    this.rampNs = rampNs;
    this.radPerNs = Math.PI / 2 / rampNs;
    this.rangeK = toC - fromC;
    this.holdRatio = curvePpm(curve, toC) * 1e-6;
    this.p0 = scale * curvePpm(curve, fromC);
    this.p1 = scale * curvePpmPerK(curve, fromC) * this.rangeK;
    this.p2 = scale * (3 * curve[0] * fromC + curve[1]) * this.rangeK ** 2;
    this.p3 = scale * curve[0] * this.rangeK ** 3;
    this.rampPhaseNs = this.integralNs(Math.PI / 2, 1, 0);
  }

  phaseNs(timeNs: number): number {
    if (timeNs >= this.rampNs) return this.rampPhaseNs + this.holdRatio * (timeNs - this.rampNs);
    // Within π/4 of zero a sine needs no range reduction, and gives the cosine to full precision by a square root.
    const angleRad = timeNs * this.radPerNs;
    const sin = Math.sin(angleRad - Math.PI / 4);
    const cos = Math.sqrt(1 - sin * sin);
    return this.integralNs(angleRad, (cos + sin) * Math.SQRT1_2, (cos - sin) * Math.SQRT1_2);
  }

  temperatureC(timeNs: number): number {
    return timeNs >= this.rampNs ? this.toC : this.fromC + this.rangeK * Math.sin(timeNs * this.radPerNs);
  }

  rateKPerS(timeNs: number): number {
    return timeNs >= this.rampNs ? 0 : this.rangeK * this.radPerNs * 1e9 * Math.cos(timeNs * this.radPerNs);
  }

  /** From zero, ∫sin = 1 - cos, ∫sin² = (θ - sin cos) / 2 and ∫sin³ = (1 - cos)² (2 + cos) / 3. */
  private integralNs(angleRad: number, sin: number, cos: number): number {
    const versine = 1 - cos;
    const odd = versine * (this.p1 + this.p3 * versine * (2 + cos) * (1 / 3));
    return this.p0 * angleRad + this.p2 * 0.5 * (angleRad - sin * cos) + odd;
  }
}

export class TemperatureCycle implements Oscillator {
  readonly periodNs: number;
  private readonly halfNs: number;
  private readonly curve: CrystalCurve;
  private readonly rising: HalfCycle;
  private readonly falling: HalfCycle;
  private readonly risingPhaseNs: number;
  private readonly cyclePhaseNs: number;
  private positionNs = 0;
  private startPhaseNs = 0;

  constructor(spec: TemperatureCycleSpec, positionNs: number) {
    this.periodNs = cyclePeriodNs(spec);
    this.halfNs = this.periodNs / 2;
    this.curve = spec.curve;
    this.rising = new HalfCycle(spec.minC, spec.maxC, spec.rampNs, spec.curve);
    this.falling = new HalfCycle(spec.maxC, spec.minC, spec.rampNs, spec.curve);
    this.risingPhaseNs = this.rising.phaseNs(this.halfNs);
    this.cyclePhaseNs = this.risingPhaseNs + this.falling.phaseNs(this.halfNs);
    this.placeAt(positionNs);
  }

  /** Sets the position at time zero, for the cost of one read, so that Monte Carlo runs can reuse a crystal. */
  placeAt(positionNs: number): void {
    this.positionNs = positionNs - Math.floor(positionNs / this.periodNs) * this.periodNs;
    this.startPhaseNs = 0;
    this.startPhaseNs = this.phaseNs(0);
  }

  phaseNs(timeNs: number): number {
    const cycles = this.cyclesAt(timeNs);
    const withinNs = this.withinNs(timeNs, cycles);
    const falls = withinNs >= this.halfNs;
    const halfPhaseNs = (falls ? this.falling : this.rising).phaseNs(falls ? withinNs - this.halfNs : withinNs);
    const partNs = falls ? this.risingPhaseNs + halfPhaseNs : halfPhaseNs;
    return cycles * this.cyclePhaseNs + (partNs - this.startPhaseNs);
  }

  frequencyPpm(timeNs: number): number {
    return curvePpm(this.curve, this.temperatureC(timeNs));
  }

  driftPpmPerS(timeNs: number): number {
    const withinNs = this.withinNs(timeNs, this.cyclesAt(timeNs));
    const rateKPerS =
      withinNs < this.halfNs ? this.rising.rateKPerS(withinNs) : this.falling.rateKPerS(withinNs - this.halfNs);
    return curvePpmPerK(this.curve, this.temperatureC(timeNs)) * rateKPerS;
  }

  temperatureC(timeNs: number): number {
    const withinNs = this.withinNs(timeNs, this.cyclesAt(timeNs));
    return withinNs < this.halfNs
      ? this.rising.temperatureC(withinNs)
      : this.falling.temperatureC(withinNs - this.halfNs);
  }

  private cyclesAt(timeNs: number): number {
    return Math.floor((timeNs + this.positionNs) / this.periodNs);
  }

  /** Whole cycles come off first, which is exact. Rounding in `cyclesAt` could leave a time just before the ramp. */
  private withinNs(timeNs: number, cycles: number): number {
    return Math.max(0, timeNs - cycles * this.periodNs + this.positionNs);
  }
}
