// A time series of offsets, time errors or delays, and the statistics that are computed from one.
import type { Spacing } from './spacing.ts';

/**
 * What a series holds. Only `te`, `filtered` and `clock` are errors against true time. `offset` is what a device
 * believes of itself, `capture-offset` is against the capturing clock, and `phase` is against whatever the instrument used.
 */
export type Quantity = 'te' | 'filtered' | 'clock' | 'jump' | 'offset' | 'capture-offset' | 'phase' | 'delay';

/** Something that was found in a series, and kept out of its statistics. */
export interface SeriesEvent {
  readonly type: 'before-lock' | 'unlocked' | 'holdover' | 'step' | 'upset' | 'gap';
  readonly fromS: number;
  readonly toS: number;
  /** The level after a step less the level before it. An upset comes back to its level, and has none. */
  readonly stepNs?: number;
}

/** Samples as they were read. */
export interface Series {
  readonly name: string;
  readonly quantity: Quantity;
  /** In order. They count from the start of the file or the run. */
  readonly timesNs: Float64Array;
  /** All are finite. */
  readonly valuesNs: Float64Array;
  /** Samples that the source itself marks as not locked. */
  readonly unlocked?: readonly (Stretch & { readonly type: 'unlocked' | 'holdover' })[];
  /** It is the integral of readings of frequency, with this spacing and range, and so an estimate across their gaps. */
  readonly bridged?: { readonly spacing: Spacing; readonly rangePpm: number };
  /** It is the integral of readings whose pace changes. By their stamps, a value would differ by up to this much. */
  readonly paceDoubtNs?: number;
  /** Each value may be wrong by this much, as it comes from coarse timestamps. */
  readonly resolutionNs?: number;
  /** When its samples should have begun. Absent where a late start is only a start-up. */
  readonly startNs?: number;
  /** When its file ends, which may be after the last sample. Infinity if the source was lost for good. */
  readonly endNs?: number;
  /** When its source first locked, if the log shows that, and when that source has its last reading. */
  readonly lock?: { readonly atS: number; readonly lastS: number };
  /** What its values or its times rest on that the file does not give, and the flag that would confirm it. */
  readonly assumed?: Partial<Record<'values' | 'times', { readonly why: string; readonly remedy: string }>>;
  /** Its source changes its interval as it goes, so a gap must stand out from the spacings beside it. */
  readonly polled?: boolean;
  /** The interval that its source states with each sample, if it does. */
  readonly pollsNs?: Float64Array;
  /** Each value, with the correction that its source had yet to apply. A verdict holds these to the mask too. */
  readonly uncorrectedNs?: Float64Array;
  /** What its times count from, if that is later than the start of its file. */
  readonly origin?: string;
  /** Its start-up is known to be over where its span begins, so none is looked for. */
  readonly settled?: boolean;
  /** The values are summaries of many samples, such as the largest in each second, and have no stability curves. */
  readonly summarized?: boolean;
}

/** The samples from `start` up to, but not including, `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** The part of a series to look at, by its times. */
export interface Span {
  readonly fromS?: number;
  readonly toS?: number;
}

export interface TauPoint {
  readonly tauS: number;
  readonly ns: number;
}

/** The statistics of the samples in the chosen span that no event covers. A figure is null when there are too few. */
export interface SeriesStatistics {
  readonly samples: number;
  readonly fromS: number | null;
  readonly toS: number | null;
  readonly intervalS: number | null;
  /** For TE, this is cTE. */
  readonly meanNs: number | null;
  /** This and `peakToPeakNs` are about the mean between steps and upsets. For TE, they are dTE. */
  readonly sdNs: number | null;
  readonly peakToPeakNs: number | null;
  readonly minNs: number | null;
  readonly maxNs: number | null;
  readonly maxAbsNs: number | null;
  readonly mtie: readonly TauPoint[];
  readonly tdev: readonly TauPoint[];
  readonly adev: readonly { readonly tauS: number; readonly value: number }[];
  /** In order of time. Of very many gaps, only the longest. */
  readonly events: readonly SeriesEvent[];
  readonly gaps: number;
  readonly missingSamples: number;
  /** Whole sentences. */
  readonly notes: readonly string[];
}
