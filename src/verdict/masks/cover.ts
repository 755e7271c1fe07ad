// Works out which times a series' samples account for, and where it has gaps.
import type { Series, Stretch } from '../../stats/series.ts';
import { nearbySpacingNs, type Spacing, spacingOf } from '../../stats/spacing.ts';
import { type Span, uncovered } from '../ledger.ts';

/** A sample covers the time to the next for up to this many intervals, as real records lose a few. */
export const COVERED_INTERVALS = 10;
/**
 * With a larger share of samples missing, no gap is covered. Samples 1.4 s apart, stamped in whole seconds, seem to
 * lack 29%.
 */
const MAX_MISSING_SHARE = 0.3;
/**
 * A source that does not poll may slow down by this factor. Samples that are further apart count as isolated ones in a
 * gap.
 */
const MAX_SLOWING = 20;

/** For a span too short to show its own interval, or whose samples share their times. Zero for a lone sample. */
function roughIntervalNs({ timesNs, valuesNs, summarized }: Series): number {
  // A single summary line, such as ptp4l's "rms ... max ...", may cover all of the time before it.
  if (summarized && timesNs.length === 1) return timesNs[0] as number;
  const distinctNs = timesNs.filter((timeNs, i) => timeNs !== timesNs[i - 1]);
  return spacingOf(distinctNs, valuesNs.subarray(0, distinctNs.length))?.intervalNs ?? 0;
}

/** The `spans` that the samples cover, and the `gaps` within those, which a verdict must name. Elsewhere they are up to `apartNs` apart. */
export function coverOf(series: Series, { start, end }: Stretch, whole: Span, spacing: Spacing | undefined) {
  const { timesNs, polled, pollsNs = [] } = series;
  const intervalNs = spacing?.intervalNs ?? roughIntervalNs(series);
  const paceNs = (i: number) => {
    const nearbyNs = Math.max(intervalNs, nearbySpacingNs(timesNs, i));
    const isSteady = Math.abs(((timesNs[i] as number) - (timesNs[i - 1] as number)) / nearbyNs - 1) < 0.1;
    return polled || (isSteady && nearbyNs <= MAX_SLOWING * intervalNs) ? nearbyNs : intervalNs;
  };
  const [silences, gaps]: [Span[], Span[]] = [end > start ? [] : [whole], []];
  let [missingNs, apartNs] = [0, 0];
  for (let i = start; i <= end && end > start; i++) {
    const fromS = i === start ? whole.fromS : (timesNs[i - 1] as number) / 1e9;
    const toS = i === end ? whole.toS : (timesNs[i] as number) / 1e9;
    const [isEdge, silentNs] = [i === start || i === end, Math.round((toS - fromS) * 1e9)];
    const statedNs = Math.max(pollsNs[i - 1] ?? 0, pollsNs[Math.min(i, end - 1)] ?? 0);
    const isUsual = !statedNs && silentNs <= (isEdge ? 0.9 * intervalNs : (spacing?.gapAboveNs ?? 1.5 * intervalNs));
    const ownNs = statedNs || (isUsual ? intervalNs : paceNs(Math.min(i, end - 1)));
    if (isUsual || (polled && silentNs <= (isEdge ? 0.9 : 1.5) * ownNs)) apartNs = Math.max(apartNs, silentNs);
    else if (silentNs > COVERED_INTERVALS * ownNs) silences.push({ fromS, toS });
    else {
      gaps.push({ fromS, toS });
      // A program that polls logs only the answers that it uses, so only a poll that it states shows how many are missing.
      if (!polled || statedNs) missingNs += Math.max(0, silentNs - ownNs);
    }
  }
  const isSparse = missingNs / 1e9 > MAX_MISSING_SHARE * Math.max(0, whole.toS - whole.fromS);
  return { spans: uncovered(whole, isSparse ? [...silences, ...gaps] : silences), gaps, isSparse, apartNs };
}
