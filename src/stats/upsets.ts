// Detects a servo's pull-in, and upsets: phase steps and transients that stand far out of a series' noise.
import { Moments } from './moments.ts';
import { quantileOf } from './quantile.ts';
import type { Series, Stretch } from './series.ts';

/** Fewer samples cannot show what is usual. */
const LEAST_SAMPLES = 20;
const SURVEYED = 20_000;
/** Nothing smaller is an upset, even in a series with no noise. */
const LEAST_NS = 1;
/** How many samples in a row show that a level holds. */
const HOLD = 5;
/** A stretch is cut into this many parts to see how well its slope is known. */
const PARTS = 5;
/** More upsets than this of about one size are the nature of the series, as in a sawtooth. */
const MAX_ALIKE = 5;
/**
 * A pull-in must fall to this share of its error in every quarter of its length, as even a slew at a fixed rate does.
 */
const FALL = 0.8;
/** That fall may always take this many samples, to allow for an overshoot. */
const LEAST_FALL_SAMPLES = 10;
/** That fall may take at most a minute, or 60 samples if they take longer. */
const [MOST_FALL_NS, MOST_FALL_SAMPLES] = [60e9, 60];

const sorted = (values: Iterable<number>): Float64Array => Float64Array.from(values).sort();

/** The median of `valueAt` in a stretch, and the distance from it that 95% stay within: for Gaussian noise, 2σ. */
function usual({ start, end }: Stretch, valueAt: (i: number) => number): [median: number, reach: number] {
  const count = Math.min(end - start, SURVEYED);
  const values = sorted(
    Array.from({ length: count }, (_, i) => valueAt(start + Math.floor((i * (end - start)) / count))),
  );
  const median = quantileOf(values, 0.5);
  return [median, quantileOf(sorted(values.map((value) => Math.abs(value - median))), 0.95)];
}

/** The first sample from which the largest distance still to come falls too slowly, as in a steady oscillation. */
function stallIn({ timesNs, valuesNs }: Series, { start, end }: Stretch, levelNs: number): number {
  const intervalNs = ((timesNs[end] as number) - (timesNs[start] as number)) / (end - start);
  const most = Math.max(MOST_FALL_SAMPLES, MOST_FALL_NS / intervalNs);
  const allowed = Math.ceil(Math.max(LEAST_FALL_SAMPLES, Math.min((end - start) / 4, most)));
  const distanceNs = (i: number) => (i < end ? Math.abs((valuesNs[i] as number) - levelNs) : 0);
  let stall = end;
  for (let i = end - 1, fromHereNs = 0, laterNs = 0; i >= start; i--) {
    fromHereNs = Math.max(fromHereNs, distanceNs(i));
    laterNs = Math.max(laterNs, distanceNs(i + allowed));
    if (laterNs > FALL * fromHereNs) stall = i;
  }
  return stall;
}

/**
 * Where a servo has pulled in. A stretch that starts 20σ from where it ends up has done so once it stays within 6σ, or
 * stops coming closer.
 */
export function pullInEnd(series: Series, { start, end }: Stretch): number {
  const { valuesNs } = series;
  if (end - start < LEAST_SAMPLES) return start;
  const middle = (start + end) >> 1;
  const [levelNs, reachNs] = usual({ start: middle, end }, (i) => valuesNs[i] as number);
  const isBeyond = (reaches: number) => (ns: number) => Math.abs(ns - levelNs) > Math.max(reaches * reachNs, LEAST_NS);
  const first = valuesNs.subarray(start, start + HOLD);
  // One wild sample is an outlier, and a level that holds and then jumps is a step.
  const [lowNs, highNs] = [Math.min(...first), Math.max(...first)];
  if (!first.subarray(0, 2).some(isBeyond(10)) || first.filter(isBeyond(3)).length < 2) return start;
  if (highNs - lowNs < Math.abs(highNs - levelNs) / 50) return start;
  for (let i = start; i < middle; i++)
    if (!valuesNs.subarray(i, i + HOLD).some(isBeyond(3))) return stallIn(series, { start, end: i }, levelNs);
  return start;
}

/** The samples from the first wild one until the series is steady again. A clean step has none. */
export interface Upset extends Stretch {
  /** The level after it less the level before it, if they differ. */
  readonly stepNs?: number;
}

/**
 * The median slope of the parts of a stretch, and how far that of any part is from it. The noise of the samples
 * cancels in a sum of moves, but not in their median, where an error of 2 ns a second becomes 173 µs in a day.
 */
function driftIn({ start, end }: Stretch, tameMoveNs: (i: number) => number): [slopeNs: number, doubtNs: number] {
  const parts = Array.from({ length: PARTS }, () => new Moments());
  for (let i = start; i < end; i++) parts[Math.floor((PARTS * (i - start)) / (end - start))]?.add(tameMoveNs(i));
  const slopesNs = sorted(parts.filter(({ count }) => count > 0).map(({ mean }) => mean));
  const slopeNs = quantileOf(slopesNs, 0.5);
  return [slopeNs, Math.max(quantileOf(slopesNs, 1) - slopeNs, slopeNs - quantileOf(slopesNs, 0))];
}

