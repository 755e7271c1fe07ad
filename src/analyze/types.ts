// What the readers of logs, tables and captures return, and what `analyze` makes of it.
import type { Series, SeriesStatistics } from '../stats/series.ts';
import type { Ledger, Span } from '../verdict/ledger.ts';
import type { MaskVerdict } from '../verdict/masks/mask.ts';
import type { Ruling } from '../verdict/wording.ts';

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

/** A known sign of trouble in a log or a table. */
export interface Finding {
  readonly type: string;
  readonly count: number;
  /**
   * The times of the first thousand occurrences, on the series' time axis. They are negative before the first sample.
   */
  readonly timesS: readonly number[];
  /** A few words, such as "port went FAULTY". */
  readonly label: string;
  /** What happened, and its usual cause, in whole sentences. */
  readonly text: string;
}

/** What a file or a run folder holds. */
export interface Measurement<Each extends Series = Series> {
  readonly path: string;
  /** What was read, such as "a ptp4l log: 600 rows over 599 s". */
  readonly description: string;
  readonly series: readonly Each[];
  readonly figures: readonly Figure[];
  readonly findings?: readonly Finding[];
  /** Whole sentences. */
  readonly notes: readonly string[];
  /** What the reader knows beside the samples. A subject is the name of a series, and a segment with none concerns all. */
  readonly ledger?: Ledger<string>;
  /** What every series is analyzed and judged over, in place of the file's extent and the flags. */
  readonly span?: Span;
  /** These count like the verdicts on the series, if any limit or mask is given. */
  readonly ownRulings?: readonly Ruling[];
}

export interface AnalyzedSeries extends Series {
  readonly statistics: SeriesStatistics;
  /** One for each mask. A series of delays has none. */
  readonly verdicts: readonly MaskVerdict[];
}

export type Analysis = Measurement<AnalyzedSeries>;
