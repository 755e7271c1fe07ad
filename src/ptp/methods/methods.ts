// The built-in servos, rate estimators and link delay filters, by the names that scenarios use.

import { changed } from '../messages.ts';
import { type LinkDelayFilter, RunningMean, SlidingMean, SlidingPercentile } from './filter/filter.ts';
import type { LinkDelayFilterConfig, MethodSettings, ServoConfig } from './method-config.ts';
import { DriftTrackingEstimator } from './rate/drift-tracking.ts';
import type { RateEstimator } from './rate/estimator.ts';
import { WindowEstimator } from './rate/window.ts';
import { FeedForwardServo } from './servo/feed-forward.ts';
import { KalmanServo } from './servo/kalman.ts';
import { LinearRegressionServo } from './servo/linreg.ts';
import { PiServo } from './servo/pi.ts';
import { maxRateOf, type Servo } from './servo/servo.ts';
import { TickServo } from './servo/ticks.ts';

/** What an estimator is fed with: a neighbour's clock in Syncs or in Pdelay, or the grandmaster's time in Syncs. */
export type RateSource = 'sync-nrr' | 'pdelay-nrr' | 'successive-syncs';

/** Makes the parts of a node that can be exchanged. The protocol code builds none of them itself. */
export interface Methods {
  servo(config: ServoConfig): Servo;
  /** `intervalNs` is the usual time between two observations. */
  rateEstimator(source: RateSource, settings: MethodSettings, intervalNs: number): RateEstimator;
  linkDelayFilter(config: LinkDelayFilterConfig): LinkDelayFilter;
}

const PLAIN_WINDOW = { window: 7, minSpanNs: 0, jumping: false, maxOffsetPpm: Infinity, median: 1, average: 1 };

type Factories<Config, Method> = Readonly<Record<string, (config: Config) => Method>>;

const piOf = (config: ServoConfig) => new PiServo(config.gains, maxRateOf(config));

/** The values of `servo.type`. */
export const SERVOS: Factories<ServoConfig, Servo> = {
  pi: piOf,
  ticks: (config) => new TickServo(piOf(config), maxRateOf(config)),
  'feed-forward': (config) => new FeedForwardServo(piOf(config), maxRateOf(config)),
  linreg: (config) => new LinearRegressionServo(config.window ?? 8, maxRateOf(config)),
  kalman: (config) => new KalmanServo(config.noiseNs ?? 50, (config.driftPpmPerS ?? 1) * 1000, maxRateOf(config)),
};

/** The values of `linkDelayFilter.type`. */
export const LINK_DELAY_FILTERS: Factories<LinkDelayFilterConfig, LinkDelayFilter> = {
  running: ({ window }) => new RunningMean(window),
  sliding: ({ window }) => new SlidingMean(window),
  minimum: ({ window }) => new SlidingPercentile(window, 0),
  percentile: ({ window, percentile = 50 }) => new SlidingPercentile(window, percentile),
};

function make<Config extends { readonly type: string }, Method>(factories: Factories<Config, Method>, config: Config) {
  const factory = Object.hasOwn(factories, config.type) ? factories[config.type] : undefined;
  if (!factory) throw new Error(`${config.type} is not built in, and the host gave no methods of its own`);
  return factory(config);
}

export const BUILT_IN_METHODS: Methods = {
  servo: (config) => make(SERVOS, config),

  rateEstimator(source, { rateRatio, pdelayRate, driftTracking }, intervalNs) {
    const shortestSpanNs = intervalNs / 4;
    if (source === 'sync-nrr') return new DriftTrackingEstimator(driftTracking, shortestSpanNs);
    if (source === 'pdelay-nrr') return new WindowEstimator(changed(PLAIN_WINDOW, pdelayRate), shortestSpanNs);
    // A node that would accumulate the rate ratio still needs a window, for a sender whose messages carry none.
    return new WindowEstimator(rateRatio.method === source ? rateRatio : PLAIN_WINDOW, shortestSpanNs);
  },

  linkDelayFilter: (config) => make(LINK_DELAY_FILTERS, config),
};