/** How the level changes from one sample of a stretch to a later one, and whether noise and drift can explain that. */
function changesIn({ timesNs, valuesNs }: Series, { start, end }: Stretch, intervalNs: number) {
  const intervals = (from: number, to: number) => ((timesNs[to] as number) - (timesNs[from] as number)) / intervalNs;
  const across = (from: number, to: number) => Math.max(to - from, Math.round(intervals(from, to)));
  const riseNs = (from: number, to: number) => (valuesNs[to] as number) - (valuesNs[from] as number);
  const moves = { start: start + 1, end };
  const [usualNs, reachNs] = usual(moves, (i) => riseNs(i - 1, i) / across(i - 1, i));
  const leastNs = Math.max(10 * reachNs, LEAST_NS);
  const [slopeNs, doubtNs] = driftIn(moves, (i) =>
    across(i - 1, i) === 1 && Math.abs(riseNs(i - 1, i) - usualNs) <= leastNs ? riseNs(i - 1, i) : Number.NaN,
  );
  const missing = (from: number, to: number) => across(from, to) - (to - from);
  const gapSlopeNs = Math.abs(slopeNs) > doubtNs ? slopeNs : 0;
  const changeNs = (from: number, to: number) =>
    riseNs(from, to) - usualNs - slopeNs * (to - from - 1) - gapSlopeNs * missing(from, to);
  const isWild = (from: number, to: number, ns = changeNs(from, to)) => {
    const gap = missing(from, to);
    // The longer a gap, the further a clock wanders in it, and the more an error in the slope adds up to.
    const boundNs =
      leastNs * Math.sqrt(1 + gap) + doubtNs * gap + Math.min(doubtNs, Math.abs(slopeNs)) * (to - from - 1);
    // The slope need not have gone on through a gap, as that of a sawtooth does not.
    return Math.abs(ns) > boundNs && Math.abs(ns + gapSlopeNs * gap) > boundNs;
  };
  const isSpike = (i: number) => i > start && i < end - 1 && !isWild(i - 1, i + 1, 2 * changeNs(i - 1, i + 1));
  const isJump = (i: number) => isWild(i - 1, i) && !isSpike(i) && !isSpike(i - 1);
  /** How far the level of the samples from `first` on is above sample `at`. */
  const levelNs = (first: number, at: number) =>
    quantileOf(
      sorted(Array.from({ length: HOLD }, (_, i) => riseNs(at, first + i) - slopeNs * intervals(at, first + i))),
      0.5,
    );
  const isStep = (from: number, to: number) =>
    isWild(from, to) && isWild(from, to, changeNs(from, to) + levelNs(to, to) - levelNs(from - HOLD + 1, from));
  return { changeNs, isWild, isJump, isStep };
}

/**
 * An upset begins with a move of over 20σ from one sample to the next, and ends once such moves and the pull-in after them
 * are over. It needs a steady level on each side, and must take the level with it for a time, which a spike does not.
 */
export function upsetsIn(series: Series, { start, end }: Stretch, intervalNs: number): Upset[] {
  if (end - start < LEAST_SAMPLES) return [];
  const { changeNs, isWild, isJump, isStep } = changesIn(series, { start, end }, intervalNs);
  const hasSides = (first: number, last: number) => first >= start + HOLD && last <= end - HOLD;
  const bursts: (Stretch & { largestNs: number })[] = [];
  for (let i = start + 1; i < end; i++) {
    if (!isJump(i)) continue;
    const burst = { start: i, end: i, largestNs: 0 };
    // A spike is part of the upset that it sets off, as when a servo answers one bad timestamp.
    while (burst.start > start + HOLD && isWild(burst.start - 2, burst.start - 1)) burst.start--;
    let holds = false;
    // An oscillation moves slowly at its crest, so a burst ends only once the samples stay near one value.
    for (let calm = i; i < Math.min(calm + HOLD, end); i++) {
      if (isJump(i)) {
        burst.end = calm = i;
        burst.largestNs = Math.max(burst.largestNs, Math.abs(changeNs(i - 1, i)));
        holds ||= hasSides(i, i) && isStep(i - 1, i);
      } else if (isWild(calm, i)) calm = i;
    }
    i--;
    if (holds && hasSides(burst.start, burst.end)) bursts.push(burst);
  }
  const commonNs = sorted(bursts.map(({ largestNs }) => largestNs)).at(-MAX_ALIKE - 1) ?? 0;
  return bursts
    .filter(({ largestNs }) => largestNs > 3 * commonNs)
    .map(({ start, end: last }, i, all) => {
      const next = all[i + 1]?.start ?? end;
      const steady = pullInEnd(series, { start: last, end: next });
      // The last of a pull-in can hide in drift or wander, so the new level is read as long again after it.
      const after = Math.min(2 * steady - start, next - HOLD);
      const stepNs = changeNs(start - 1, after);
      return { start, end: steady, ...(isStep(start - 1, after) && Math.abs(stepNs) > 3 * commonNs && { stepNs }) };
    });
}
