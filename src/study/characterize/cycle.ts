// Reads the oscillators that the device drew: how long they take to do all that they do, and where they move fastest.
import { maxIndex, range } from 'd3-array';
import { constant } from '../../physics/distribution.ts';
import { createOscillator } from '../../physics/oscillator.ts';
import { cyclePeriodNs } from '../../physics/oscillators/temperature-cycle.ts';
import type { Oscillator, OscillatorSpec } from '../../physics/specs.ts';
import type { Network } from '../../scenario/model.ts';
import type { Bench } from './bench.ts';
import { deviceOf, moves, withOscillators } from './rig.ts';

/** The search looks at this many even places, and at each corner of a heating or a trace. */
const PLACES = 20_000;

const MIXED = 'the oscillator has terms that do not repeat together, so no one cycle holds its worst case';

type Draw = (terms: readonly OscillatorSpec[]) => Oscillator;

export interface Cycle {
  /** Heating and traces are put off until `fromNs`, or they would be spent while the device warms up. */
  readonly rig: Network;
  readonly fromNs: number;
  /** Whole periods, so that no part counts more than another. */
  readonly lengthS: number;
  /** Why one cycle would not show the worst case. There are then no figures. */
  readonly why?: string;
  /** Each of the device's oscillators that is not at rest anyway, without its noise. The steered clock's is first. */
  readonly drawn: readonly { readonly oscillator: Oscillator; readonly cornersNs: readonly number[] }[];
}

function cornersOf(term: OscillatorSpec): readonly number[] {
  if (term.type === 'heating') return [term.atNs, term.atNs + term.forNs];
  return term.type === 'trace' ? term.timesNs : [];
}

/** Zero for a term that does not repeat. */
function periodNs(term: OscillatorSpec, terms: readonly OscillatorSpec[], draw: Draw): number {
  if (term.type === 'temperature-cycle') return cyclePeriodNs(term);
  if (term.type === 'trace' && term.repeat) return (term.timesNs.at(-1) ?? 0) - (term.timesNs[0] ?? 0);
  if (term.type !== 'sinusoid') return 0;
  // Its period follows from the amplitude that it drew. Its drift changes by -ω² times as much as its phase.
  const sine = draw(
    terms
      .filter((each) => each.type === 'sinusoid')
      .map((each) => (each === term ? each : { ...each, amplitudePpm: constant(0) })),
  );
  const radPerS = Math.sqrt((1000 * (sine.driftPpmPerS(0) - sine.driftPpmPerS(1e6))) / sine.phaseNs(1e6));
  return radPerS > 0 ? (2e9 * Math.PI) / radPerS : 0;
}

/** It begins `leadS` into the run, and covers `leastS` as far as whole periods fit. Undefined if nothing moves. */
export function ownCycle({ rig: given, warmUpS }: Bench, leadS: number, leastS = 0): Cycle | undefined {
  const leadNs = Math.ceil(leadS * 1e9);
  const fromNs = given.startNs + leadNs;
  const rig = withOscillators(given, (terms) =>
    terms.map((term) => {
      if (term.type === 'heating') return { ...term, atNs: term.atNs + leadNs };
      return term.type === 'trace' ? { ...term, timesNs: term.timesNs.map((ns) => ns + leadNs) } : term;
    }),
  );
  const { id, oscillator, servoOscillator = [] } = deviceOf(rig);
  let [longestNs, onceNs, isMixed] = [0, 0, false];
  const drawn = Object.entries({ servo: servoOscillator, oscillator }).flatMap(([purpose, all]) => {
    const draw: Draw = (terms) => createOscillator(terms, rig.seed, id, purpose);
    const terms = all.filter(moves);
    isMixed ||= new Set(terms.map((term) => periodNs(term, terms, draw))).size > 1;
    for (const term of terms) {
      const [repeatNs, endNs = fromNs] = [periodNs(term, terms, draw), cornersOf(term).at(-1)];
      longestNs = Math.max(longestNs, repeatNs);
      // The device's errors may peak after its oscillator has come to rest, and take a warm-up to die away.
      if (repeatNs === 0 && endNs > fromNs) onceNs = Math.max(onceNs, endNs - fromNs + warmUpS * 1e9);
    }
    return terms.length > 0 ? { oscillator: draw(terms), cornersNs: terms.flatMap(cornersOf) } : [];
  });
  const periods = Math.max(1, Math.ceil(onceNs / longestNs), Math.floor((leastS * 1e9) / longestNs));
  const lengthS = (longestNs > 0 ? periods * longestNs : onceNs) / 1e9;
  return lengthS > 0 ? { rig, fromNs, lengthS, drawn, ...(isMixed && { why: MIXED }) } : undefined;
}

/** For each oscillator, the `count` times from which its phase parts soonest by the limit from a held frequency. */
export function steepestPlaces({ limitNs, intervalS }: Bench, cycle: Cycle, count: number, holdS: number) {
  const { fromNs, lengthS, drawn } = cycle;
  const evenNs = range(PLACES).map((i) => fromNs + Math.round((1e9 * lengthS * i) / PLACES));
  return drawn.flatMap(({ oscillator, cornersNs }) => {
    // Just before a corner, as the frequency may jump there.
    const placesNs = [...evenNs, ...cornersNs.map((ns) => Math.max(fromNs, ns - 1))];
    const partedAfter = (spanS: number) =>
      placesNs.map((ns) => {
        const heldNs = oscillator.phaseNs(ns) + 1000 * oscillator.frequencyPpm(ns) * spanS;
        return Math.abs(oscillator.phaseNs(ns + spanS * 1e9) - heldNs);
      });
    let spanS = Math.min(intervalS, holdS);
    while (spanS < holdS && !partedAfter(spanS).some((ns) => ns > limitNs)) spanS *= Math.SQRT2;
    // A loop lags, so its worst cut comes a little after the oscillator's. Keeping the cuts apart reaches that too.
    const apartNs = 1e9 * Math.min(spanS / 2, lengthS / (2 * count));
    // Along a steady ramp all places tie but for rounding. The first counts, as a loop has yet to catch up there.
    let partedNs = partedAfter(spanS).map((ns) => Math.round(ns));
    return range(count).map(() => {
      const cutNs = placesNs[maxIndex(partedNs)] as number;
      partedNs = partedNs.map((ns, i) => (Math.abs((placesNs[i] as number) - cutNs) < apartNs ? -1 : ns));
      return { cutNs, apartNs };
    });
  });
}
