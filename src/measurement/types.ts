import type { MaskVerdict } from '../analysis/mask.ts';
import type { Series, SeriesStatistics } from '../analysis/series.ts';

/** A summary of something that is not a series of times, such as a rate ratio or a count of lost messages. */
export interface Figure {
  readonly name: string;
  readonly unit: 'ns' | 's' | 'ppm' | 'messages';
  readonly count: number;
  /** A plain count has none of these. */
  readonly mean?: number;
  readonly sd?: number;
  readonly min?: number;
  readonly max?: number;
}

/** What a file or a run folder holds. */
export interface Measurement<Each extends Series = Series> {
  readonly path: string;
  /** What was read, such as "a ptp4l log: 600 rows over 599 s". */
  readonly description: string;
  readonly series: readonly Each[];
  readonly figures: readonly Figure[];
  /** Whole sentences. */
  readonly notes: readonly string[];
  /** Why no mask can be met, whatever the series hold. */
  readonly unsound?: string;
}

export interface AnalyzedSeries extends Series {
  readonly statistics: SeriesStatistics;
  /** One for each mask. A series of delays has none. */
  readonly verdicts: readonly MaskVerdict[];
}

export type Analysis = Measurement<AnalyzedSeries>;
