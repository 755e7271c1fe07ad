import type { ProfileName } from '../wire/types.ts';

/** How a node finds its rate ratio to the grandmaster. */
export type RateRatioConfig =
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

/** `running` weighs a new value by 1/n, with n capped at `window`. `sliding` is the mean of the last `window`. */
export interface LinkDelayFilterConfig {
  readonly type: 'running' | 'sliding';
  readonly window: number;
}

export interface ServoConfig {
  /** `pi` sets any rate. `ticks` adds or skips one whole tick every N (Coelho et al.). */
  readonly type: 'pi' | 'ticks';
  /** When absent, 4.23 and 9.62, scaled down for Sync intervals over 125 ms. */
  readonly gains?: { readonly kpKo: number; readonly kiKo: number };
  readonly tickNs: number;
  /** A larger offset is stepped, not slewed. */
  readonly stepThresholdNs: number;
}

/** `none` sends no delay messages, and takes the link delay from the configuration. */
export type DelayMechanism = 'p2p' | 'e2e' | 'none';

export type PortRole = 'transmitter' | 'receiver' | 'passive';

/** What a PTP instance is told about itself. A real device could be told all of it. */
export interface ProtocolSettings {
  readonly profile: ProfileName;
  readonly domainNumber: number;
  readonly delayMechanism: DelayMechanism;
  /** `bridge` is the relay of 802.1AS. A `boundary` clock sends its own Syncs, from its steered clock. */
  readonly relay: 'bridge' | 'transparent' | 'boundary';
  /** Whether a relay holds a Sync until its Follow_Up has been processed, or forwards it without (Garner 2006). */
  readonly forwarding: 'hold' | 'forward';
  /**
   * The clock that times a Sync's stay: the `local` one, scaled by the rate ratio; one whose frequency is `adjusted`
   * to the rate ratio; or the `synchronized` one that the servo steers.
   */
  readonly residenceClock: 'local' | 'adjusted' | 'synchronized';
  readonly twoStep: boolean;
  /** Where a Pdelay responder puts its turnaround time. `correction` needs the default profile. */
  readonly turnaroundIn: 'timestamps' | 'correction';
  readonly rateRatio: RateRatioConfig;
  /** `add` sums offsets, as 802.1AS does. `multiply` takes the product of ratios. */
  readonly rateAccumulation: 'add' | 'multiply';
  /** False forces every drift term to zero. */
  readonly driftTracking: boolean;
  /** Which of the forms in section 8.1 of McCall 2023 carries drift from one time base to the next. */
  readonly driftForms: 'simplified' | 'exact';
  readonly sendDriftTrackingTlv: boolean;
  readonly pdelayRate: PdelayRateConfig;
  readonly linkDelayFilter: LinkDelayFilterConfig;
  readonly allowedLostResponses: number;
  readonly servo: ServoConfig;
  /** This many missed Syncs put a node out of sync. */
  readonly syncReceiptTimeout: number;
  /** The offset beyond which a Sync counts against the sync state. */
  readonly syncThresholdNs: number;
  readonly announceIntervalNs: number;
  readonly announceReceiptTimeout: number;
  /** 255 means that the node can never be grandmaster. */
  readonly priority1: number;
  readonly priority2: number;
  readonly clockClass: number;
  /** The first sequenceId of each message type. */
  readonly firstSequenceId: number;
}

/** When the application lets a decoupled ClockTarget couple again. The first coupling is always allowed. */
export interface CouplingConfig {
  /** The largest jump of ClockTarget time that it accepts: Infinity for any, negative for never. */
  readonly maxJumpNs: number;
}
