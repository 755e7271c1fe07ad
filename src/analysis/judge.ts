import { logLags } from './curve.ts';
import { filterInPlace, MAX_CORNER_SHARE } from './filter.ts';
import { bridgeDoubtNs } from './integrate.ts';
import {
  type CurveLimit,
  type LevelLimit,
  type LimitVerdict,
  limitAtNs,
  type Mask,
  type MaskLimit,
  type MaskResult,
  type MaskVerdict,
} from './mask.ts';
import { type Grids, gridsOf, longestLag, pooledCurve, tauSOf } from './pooled.ts';
import type { Series, Span, Stretch } from './series.ts';
import type { Division } from './stretches.ts';

/** A measured interval is never quite the nominal one, so a record within this share of a length counts as having it. */
const SLACK = 0.01;
/** A range of TDEV with no end must be covered up to this share of the record. Beyond it, the estimate says little. */
const OPEN_TDEV_SHARE = 1 / 12;

const seconds = (s: number): string => `${Number(s.toPrecision(4))} s`;

/** By how much the value that a limit judges may be wrong, and why. */
interface Doubt {
  readonly ns: number;
  readonly cause: string;
}

const describeDoubt = ({ ns, cause }: Doubt): string => `${cause} could change it by ${Number(ns.toPrecision(4))} ns`;

function doubtOf(series: Series, judged: Stretch, limit: MaskLimit, tauS = Infinity): Doubt {
  if (series.resolutionNs) return { ns: series.resolutionNs, cause: 'the resolution of the timestamps' };
  const gapsNs = bridgedDoubtNs(series, judged, limit, tauS);
  // A change of pace builds up slowly, so it moves a level, and leaves short intervals as they are.
  const isSlow = !('ranges' in limit) && limit.filter?.type !== 'highPass';
  const paceNs = isSlow ? (series.paceDoubtNs ?? 0) * (limit.measure === 'peakToPeak' ? 2 : 1) : 0;
  return {
    ns: gapsNs + paceNs,
    cause: `the ${paceNs > gapsNs ? 'uneven pace of the' : 'missing'} readings of frequency`,
  };
}

function bridgedDoubtNs(series: Series, judged: Stretch, { measure, filter }: MaskLimit, tauS: number): number {
  // TDEV leaves out the terms with a gap, unless a filter has filled it.
  if (measure === 'tdev') return filter ? bridgeDoubtNs(series, judged, 3 * tauS * 1e9) : 0;
  // A level counts from the first reading, wherever the span starts.
  const isLevel = (measure === 'maxAbs' || measure === 'mean') && filter?.type !== 'highPass';
  return bridgeDoubtNs(series, isLevel ? { ...judged, start: 0 } : judged, tauS * 1e9);
}

export const worstResult = (results: readonly MaskResult[]): MaskResult =>
  results.includes('missed') ? 'missed' : results.length === 0 || results.includes('unknown') ? 'unknown' : 'met';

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

function judgeLevel(
  limit: LevelLimit,
  pieces: readonly Float64Array[],
  intervalNs: number,
  lengthS: number,
  doubt: Doubt,
): LimitVerdict {
  const { measure, ns: limitNs, overS } = limit;
  const places = overS === undefined ? Infinity : Math.max(1, Math.round((overS * 1e9) / intervalNs));
  const valueNs = measure === 'mean' ? worstMeanNs(pieces, places) : extremeNs(pieces, measure);
  if (!Number.isFinite(valueNs)) return { limit, result: 'unknown', reason: 'there are no samples to judge' };
  const worst = { valueNs, limitNs, marginNs: limitNs - valueNs };
  const isShort = overS !== undefined && lengthS < (1 - SLACK) * overS;
  // More samples can bring a mean back within its limit, but never an extreme.
  if (worst.marginNs < -doubt.ns && !(isShort && measure === 'mean')) return { limit, result: 'missed', worst };
  if (!isShort && worst.marginNs >= doubt.ns) return { limit, result: 'met', worst };
  const reason = isShort ? `the record has ${seconds(lengthS)} of the ${seconds(overS)} needed` : describeDoubt(doubt);
  return { limit, result: 'unknown', worst, reason };
}

