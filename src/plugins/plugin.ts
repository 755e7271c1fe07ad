import type { LinkDelayFilter } from '../ptp/methods/filter/filter.ts';
import type { MethodOptions } from '../ptp/methods/method-config.ts';
import type { RateEstimator } from '../ptp/methods/rate/estimator.ts';
import type { Servo } from '../ptp/methods/servo/servo.ts';

/** What a user's module exports: factories by name. Each is given the `options` that the scenario sets beside the name. */
export interface Plugin {
  /** For `servo.type`. Its rates are cut to ±`maxRateOffset`, which is `servo.maxFrequency` as a ratio. */
  readonly servos?: Readonly<Record<string, (options: MethodOptions, maxRateOffset: number) => Servo>>;
  /** For `rateRatio.estimator`. `intervalNs` is the usual time between two observations. */
  readonly rateEstimators?: Readonly<Record<string, (options: MethodOptions, intervalNs: number) => RateEstimator>>;
  /** For `linkDelayFilter.type`. `window` is `linkDelayFilter.window`. */
  readonly linkDelayFilters?: Readonly<Record<string, (options: MethodOptions, window: number) => LinkDelayFilter>>;
}

export type MethodKind = keyof Plugin;
