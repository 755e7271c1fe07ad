import { AMBIENT_C } from '../../physics/oscillators/crystal.ts';
import { Heating } from '../../physics/oscillators/heating.ts';
import type { Oscillator } from '../../physics/specs.ts';
import { type Instant, instant, NS_PER_S } from '../../ptp/instant.ts';
import type { FaultSpan } from '../../scenario/fault-ends.ts';

/** Clocks read about this at model time zero, so that a step back does not take them below zero. */
export const ORIGIN_S = 100_000;

interface Step {
  readonly atNs: number;
  readonly endNs: number;
  readonly phase: Instant;
  readonly ppm: number;
}

/** An oscillator with its faults: what a clock on it truly reads at any model time. */
export class TrueClock {
  /** The reading that `seek` found. A timestamp reads these, which saves making an object. */
  s = 0;
  ns = 0;
  private readonly steps: Step[] = [];
  private readonly heatings: Heating[] = [];
  /** The times at which a fault begins or ends, in order. */
  private readonly breaksNs: number[] = [];
  /** A message and its follow-up arrive together, so one reading is often asked for twice. */
  private lastTimeNs = Number.NaN;
  private lastOffsetNs = Number.NaN;

  constructor(private readonly oscillator: Oscillator) {}

  /** Takes all of the node's faults, in place of those that it knew. */
  setFaults(faults: readonly FaultSpan[]): this {
    this.steps.length = this.heatings.length = this.breaksNs.length = 0;
    this.lastTimeNs = Number.NaN;
    for (const fault of faults) {
      const { type, atNs, endNs } = fault;
      if (type === 'phase-step') this.steps.push({ atNs, endNs, phase: instant(0, fault.stepNs), ppm: 0 });
      else if (type === 'frequency-step') this.steps.push({ atNs, endNs, phase: instant(0, 0), ppm: fault.stepPpm });
      else if (type === 'heat') this.heatings.push(new Heating(atNs, endNs - atNs, fault.rateKPerS, fault.ppmPerK));
      else continue;
      this.breaksNs.push(atNs, endNs);
    }
    this.breaksNs.sort((a, b) => (a < b ? -1 : Number(a > b)));
    return this;
  }

  /** `offsetNs` is the phase at which the node's counter started. */
  read(timeNs: number, offsetNs: number): Instant {
    this.seek(timeNs, offsetNs);
    return { s: this.s, ns: this.ns };
  }

  seek(timeNs: number, offsetNs: number): void {
    if (timeNs === this.lastTimeNs && offsetNs === this.lastOffsetNs) return;
    this.lastTimeNs = timeNs;
    this.lastOffsetNs = offsetNs;
    const s = Math.floor(timeNs / NS_PER_S);
    this.s = s + ORIGIN_S;
    this.ns = timeNs - s * NS_PER_S + offsetNs + this.oscillator.phaseNs(timeNs);
    if (this.breaksNs.length > 0) this.addFaults(timeNs);
    const reading = instant(this.s, this.ns);
    this.s = reading.s;
    this.ns = reading.ns;
  }

  private addFaults(timeNs: number): void {
    for (const heating of this.heatings) this.ns += heating.phaseNs(timeNs);
    for (const { atNs, endNs, phase, ppm } of this.steps) {
      if (timeNs < atNs) continue;
      this.ns += (Math.min(timeNs, endNs) - atNs) * ppm * 1e-6;
      this.s += phase.s;
      this.ns += phase.ns;
    }
  }

  /** The first time after this one at which the phase, the frequency or its drift jumps, or Infinity. */
  breakAfter(timeNs: number): number {
    for (const breakNs of this.breaksNs) if (breakNs > timeNs) return breakNs;
    return Infinity;
  }

  /** The sum of the phase steps so far. */
  steppedNs(timeNs: number): number {
    let sumNs = 0;
    for (const { atNs, phase } of this.steps) if (atNs <= timeNs) sumNs += phase.s * NS_PER_S + phase.ns;
    return sumNs;
  }

  frequencyPpm(timeNs: number): number {
    let ppm = this.oscillator.frequencyPpm(timeNs);
    for (const heating of this.heatings) ppm += heating.frequencyPpm(timeNs);
    for (const step of this.steps) if (step.atNs <= timeNs && timeNs < step.endNs) ppm += step.ppm;
    return ppm;
  }

  driftPpmPerS(timeNs: number): number {
    return this.heatings.reduce(
      (sum, heating) => sum + heating.driftPpmPerS(timeNs),
      this.oscillator.driftPpmPerS(timeNs),
    );
  }

  temperatureC(timeNs: number): number | undefined {
    const ownC = this.oscillator.temperatureC(timeNs);
    if (this.heatings.length === 0) return ownC;
    return this.heatings.reduce((sum, heating) => sum + heating.temperatureC(timeNs) - AMBIENT_C, ownC ?? AMBIENT_C);
  }
}