function judgeCurve(limit: CurveLimit, grids: Grids, doubtAt: (tauS: number) => Doubt): LimitVerdict {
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
    .map(({ tauS, ns }) => ({ tauS, valueNs: ns, limitNs: limitOf(tauS), marginNs: limitOf(tauS) - ns }))
    .sort((a, b) => b.valueNs / b.limitNs - a.valueNs / a.limitNs);
  const [worst] = points;
  if (!worst) return { limit, result: 'unknown', curve, reason: 'the record reaches none of its intervals' };
  const missed = points.find(({ tauS, marginNs }) => marginNs < 0 && marginNs < -doubtAt(tauS).ns);
  if (missed) return { limit, result: 'missed', worst: missed, curve };
  const doubted = points.find(({ tauS, marginNs }) => marginNs < doubtAt(tauS).ns);
  if (doubted) return { limit, result: 'unknown', worst: doubted, curve, reason: describeDoubt(doubtAt(doubted.tauS)) };
  const reachedS = curve.at(-1)?.tauS ?? 0;
  let reason: string | undefined;
  if (fromS > 0 && intervalS > (1 + SLACK) * fromS)
    reason = `it starts at ${seconds(fromS)}, and the samples are ${seconds(intervalS)} apart`;
  if (toS < Infinity && reachedS + intervalS <= toS && reachedS < (1 - SLACK) * toS)
    reason = `the record reaches only ${seconds(reachedS)} of its ${seconds(toS)}`;
  if (toS === Infinity && reachedS < OPEN_TDEV_SHARE * grids.longest * intervalS)
    reason = `gaps leave it no value beyond ${seconds(reachedS)}`;
  return { limit, result: reason ? 'unknown' : 'met', worst, curve, reason };
}

function describeOutage({ fromS, toS }: Span): string {
  const at = (timeS = 0) => `${Number(timeS.toFixed(3))} s`;
  if (fromS === undefined) return `there are no samples before ${at(toS)}`;
  return `the samples stop ${toS === undefined ? `after ${at(fromS)}` : `from ${at(fromS)} to ${at(toS)}`}`;
}

/** Holds all that follows the first lock to a mask, steps and losses of lock included. */
export function judgeMask(series: Series, { judged, outage, spacing, room }: Division, mask: Mask): MaskVerdict {
  const { timesNs, valuesNs } = series;
  const samples = [valuesNs.subarray(judged.start, judged.end)];
  const spanNs = (timesNs[judged.end - 1] ?? 0) - (timesNs[judged.start] ?? 0);
  const lengthS = Math.max(0, spanNs + (spacing?.intervalNs ?? 0)) / 1e9;
  let last: { key: string; grids: Grids } | undefined;
  const limits = mask.limits.map((limit): LimitVerdict => {
    const { filter } = limit;
    const unknown = (reason: string) => ({ limit, result: 'unknown', reason }) as const;
    const doubtAt = (tauS?: number) => doubtOf(series, judged, limit, tauS);
    const isExtreme = limit.measure === 'maxAbs' || (limit.measure === 'peakToPeak' && !series.summarized);
    if (isExtreme && !filter && 'ns' in limit) return judgeLevel(limit, samples, 1, lengthS, doubtAt());
    if (timesNs.length === 0) return unknown('there are no samples to judge');
    if (series.summarized) return unknown('the file holds summaries, and not the samples themselves');
    if (!spacing) return unknown('there are too few samples with times of their own');
    if (filter && (filter.hz * spacing.intervalNs) / 1e9 > MAX_CORNER_SHARE) {
      return unknown(`its filter needs samples at most ${seconds(MAX_CORNER_SHARE / filter.hz)} apart`);
    }
    const key = JSON.stringify(filter ?? null);
    if (last?.key !== key) {
      last = { key, grids: gridsOf(series, [judged], spacing, room) };
      if (filter) for (const piece of last.grids.pieces) filterInPlace(piece, spacing.intervalNs, filter);
    }
    if (last.grids.leftOut > SLACK * timesNs.length)
      return unknown('the samples are not evenly spaced. Choose a span in which they are');
    return 'ranges' in limit
      ? judgeCurve(limit, last.grids, doubtAt)
      : judgeLevel(limit, last.grids.pieces, spacing.intervalNs, lengthS, doubtAt());
  });
  const result = worstResult(limits.map((limit) => limit.result));
  if (!outage || result === 'missed') return { mask: mask.name, result, limits };
  return { mask: mask.name, result: 'unknown', limits, reason: describeOutage(outage) };
}
