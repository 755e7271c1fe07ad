// Splits a series into its steady stretches, leaving out start-up, losses of lock, steps and transients.
import { Room } from './room.ts';
import type { Series, SeriesEvent, Span, Stretch } from './series.ts';
import { type Spacing, spacingOf } from './spacing.ts';
import { pullInEnd, upsetsIn } from './upsets.ts';

/** How a series divides. */
export interface Division {
  readonly spacing: Spacing | undefined;
  /** What the statistics are of: locked, and with no step or upset inside any one. */
  readonly steady: readonly Stretch[];
  /** All that follows a servo's start-up. Gaps are counted here. */
  readonly started: Stretch;
  readonly events: readonly SeriesEvent[];
  readonly room: Room;
}

function firstAtOrAfter(timesNs: Float64Array, timeNs: number): number {
  let [low, high] = [0, timesNs.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((timesNs[middle] as number) < timeNs) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const stretchIn = ({ timesNs }: Series, { fromS = -Infinity, toS = Infinity }: Span): Stretch => ({
  start: firstAtOrAfter(timesNs, Math.round(fromS * 1e9)),
  end: firstAtOrAfter(timesNs, Math.round(toS * 1e9) + 1),
});

/** What is left of a stretch without the holes. */
function without(whole: Stretch, holes: readonly Stretch[]): Stretch[] {
  const parts: Stretch[] = [];
  let { start } = whole;
  for (const hole of [...holes.toSorted((a, b) => a.start - b.start), { start: whole.end, end: whole.end }]) {
    const end = Math.min(hole.start, whole.end);
    if (end > start) parts.push({ start, end });
    start = Math.max(start, hole.end);
  }
  return parts;
}

/** Finds the stretches before lock, the losses of lock, the steps and the upsets in a span of a series. */
export function divide(series: Series, { fromS = -Infinity, toS = Infinity }: Span): Division {
  const { timesNs, valuesNs, quantity, settled } = series;
  const span = stretchIn(series, { fromS, toS });
  const spacing = spacingOf(timesNs.subarray(span.start, span.end), valuesNs.subarray(span.start, span.end));
  const events: SeriesEvent[] = [];
  const timeS = (i: number) => (timesNs[Math.min(i, span.end - 1)] as number) / 1e9;
  const report = (type: SeriesEvent['type'], { start, end }: Stretch, stepNs?: number) =>
    events.push({ type, fromS: timeS(start), toS: timeS(end), ...(stepNs !== undefined && { stepNs }) });

  const marked = series.unlocked ?? [];
  // Steps are looked for only in offsets and phases. In a delay, the variation is itself what is being measured.
  const isLevel = spacing && !series.summarized && quantity !== 'delay';
  const lockedAt = marked[0]?.start === 0 && marked[0].type === 'unlocked' ? marked[0].end : 0;
  const steady: Stretch[] = [];
  let startedAt = Math.max(span.start, lockedAt);
  let readyAt = startedAt;
  for (const locked of without(span, marked)) {
    const isFirst = locked.start === startedAt && steady.length === 0;
    // With a start from the user, no pull-in is looked for at the beginning.
    const mayPullIn = (isLevel || (spacing && quantity === 'offset')) && !settled && !(isFirst && fromS > -Infinity);
    let start = mayPullIn ? pullInEnd(series, locked) : locked.start;
    if (isFirst) readyAt = start;
    else if (start > locked.start) report('unlocked', { start: locked.start, end: start });
    // Only a servo is known to have a start-up.
    if (isFirst && quantity === 'offset') startedAt = start;
    for (const upset of isLevel ? upsetsIn(series, { start, end: locked.end }, spacing.intervalNs) : []) {
      steady.push({ start, end: upset.start });
      start = upset.end;
      report(upset.stepNs === undefined ? 'upset' : 'step', upset, upset.stepNs);
    }
    steady.push({ start, end: locked.end });
  }
  if (Math.min(readyAt, span.end) > span.start) report('before-lock', { start: span.start, end: readyAt });
  for (const { type, start, end } of marked) {
    if (end > Math.max(span.start, lockedAt) && start < span.end)
      report(type, { start: Math.max(start, span.start), end });
  }
  const started = { start: Math.min(startedAt, span.end), end: span.end };
  return { spacing, steady, started, events, room: new Room(2 * timesNs.length) };
}
