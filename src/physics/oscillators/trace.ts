// There is at least one point, and times do not decrease. Two points at the same time make a step.
import type { CrystalCurve, Oscillator, OscillatorSpec } from '../specs.ts';
import { curvePpm, curvePpmPerK } from './crystal.ts';

export type TraceSpec = Extract<OscillatorSpec, { type: 'trace' }>;

const IDENTITY: CrystalCurve = [0, 0, 1, 0];

/** The phase gained while the value moves in a straight line. Simpson's rule is exact for a cubic. */
function segmentPhaseNs(curve: CrystalCurve, from: number, to: number, spanNs: number): number {
  return ((curvePpm(curve, from) + 4 * curvePpm(curve, (from + to) / 2) + curvePpm(curve, to)) * spanNs) / 6e6;
}

/** A long trace is often on every node, so its integral is worked out and kept only once. */
const integrals = new WeakMap<TraceSpec, Float64Array>();

function phasesAtPointsNs(spec: TraceSpec): Float64Array {
  let phasesNs = integrals.get(spec);
  if (phasesNs) return phasesNs;
  const { timesNs, values, curve = IDENTITY } = spec;
  phasesNs = new Float64Array(timesNs.length);
  for (let i = 1, sumNs = 0; i < timesNs.length; i++) {
    const spanNs = (timesNs[i] as number) - (timesNs[i - 1] as number);
    sumNs += segmentPhaseNs(curve, values[i - 1] as number, values[i] as number, spanNs);
    phasesNs[i] = sumNs;
  }
  integrals.set(spec, phasesNs);
  return phasesNs;
}

export class Trace implements Oscillator {
  private readonly curve: CrystalCurve;
  private readonly phasesNs: Float64Array;
  private readonly firstNs: number;
  /** Zero when the trace does not repeat. */
  private readonly periodNs: number;
  private readonly startPhaseNs: number = 0;
  // What `locate` found: whole repeats, the point before, the time since it, and the line's slope and value.
  private cycles = 0;
  private point = 0;
  private sinceNs = 0;
  private slopePerNs = 0;
  private value = 0;

  constructor(private readonly spec: TraceSpec) {
    this.curve = spec.curve ?? IDENTITY;
    this.phasesNs = phasesAtPointsNs(spec);
    this.firstNs = spec.timesNs[0] as number;
    this.periodNs = spec.repeat ? (spec.timesNs.at(-1) as number) - this.firstNs : 0;
    this.startPhaseNs = this.phaseNs(0);
  }

  phaseNs(timeNs: number): number {
    this.locate(timeNs);
    const { phasesNs, point } = this;
    const partNs = segmentPhaseNs(this.curve, this.spec.values[point] as number, this.value, this.sinceNs);
    const repeatsNs = this.cycles * (phasesNs[phasesNs.length - 1] as number);
    return repeatsNs + (phasesNs[point] as number) + partNs - this.startPhaseNs;
  }

  frequencyPpm(timeNs: number): number {
    this.locate(timeNs);
    return curvePpm(this.curve, this.value);
  }

  driftPpmPerS(timeNs: number): number {
    this.locate(timeNs);
    return curvePpmPerK(this.curve, this.value) * this.slopePerNs * 1e9;
  }

  temperatureC(timeNs: number): number | undefined {
    this.locate(timeNs);
    return this.spec.curve ? this.value : undefined;
  }

  private locate(timeNs: number): void {
    const { timesNs, values } = this.spec;
    this.cycles = this.periodNs > 0 ? Math.floor((timeNs - this.firstNs) / this.periodNs) : 0;
    const withinNs = timeNs - this.cycles * this.periodNs;
    let low = 0;
    for (let high = timesNs.length; high - low > 1; ) {
      const middle = (low + high) >>> 1;
      if ((timesNs[middle] as number) <= withinNs) low = middle;
      else high = middle;
    }
    const fromNs = timesNs[low] as number;
    const from = values[low] as number;
    const held = withinNs < fromNs || low === timesNs.length - 1;
    this.point = low;
    this.sinceNs = withinNs - fromNs;
    this.slopePerNs = held ? 0 : ((values[low + 1] as number) - from) / ((timesNs[low + 1] as number) - fromNs);
    this.value = from + this.slopePerNs * this.sinceNs;
  }
}
