// Computes the values that a mask's limits apply to, such as a filtered peak or MTIE, with their uncertainty.
import { logLags } from '../../stats/curve.ts';
import { filterInPlace, MAX_CORNER_SHARE } from '../../stats/filter.ts';
import { bridgeDoubtNs } from '../../stats/integrate.ts';
import { type Grids, gridsOf, longestLag, pooledCurve, tauSOf } from '../../stats/pooled.ts';
import type { Series, Stretch, TauPoint } from '../../stats/series.ts';
import type { Division } from '../../stats/stretches.ts';
import type { Doubt } from '../ledger.ts';
import { type CurveLimit, type LevelLimit, limitAtNs, type MaskLimit } from './mask.ts';

/** A measured interval is never quite the nominal one, so a record within this share of a length counts as having it. */
const SLACK = 0.01;
/** A range of TDEV with no end must be covered up to this share of the record. Beyond it, the estimate says little. */
const OPEN_TDEV_SHARE = 1 / 12;

export const seconds = (s: number): string => `${Number(s.toPrecision(4))} s`;

export const NO_SAMPLES: Doubt = {
  why: 'there are no samples to judge',
  remedy: 'Choose a source and a span that have some',
};
const UNEVEN = { why: 'the samples are not evenly spaced', remedy: 'Set --from and --to to a span in which they are' };
const [LONGER, FASTER] = ['Record for longer, and with no gaps', 'Record every sample, at a higher rate'];

/** By how much a value may be wrong, and why. */
type Margin = Doubt & { readonly ns: number };

/** What the samples show of one limit. */
export interface LimitEvidence {
  /** The one that uses most of its limit comes first. */
  readonly points: readonly { tauS?: number; valueNs: number; limitNs: number; error: Margin }[];
  readonly curve?: readonly TauPoint[];
  /** What the limit needs, and the record lacks. */
  readonly lack?: Doubt;
  /** More data could also make the values smaller, so they do not prove a miss either. */
  readonly isProvisional?: boolean;
}

function errorOf(series: Series, judged: Stretch, limit: MaskLimit, tauS = Infinity): Margin {
  const by = (ns: number, cause: string, remedy: string) => ({
    ns,
    why: `${cause} could change it by ${Number(ns.toPrecision(4))} ns`,
    remedy,
  });
  if (series.resolutionNs) return by(series.resolutionNs, 'the resolution of the timestamps', 'Capture in nanoseconds');
  const gapsNs = bridgedDoubtNs(series, judged, limit, tauS);
  // A change of pace builds up slowly, so it moves a level, and leaves short intervals as they are.
  const isSlow = !('ranges' in limit) && limit.filter?.type !== 'highPass';
  const paceNs = isSlow ? (series.paceDoubtNs ?? 0) * (limit.measure === 'peakToPeak' ? 2 : 1) : 0;
  const cause = `the ${paceNs > gapsNs ? 'uneven pace of the' : 'missing'} readings of frequency`;
  return by(gapsNs + paceNs, cause, 'Record phase, or frequency at an even pace with none missing');
}

function bridgedDoubtNs(series: Series, judged: Stretch, { measure, filter }: MaskLimit, tauS: number): number {
  // TDEV leaves out the terms with a gap, unless a filter has filled it.
  if (measure === 'tdev') return filter ? bridgeDoubtNs(series, judged, 3 * tauS * 1e9) : 0;
  // A level counts from the first reading, wherever the span starts.
  const isLevel = (measure === 'maxAbs' || measure === 'mean') && filter?.type !== 'highPass';
  return bridgeDoubtNs(series, isLevel ? { ...judged, start: 0 } : judged, tauS * 1e9);
}

/** The largest magnitude of the mean of any `places` in a row, or of a whole piece that is shorter. */
function worstMeanNs(pieces: readonly Float64Array[], places: number): number {
  let worstNs = -Infinity;
  for (const piece of pieces) {
    for (let i = 0, sumNs = 0, count = 0; i < piece.length; i++) {
      const [inNs, outNs] = [piece[i] as number, i >= places ? (piece[i - places] as number) : Number.NaN];
      sumNs += (inNs || 0) - (outNs || 0);
      count += Number(Number.isNaN(outNs)) - Number(Number.isNaN(inNs));
      if (count > 0 && i >= Math.min(places, piece.length) - 1) worstNs = Math.max(worstNs, Math.abs(sumNs / count));
    }
  }
  return worstNs;
}

function extremeNs(pieces: readonly Float64Array[], measure: LevelLimit['measure']): number {
  let [lowNs, highNs] = [Infinity, -Infinity];
  for (const piece of pieces) {
    for (let i = 0; i < piece.length; i++) {
      if ((piece[i] as number) < lowNs) lowNs = piece[i] as number;
      if ((piece[i] as number) > highNs) highNs = piece[i] as number;
    }
  }
  return measure === 'peakToPeak' ? highNs - lowNs : Math.max(highNs, -lowNs);
}

function measureLevel(
  limit: LevelLimit,
  { pieces, intervalNs }: Pick<Grids, 'pieces' | 'intervalNs'>,
  lengthS: number,
  error: Margin,
): LimitEvidence {
  const { measure, ns: limitNs, overS } = limit;
  const places = overS === undefined ? Infinity : Math.max(1, Math.round((overS * 1e9) / intervalNs));
  const valueNs = measure === 'mean' ? worstMeanNs(pieces, places) : extremeNs(pieces, measure);
  if (!Number.isFinite(valueNs)) return { points: [], lack: NO_SAMPLES };
  const points = [{ valueNs, limitNs, error }];
  if (overS === undefined || lengthS >= (1 - SLACK) * overS) return { points };
  const lack = { why: `the record has ${seconds(lengthS)} of the ${seconds(overS)} needed`, remedy: LONGER };
  // More samples can bring a mean back within its limit, but never an extreme.
  return { points, lack, isProvisional: measure === 'mean' };
}

