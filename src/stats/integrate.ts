// Integrates frequency readings into phase, and bounds the error that gaps in them cause.
import type { Series, Stretch } from './series.ts';
import type { SeriesBuilder } from './series-builder.ts';
import { spacingOf } from './spacing.ts';

/**
 * Timestamps that stray from an even spacing by more than this many intervals show a change of rate, and not jitter.
 */
const MAX_JITTER_INTERVALS = 2;

/**
 * Turns frequency readings in ppm into the phase before each, in place. Each reading counts for one nominal interval,
 * since jitter in its timestamp does not change the counter's gate time. Before a gap, it is taken to hold until the
 * next.
 */
export function integrated(
  builder: SeriesBuilder,
  originNs: number,
): Pick<Series, 'timesNs' | 'valuesNs' | 'unlocked' | 'bridged' | 'paceDoubtNs'> {
  const read = builder.finish(originNs);
  const spacing = spacingOf(read.timesNs, read.valuesNs);
  if (!spacing) return { timesNs: new Float64Array(), valuesNs: new Float64Array() };
  const { intervalNs, gapAboveNs, crowdedBelowNs } = spacing;
  builder.add((read.timesNs.at(-1) as number) + intervalNs, read.valuesNs.at(-1) as number);
  const { timesNs, valuesNs } = builder.finish();
  let [phaseNs, lowPpm, highPpm, hasGap] = [0, Infinity, -Infinity, false];
  let [lateNs, mostLateNs, strayNs, mostStrayNs] = [0, 0, 0, 0];
  for (let i = 0; i < valuesNs.length; i++) {
    const ppm = valuesNs[i] as number;
    const spacingNs = (timesNs[i + 1] as number) - (timesNs[i] as number);
    lowPpm = Math.min(lowPpm, ppm);
    highPpm = Math.max(highPpm, ppm);
    valuesNs[i] = phaseNs;
    const isGap = spacingNs > gapAboveNs;
    const lastsNs = isGap || spacingNs < crowdedBelowNs ? spacingNs : intervalNs;
    phaseNs += (ppm * lastsNs) / 1e6;
    hasGap ||= isGap;
    mostLateNs = Math.max(mostLateNs, Math.abs(lateNs));
    mostStrayNs = Math.max(mostStrayNs, Math.abs(strayNs));
    lateNs += spacingNs - lastsNs;
    strayNs += (ppm * (spacingNs - lastsNs)) / 1e6;
  }
  return {
    timesNs,
    valuesNs,
    // A servo that never locks runs free, and its frequency is what there is to analyze.
    unlocked: read.unlocked?.filter(({ start, end }) => end - start < read.valuesNs.length),
    ...(hasGap && { bridged: { spacing, rangePpm: highPpm - lowPpm } }),
    ...(mostLateNs > MAX_JITTER_INTERVALS * intervalNs && { paceDoubtNs: mostStrayNs }),
  };
}

/**
 * By how much the bridged gaps of any `windowNs` in a stretch may have put the phase out, if the readings that are
 * missing lay within the range of the rest.
 */
export function bridgeDoubtNs({ timesNs, bridged }: Series, { start, end }: Stretch, windowNs = Infinity): number {
  if (!bridged) return 0;
  const { intervalNs, gapAboveNs } = bridged.spacing;
  const unreadBeforeNs = (i: number) => {
    const spacingNs = (timesNs[i] as number) - (timesNs[i - 1] as number);
    return spacingNs > gapAboveNs ? spacingNs - intervalNs : 0;
  };
  let mostNs = 0;
  for (let last = start + 1, first = start, unreadNs = 0; last < end; last++) {
    unreadNs += unreadBeforeNs(last);
    while ((timesNs[last] as number) - (timesNs[first] as number) > windowNs + intervalNs / 2)
      unreadNs -= unreadBeforeNs(++first);
    if (unreadNs > mostNs) mostNs = unreadNs;
  }
  return (mostNs * bridged.rangePpm) / 1e6;
}
