// The types of a mask, which is a set of limits on a series' level, MTIE or TDEV, and of its verdict.
import type { Filter } from '../../stats/filter.ts';
import type { TauPoint } from '../../stats/series.ts';
import type { Result } from '../judge.ts';
import type { Doubt, Span } from '../ledger.ts';

/** From `fromS` to `toS`, the limit at an interval of τ seconds is `ns` + `plusNs` × τ^`exponent`. An open end is 0 or Infinity. */
export interface MaskRange {
  readonly fromS: number;
  readonly toS: number;
  readonly ns: number;
  readonly plusNs: number;
  readonly exponent: number;
}

export interface LevelLimit {
  readonly measure: 'maxAbs' | 'mean' | 'peakToPeak';
  readonly filter?: Filter;
  readonly ns: number;
  /** The least length of record. A mean is taken over every stretch of this length. */
  readonly overS?: number;
}

export interface CurveLimit {
  readonly measure: 'mtie' | 'tdev';
  readonly filter?: Filter;
  /** In order of τ. */
  readonly ranges: readonly MaskRange[];
}

export type MaskLimit = LevelLimit | CurveLimit;

/** On a figure of a device, such as its bandwidth, in the base unit of that figure. */
export interface FigureLimit {
  readonly figure: string;
  readonly min?: number;
  readonly max?: number;
}

export interface Mask {
  readonly name: string;
  /** Where its numbers come from. */
  readonly source?: string;
  readonly limits: readonly MaskLimit[];
  readonly figures?: readonly FigureLimit[];
}

export interface LimitVerdict {
  readonly limit: MaskLimit;
  readonly result: Result;
  /** Where the margin is least in proportion to the limit. A negative margin is a miss. Absent with nothing to judge. */
  readonly worst?: { valueNs: number; limitNs: number; marginNs: number; tauS?: number };
  /** What was held against a curve limit. It is filtered and includes any steps, unlike the series' own curve. */
  readonly curve?: readonly TauPoint[];
  /** Why the result is unknown. */
  readonly reason?: string;
}

export interface MaskVerdict {
  readonly mask: string;
  readonly result: Result;
  readonly limits: readonly LimitVerdict[];
  /** The first doubt, or what broke the claim other than a value. */
  readonly reason?: string;
  readonly covers: string;
  readonly span: Span;
  readonly doubts: readonly Doubt[];
}

/** The limit at an observation interval, or NaN outside the ranges. Where two ranges meet, the lower limit holds. */
export function limitAtNs({ ranges }: CurveLimit, tauS: number): number {
  const covering = ranges.filter(({ fromS, toS }) => tauS >= fromS && tauS <= toS);
  const limitsNs = covering.map(({ ns, plusNs, exponent }) => ns + plusNs * tauS ** exponent);
  return limitsNs.length > 0 ? Math.min(...limitsNs) : Number.NaN;
}