function measureCurve(limit: CurveLimit, grids: Grids, errorAt: (tauS: number) => Margin): LimitEvidence {
  const intervalS = grids.intervalNs / 1e9;
  const [fromS, toS] = [limit.ranges[0]?.fromS ?? 0, limit.ranges.at(-1)?.toS ?? 0];
  const ends = limit.ranges.flatMap((range) => [range.fromS, range.toS]);
  // An interval that misses the end of a range by a hair is judged as that end.
  const limitOf = (tauS: number) => limitAtNs(limit, ends.find((endS) => Math.abs(tauS / endS - 1) <= SLACK) ?? tauS);
  const endLags = ends.flatMap((endS) => [Math.floor(endS / intervalS), Math.ceil(endS / intervalS)]);
  const longest = longestLag(limit.measure, grids.longest);
  const lags = [...new Set([...logLags(longest, grids.longest > 1e6 ? 6 : 16), ...endLags])]
    .filter((lag) => lag >= 1 && lag <= longest && !Number.isNaN(limitOf(lag * intervalS)))
    .sort((a, b) => a - b);
  const curve = pooledCurve(limit.measure, grids, lags).map((point) => ({ tauS: tauSOf(point), ns: point.value }));
  const points = curve
    .map(({ tauS, ns }) => ({ tauS, valueNs: ns, limitNs: limitOf(tauS), error: errorAt(tauS) }))
    .sort((a, b) => b.valueNs / b.limitNs - a.valueNs / a.limitNs);
  const lacking = (why: string, remedy = LONGER) => ({ points, curve, lack: { why, remedy } });
  const reachedS = curve.at(-1)?.tauS;
  if (reachedS === undefined) return lacking('the record reaches none of its intervals');
  if (toS === Infinity && reachedS < OPEN_TDEV_SHARE * grids.longest * intervalS)
    return lacking(`gaps leave it no value beyond ${seconds(reachedS)}`);
  if (toS < Infinity && reachedS + intervalS <= toS && reachedS < (1 - SLACK) * toS)
    return lacking(`the record reaches only ${seconds(reachedS)} of its ${seconds(toS)}`);
  if (fromS > 0 && intervalS > (1 + SLACK) * fromS)
    return lacking(`it starts at ${seconds(fromS)}, and the samples are ${seconds(intervalS)} apart`, FASTER);
  return { points, curve };
}

/** Measures one limit after another. Those with the same filter share their grids. */
export function measurer(
  series: Series,
  judged: Stretch,
  { spacing, room }: Division,
): (limit: MaskLimit) => LimitEvidence {
  const { timesNs, valuesNs, assumed } = series;
  const samples = { pieces: [valuesNs.subarray(judged.start, judged.end)], intervalNs: 1 };
  const spanNs = (timesNs[judged.end - 1] ?? 0) - (timesNs[judged.start] ?? 0);
  const lengthS = Math.max(0, spanNs + (spacing?.intervalNs ?? 0)) / 1e9;
  const lacking = (why: string, remedy = FASTER) => ({ points: [], lack: { why, remedy } });
  let last: { key: string; grids: Grids } | undefined;
  const measure = (limit: MaskLimit): LimitEvidence => {
    const { filter } = limit;
    const errorAt = (tauS?: number) => errorOf(series, judged, limit, tauS);
    const isExtreme = limit.measure === 'maxAbs' || (limit.measure === 'peakToPeak' && !series.summarized);
    if (isExtreme && !filter && 'ns' in limit) return measureLevel(limit, samples, lengthS, errorAt());
    if (judged.end <= judged.start) return { points: [], lack: NO_SAMPLES };
    if (series.summarized) return lacking('the file holds summaries, and not the samples themselves');
    if (!spacing) return lacking('there are too few samples with times of their own', 'Set --interval');
    if (filter && (filter.hz * spacing.intervalNs) / 1e9 > MAX_CORNER_SHARE)
      return lacking(`its filter needs samples at most ${seconds(MAX_CORNER_SHARE / filter.hz)} apart`);
    const key = JSON.stringify(filter ?? null);
    if (last?.key !== key) {
      last = { key, grids: gridsOf(series, [judged], spacing, room) };
      if (filter) for (const piece of last.grids.pieces) filterInPlace(piece, spacing.intervalNs, filter);
    }
    const { grids } = last;
    if (grids.leftOut > SLACK * timesNs.length) return { points: [], lack: UNEVEN };
    const found =
      'ranges' in limit ? measureCurve(limit, grids, errorAt) : measureLevel(limit, grids, lengthS, errorAt());
    // Samples with no place on the grid could widen a range at both of its ends.
    const mayMiss = found.points.some(({ valueNs, limitNs }) => valueNs + 2 * grids.leftOutByNs > limitNs);
    return grids.leftOutByNs > 0 && mayMiss ? { lack: UNEVEN, ...found } : found;
  };
  return (limit) => {
    const needsTimes = 'ranges' in limit || limit.filter !== undefined || limit.overS !== undefined;
    const lack = assumed?.values ?? (needsTimes ? assumed?.times : undefined);
    return { ...measure(limit), ...(lack && { lack, isProvisional: true }) };
  };
}
