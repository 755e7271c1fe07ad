// The settings of servos, rate estimators and link delay filters.
/** What a scenario passes on to a user's method. */
export type MethodOptions = Readonly<Record<string, string | number | boolean>>;

/** How a node finds its rate ratio to the grandmaster. */
export type RateRatioConfig = {
  /** The name of a user's estimator, to take the place of the method's own. */
  readonly estimator?: string;
  readonly options?: MethodOptions;
} & RateMethod;

type RateMethod =
  /** Accumulates NRR measured from Syncs, or from Pdelay if the neighbour sends no Drift_Tracking TLV (McCall 2023). */
  | { readonly method: 'sync-nrr' }
  /** Accumulates NRR measured from Pdelay (Garner 2020, cases 1 to 3). */
  | { readonly method: 'pdelay-nrr' }
  | ({ readonly method: 'successive-syncs' } & RateWindowConfig)
  /** Not syntonized: the ratio is taken as 1. */
  | { readonly method: 'none' };

/** A rate from two observations some way apart, then filtered. */
export interface RateWindowConfig {
  /** This observation is compared with the `window`th before it, or an earlier one to span `minSpanNs`. */
  readonly window: number;
  readonly minSpanNs: number;
  /** Gives a result once a window, rather than with each observation. */
  readonly jumping: boolean;
  /** Results beyond this are dropped. May be Infinity. */
  readonly maxOffsetPpm: number;
  /** The median of this many results is taken, and then the mean of `average` medians. 1 turns either off. */
  readonly median: number;
  readonly average: number;
}

export interface PdelayRateConfig {
  readonly window: number;
  readonly median: number;
  /** `response` uses t3 and t4, as 802.1AS does. `request` uses t1 and t2 (Scheiterer et al. 2008, equation 5). */
  readonly timestamps: 'response' | 'request';
}

export interface LinkDelayFilterConfig {
  /** A key of `LINK_DELAY_FILTERS`, or the name of a user's filter. */
  readonly type: string;
  readonly window: number;
  readonly percentile?: number;
  readonly options?: MethodOptions;
}

/** Of the last `window` messages, the one at this percentile of delay is believed. 0 is the least delayed. */
export interface PacketSelectionConfig {
  readonly window: number;
  readonly percentile: number;
}

export interface PiGains {
  readonly kpKo: number;
  readonly kiKo: number;
}

/** The 3 dB bandwidth and the gain peaking that a loop is to have, at whatever interval Syncs come. */
export interface LoopResponse {
  readonly bandwidthHz: number;
  readonly peakingDb: number;
}

export interface ServoConfig {
  /** A key of `SERVOS`, or the name of a user's servo. */
  readonly type: string;
  /** When absent, 4.23 and 9.62, scaled down for Sync intervals over 125 ms. */
  readonly gains?: PiGains | LoopResponse;
  readonly tickNs: number;
  readonly window?: number;
  readonly noiseNs?: number;
  readonly driftPpmPerS?: number;
  readonly options?: MethodOptions;
  /** A larger offset is stepped, not slewed. */
  readonly stepThresholdNs: number;
  /** The largest adjustment either way. When absent, 2000. */
  readonly maxFrequencyPpm?: number;
}

/** The settings that choose a node's servo, rate estimators and link delay filter. */
export interface MethodSettings {
  readonly rateRatio: RateRatioConfig;
  readonly pdelayRate: PdelayRateConfig;
  /** False forces every drift term to zero. */
  readonly driftTracking: boolean;
  readonly linkDelayFilter: LinkDelayFilterConfig;
  readonly packetSelection?: PacketSelectionConfig;
  readonly servo: ServoConfig;
}

/** When the application lets a decoupled ClockTarget couple again. The first coupling is always allowed. */
export interface CouplingConfig {
  /** The largest jump of ClockTarget time that it accepts: Infinity for any, negative for never. */
  readonly maxJumpNs: number;
}
