// The error of a filtered link delay that averaging does not remove.
import type { DrawnClock } from './drawn-clock.ts';
import type { AgeBin, FilterResponse } from './filter-probe.ts';

export interface LinkMemory extends FilterResponse {
  readonly own: DrawnClock;
  readonly upstream: DrawnClock;
  /** These three are means. */
  readonly pdelayIntervalNs: number;
  readonly turnaroundNs: number;
  readonly delayNs: number;
  /** The mean age of the NRR, counted from a moment between two Syncs. */
  readonly rateAgeNs: number;
}

const NEWEST: readonly AgeBin[] = [{ from: 0, to: 1, weight: 1 }];
const TRIAL_RUNS = 32;
/** Working the error out takes longer than all the rest of a run, so one whose root mean square is less is left out. */
const NEGLIGIBLE_NS = 0.25;

/** A clock's frequency offset, as a filter with these weights would give it at this time. */
function filteredOffset(clock: DrawnClock, bins: readonly AgeBin[], intervalNs: number, timeNs: number): number {
  let offset = 0;
  let laterNs = clock.phaseNs(timeNs);
  for (const { from, to, weight } of bins) {
    const earlierNs = clock.phaseNs(timeNs - to * intervalNs);
    offset += (weight * (laterNs - earlierNs)) / ((to - from) * intervalNs);
    laterNs = earlierNs;
  }
  return offset;
}

/**
 * The part of a filtered link delay's error that is alike in many exchanges, so that a mean does not take it away.
 * The delay was measured in a local clock that has since changed its frequency, and each turnaround was scaled by an
 * NRR that lagged. Both follow from the oscillators' past. It is added to the error of a run's one exchange.
 */
export function lastingErrorNs(link: LinkMemory, timeNs: number, delayNs: number): number {
  const { own, upstream, bins, noiseGain, pdelayIntervalNs, turnaroundNs, rateAgeNs } = link;
  const offsetOf = (clock: DrawnClock, weights: readonly AgeBin[], atNs: number) =>
    filteredOffset(clock, weights, pdelayIntervalNs, atNs);
  const rateErrorOf = (weights: readonly AgeBin[], lagNs: number) =>
    offsetOf(upstream, weights, timeNs - lagNs) -
    offsetOf(own, weights, timeNs - lagNs) -
    (offsetOf(upstream, weights, timeNs) - offsetOf(own, weights, timeNs));
  const presentNs = own.phaseNs(timeNs + delayNs) - own.phaseNs(timeNs);
  const staleNs = delayNs * offsetOf(own, bins, timeNs) - presentNs;
  // A device takes its NRR as the turnaround ends. The run's exchange takes it as that begins, and has its own lag.
  const remembered = rateErrorOf(bins, rateAgeNs - turnaroundNs / 2);
  const counted = noiseGain * rateErrorOf(NEWEST, rateAgeNs + turnaroundNs / 2);
  return staleNs + (turnaroundNs / 2) * (remembered - counted);
}

/** Whether the error is large enough to work out. It draws the link's clocks, so it is not for use during a run. */
export function matters(link: LinkMemory): boolean {
  let squares = 0;
  for (let run = 0; run < TRIAL_RUNS; run++) {
    link.own.begin(run);
    link.upstream.begin(run);
    squares += lastingErrorNs(link, 0, link.delayNs) ** 2;
  }
  return squares > TRIAL_RUNS * NEGLIGIBLE_NS ** 2;
}
