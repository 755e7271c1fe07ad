// The types that describe oscillators, random distributions and loop gains.

/** A random quantity. Values are in the unit that the field's name gives. */
export type Distribution =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'uniform'; readonly min: number; readonly max: number }
  /** Values beyond `min` or `max` are moved to that bound, not drawn again (McCall 2023, section 3). */
  | { readonly kind: 'normal'; readonly mean: number; readonly sd: number; readonly min: number; readonly max: number }
  | { readonly kind: 'choice'; readonly values: readonly number[] };

/** Frequency offset in ppm as a polynomial of temperature in °C, highest power first. */
export type CrystalCurve = readonly [a: number, b: number, c: number, d: number];

/** One term of an oscillator's frequency offset. Its distributions are drawn once for each node and seed. */
export type OscillatorSpec =
  | { readonly type: 'constant'; readonly offsetPpm: Distribution }
  | {
      readonly type: 'temperature-cycle';
      readonly minC: number;
      readonly maxC: number;
      readonly rampNs: number;
      readonly holdNs: number;
      readonly curve: CrystalCurve;
      /** The position in the cycle at model time zero. Uniform over the cycle when absent. */
      readonly positionNs?: number;
    }
  | { readonly type: 'sinusoid'; readonly amplitudePpm: Distribution; readonly maxDriftPpmPerS: number }
  /** Temperature changes at a steady rate for a while, and then stays. */
  | {
      readonly type: 'heating';
      readonly atNs: number;
      readonly forNs: number;
      readonly rateKPerS: Distribution;
      readonly ppmPerK: number;
    }
  /** Frequency noise, given by its Allan deviation at 1 s. */
  | { readonly type: 'white-noise' | 'flicker-noise' | 'random-walk-noise'; readonly allanDeviation: number }
  /** Measured points, joined by straight lines. Values are ppm, or °C when there is a `curve`. */
  | {
      readonly type: 'trace';
      readonly timesNs: readonly number[];
      readonly values: readonly number[];
      readonly curve?: CrystalCurve;
      /** Starts again after the last point. Otherwise the end values hold. */
      readonly repeat: boolean;
    };

/** A clock's departure from true time, as a pure function of model time. */
export interface Oscillator {
  /** The integral of the frequency offset from model time zero. */
  phaseNs(timeNs: number): number;
  frequencyPpm(timeNs: number): number;
  driftPpmPerS(timeNs: number): number;
  /** Undefined when the model has no temperature. */
  temperatureC(timeNs: number): number | undefined;
}

/** The gains of the second-order loop of Garner 2020, in 1/s and 1/s². */
export interface LoopGains {
  readonly kpKo: number;
  readonly kiKo: number;
}
