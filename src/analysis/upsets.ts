import type { Series, Stretch } from './series.ts';

/** Fewer samples cannot show what is usual. */
const LEAST_SAMPLES = 20;
const SURVEYED = 20_000;
/** Nothing smaller is an upset, even in a series with no noise. */
const LEAST_NS = 1;
/** How many samples in a row show that a level holds. */
const HOLD = 5;
/** More steps than this of about one size are the nature of the series, as in a sawtooth. */
const MAX_ALIKE = 5;
/** A pull-in must come down to this share in every quarter of its length, as even a slew at a fixed rate does. */
const FALL = 0.8;
/** It has at least this many samples for that, in which to overshoot. */
const LEAST_FALL_SAMPLES = 10;
/** It has at most a minute, or 60 samples if they take longer. */
const [MOST_FALL_NS, MOST_FALL_SAMPLES] = [60e9, 60];

const sorted = (values: Iterable<number>): Float64Array => Float64Array.from(values).sort();
const quantile = (values: Float64Array, share: number): number => values[Math.floor(share * (values.length - 1))] ?? 0;

/** The median of `valueAt` in a stretch, and the distance from it that 95% stay within: for Gaussian noise, 2σ. */
function usual({ start, end }: Stretch, valueAt: (i: number) => number): [median: number, reach: number] {
  const count = Math.min(end - start, SURVEYED);
  const values = sorted(
    Array.from({ length: count }, (_, i) => valueAt(start + Math.floor((i * (end - start)) / count))),
  );
  const median = quantile(values, 0.5);
  return [median, quantile(sorted(values.map((value) => Math.abs(value - median))), 0.95)];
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

/** The new level starts at `end`. Any samples from `start` up to there belong to neither level. */
export interface Step extends Stretch {
  readonly stepNs: number;
}

/** Moves from one sample to the next of over 20σ, after which the new level holds. A spike is no step. */
export function stepsIn({ timesNs, valuesNs }: Series, { start, end }: Stretch, intervalNs: number): Step[] {
  if (end - start < LEAST_SAMPLES) return [];
  const intervals = (from: number, to: number) => ((timesNs[to] as number) - (timesNs[from] as number)) / intervalNs;
  const moveNs = (i: number) => (valuesNs[i] as number) - (valuesNs[i - 1] as number);
  const [slopeNs, reachNs] = usual(
    { start: start + 1, end },
    (i) => moveNs(i) / Math.max(1, Math.round(intervals(i - 1, i))),
  );
  const leastNs = Math.max(10 * reachNs, LEAST_NS);
  const levelNs = (from: number, at: number) =>
    quantile(sorted(valuesNs.subarray(from, from + HOLD).map((ns, i) => ns - slopeNs * intervals(at, from + i))), 0.5);
  const steps: Step[] = [];
  for (let i = start + HOLD; i <= end - HOLD; i++) {
    const across = Math.max(1, Math.round(intervals(i - 1, i)));
    const jumpNs = moveNs(i) - slopeNs * across;
    // The longer a gap, the further a clock wanders in it.
    const boundNs = leastNs * Math.sqrt(across);
    if (Math.abs(jumpNs) <= boundNs || Math.abs(levelNs(i, i) - levelNs(i - HOLD, i)) <= boundNs) continue;
    const last = steps.at(-1);
    if (last && i - last.end < HOLD) steps[steps.length - 1] = { ...last, end: i };
    else steps.push({ start: i, end: i, stepNs: jumpNs });
  }
  const commonNs = sorted(steps.map(({ stepNs }) => Math.abs(stepNs))).at(-MAX_ALIKE - 1) ?? 0;
  return steps.filter(({ stepNs }) => Math.abs(stepNs) > 3 * commonNs);
}
