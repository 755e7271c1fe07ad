import type { TauPoint } from './series.ts';

/** A first-order filter that the samples pass through before they are judged. */
export interface MaskFilter {
  readonly type: 'lowPass' | 'highPass';
  readonly hz: number;
}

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
  readonly filter?: MaskFilter;
  readonly ns: number;
  /** The least length of record. A mean is taken over every stretch of this length. */
  readonly overS?: number;
}

export interface CurveLimit {
  readonly measure: 'mtie' | 'tdev';
  readonly filter?: MaskFilter;
  /** In order of τ. */
  readonly ranges: readonly MaskRange[];
}

export type MaskLimit = LevelLimit | CurveLimit;

export interface Mask {
  readonly name: string;
  /** Where its numbers come from. */
  readonly source?: string;
  readonly limits: readonly MaskLimit[];
}

/** `unknown` means that nothing went over, but the record cannot show that nothing would. */
export type MaskResult = 'met' | 'missed' | 'unknown';

export interface LimitVerdict {
  readonly limit: MaskLimit;
  readonly result: MaskResult;
  /** Where the margin is least in proportion to the limit. A negative margin is a miss. Absent with nothing to judge. */
  readonly worst?: { valueNs: number; limitNs: number; marginNs: number; tauS?: number };
  /** What was held against a curve limit. It is filtered and includes any steps, unlike the series' own curve. */
  readonly curve?: readonly TauPoint[];
  /** Why the result is unknown. */
  readonly reason?: string;
}

export interface MaskVerdict {
  readonly mask: string;
  readonly result: MaskResult;
  readonly limits: readonly LimitVerdict[];
  /** Why it is not met, where no single limit is the cause. */
  readonly reason?: string;
}

/** NaN outside the ranges. Where two meet, the lower limit holds. */
export function limitAtNs({ ranges }: CurveLimit, tauS: number): number {
  const covering = ranges.filter(({ fromS, toS }) => tauS >= fromS && tauS <= toS);
  const limitsNs = covering.map(({ ns, plusNs, exponent }) => ns + plusNs * tauS ** exponent);
  return limitsNs.length > 0 ? Math.min(...limitsNs) : Number.NaN;
}
