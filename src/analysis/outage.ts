import type { Series, Span, Stretch } from './series.ts';
import { nearbySpacingNs, type Spacing, spacingOf } from './spacing.ts';

/** A silence of more than this many intervals is an outage. */
export const OUTAGE_INTERVALS = 10;
const SURVEYED = 10_000;

/** For a span too short to show its own interval, or whose samples share their times. Zero for a lone sample. */
function roughIntervalNs({ timesNs, valuesNs, summarized }: Series): number {
  // A lone summary may stand for all of the time before it.
  if (summarized && timesNs.length === 1) return timesNs[0] as number;
  const spacing = spacingOf(timesNs, valuesNs);
  if (spacing) return spacing.intervalNs;
  const stepsNs: number[] = [];
  for (let i = 1; i < timesNs.length && stepsNs.length < SURVEYED; i++) {
    const stepNs = (timesNs[i] as number) - (timesNs[i - 1] as number);
    if (stepNs > 0) stepsNs.push(stepNs);
  }
  return stepsNs.sort((a, b) => a - b)[(stepsNs.length - 1) >> 1] ?? 0;
}

/**
 * The first long silence in a span, whose samples are `inSpan`. It has no `fromS` if no sample comes before it, and no
 * `toS` if none follows. A silence between the samples before `lockedAt` is part of the start-up.
 */
export function outageIn(
  series: Series,
  { fromS = -Infinity, toS = Infinity }: Span,
  inSpan: Stretch,
  lockedAt: number,
  spacing: Spacing | undefined,
): Span | undefined {
  const { timesNs, startNs = Infinity, endNs } = series;
  const { start, end } = inSpan;
  if (endNs === undefined || end <= start) return undefined;
  const intervalNs = spacing?.intervalNs ?? roughIntervalNs(series);
  const timeNs = (i: number) => timesNs[i] as number;
  const spacingNs = (i: number) => timeNs(i) - timeNs(i - 1) || 0;
  const isLong = (ns: number, besideNs: number) => ns > OUTAGE_INTERVALS * Math.max(intervalNs, besideNs);
  // A slower rate of samples is no outage.
  const isLongBefore = (i: number, ns: number) => isLong(ns, 0) && isLong(ns, nearbySpacingNs(timesNs, i));
  const leadingNs = timeNs(start) - Math.max(fromS * 1e9, timesNs[start - 1] ?? startNs);
  if ((start === 0 || start > lockedAt) && isLongBefore(start, leadingNs))
    return { ...(start > 0 && { fromS: timeNs(start - 1) / 1e9 }), toS: timeNs(start) / 1e9 };
  for (let i = Math.max(start, lockedAt) + 1; i < end; i++) {
    if (isLongBefore(i, spacingNs(i))) return { fromS: timeNs(i - 1) / 1e9, toS: timeNs(i) / 1e9 };
  }
  const silentNs = Math.min(toS * 1e9, timesNs[end] ?? endNs) - timeNs(end - 1);
  return isLong(silentNs, spacingNs(end - 1)) ? { fromS: timeNs(end - 1) / 1e9 } : undefined;
}
