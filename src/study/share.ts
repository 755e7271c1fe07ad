// The share of runs beyond a limit, with its confidence bounds.

import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { type Limits, MEASURE_NAMES, MEASURES } from '../results/measures.ts';
import { formatDuration } from '../scenario/units.ts';
import { andList, counted } from '../support/text.ts';

/** How many independent runs did not meet their limits, and what that says of all runs. Shares are from 0 to 1. */
export const shareSchema = z.object({
  limitsNs: z.partialRecord(z.enum(MEASURES), z.number()),
  runs: z.number(),
  beyond: z.number(),
  share: z.number(),
  /** Each bound by itself holds with `confidence`. */
  lowerBound: z.number(),
  upperBound: z.number(),
  confidence: z.number(),
});

export type Share = Readonly<z.infer<typeof shareSchema>>;

const CONFIDENCE = 0.95;

/**
 * The chance of at most `count` in `runs`, for a share of at least count / runs. The terms then shrink from the one
 * at `count` downwards, so only the first few matter.
 */
function chanceOfAtMost(count: number, runs: number, share: number, logWays: number): number {
  let term = Math.exp(logWays + count * Math.log(share) + (runs - count) * Math.log1p(-share));
  let total = 0;
  for (let k = count; k >= 0 && term > total * 1e-12; k--) {
    total += term;
    term *= (k * (1 - share)) / ((runs - k + 1) * share);
  }
  return total;
}

/** The exact bound of Clopper and Pearson: the share at which so low a count would be too unlikely. */
function upperBound(count: number, runs: number): number {
  let logWays = 0;
  for (let i = 1; i <= Math.min(count, runs - count); i++) logWays += Math.log((runs - i + 1) / i);
  let [low, high] = [count / runs, 1];
  for (let step = 0; step < 64 && low < high; step++) {
    const middle = (low + high) / 2;
    if (chanceOfAtMost(count, runs, middle, logWays) > 1 - CONFIDENCE) low = middle;
    else high = middle;
  }
  return high;
}

/** The share of runs beyond the limits, with its confidence bounds. Null with no runs. */
export function shareOf(beyond: number, runs: number, limitsNs: Limits): Share | null {
  if (runs === 0) return null;
  const rounded = (share: number) => Number(share.toPrecision(6));
  return {
    limitsNs,
    runs,
    beyond,
    share: rounded(beyond / runs),
    lowerBound: rounded(1 - upperBound(runs - beyond, runs)),
    upperBound: rounded(upperBound(beyond, runs)),
    confidence: CONFIDENCE,
  };
}

/** The share against other limits than it was counted for, or null if it cannot be counted again. */
export function recounted(
  share: Share | null | undefined,
  limitsNs: Limits,
  isAllWithin: boolean,
  count: () => number | undefined = () => undefined,
): Share | null | undefined {
  if (!share || isDeepStrictEqual(share.limitsNs, limitsNs)) return share;
  const beyond = isAllWithin ? 0 : count();
  return beyond === undefined ? null : shareOf(beyond, share.runs, limitsNs);
}

/** A bound is rounded up, so that it still holds. */
export function formatBound(share: number): string {
  const scale = 10 ** (2 - Math.floor(Math.log10(100 * share)));
  return `${Number((Math.ceil(100 * share * scale - 1e-6) / scale).toPrecision(3))}%`;
}

/** Such as `1us on TE and 2us on clock error`. */
export const describeLimits = (limits: Limits): string =>
  andList(
    MEASURES.flatMap((measure) => {
      const ns = limits[measure];
      return ns === undefined ? [] : `${formatDuration(ns)} on ${MEASURE_NAMES[measure]}`;
    }),
  );

export const describeShare = ({ beyond, runs, limitsNs, upperBound, confidence }: Share, noun: string): string =>
  `${beyond} of ${counted(runs, noun)} did not keep to ${describeLimits(limitsNs)}. ` +
  `With ${100 * confidence}% confidence, at most ${formatBound(upperBound)} of all would not.`;

export const formatShare = (share: Share | null | undefined): string =>
  share ? `${share.beyond} (≤ ${formatBound(share.upperBound)})` : '-';

export const describeShareColumn = ({ limitsNs, confidence }: Share): string =>
  `"beyond limit" counts the runs that did not keep to ${describeLimits(limitsNs)}, ` +
  `and bounds their share with ${100 * confidence}% confidence.`;
