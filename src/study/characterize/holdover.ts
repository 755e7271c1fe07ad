// Cuts the device's cable, and measures how long its clock stays within the limit.
import { least, range } from 'd3-array';
import type { Network } from '../../scenario/model.ts';
import { type Bench, curveOf, during } from './bench.ts';
import { type Cycle, ownCycle, steepestPlaces } from './cycle.ts';
import { deviceOf } from './rig.ts';
import type { Holdover } from './schema.ts';

/** The rate that a clock is left with is a matter of chance. The worst of these counts. */
const CUTS = 8;
/** Between one trial's cut and the next one's, in warm-ups, so that even a slow loop has moved on. */
const STAGGER = 0.09;
const READ_EVERY_S = 0.0625;
/** A trial goes on to this many times the limit, to show how the error grows. */
const SHOWN_LIMITS = 10;

async function trial(bench: Bench, rig: Network, cutS: number, holdS: number): Promise<Holdover> {
  const { limitNs } = bench;
  const link = [rig.grandmaster, deviceOf(rig).id] as const;
  const { clock, syncsS } = await bench.run({
    rig: { ...rig, faults: [{ type: 'cut', link, atNs: rig.startNs + Math.round(cutS * 1e9) }] },
    // A clock is read only as far as its node's latest event, which the margin leaves time for.
    lengthS: cutS + holdS + 4 * bench.intervalS + 1,
    readEveryS: READ_EVERY_S,
    until: { afterS: cutS, beyondNs: SHOWN_LIMITS * limitNs },
  });
  const lastSyncS = syncsS.findLast((timeS) => timeS < cutS) ?? cutS;
  const error = during(clock, lastSyncS, lastSyncS + holdS + READ_EVERY_S);
  const points = curveOf(error, lastSyncS);
  const { timesS, values } = error;
  const beyond = values.findIndex((ns) => !(Math.abs(ns) <= limitNs));
  if (beyond < 0) return { atLeastS: Math.min(holdS, (timesS.at(-1) ?? lastSyncS) - lastSyncS), points };
  if (beyond === 0) return { withinS: 0, points };
  const [fromNs, toNs] = values.slice(beyond - 1, beyond + 1) as [number, number];
  const share = (Math.sign(toNs) * limitNs - fromNs) / (toNs - fromNs);
  return { withinS: (timesS[beyond - 1] as number) + share * READ_EVERY_S - lastSyncS, points };
}

/** Each trial starts so that its cut falls at the given model time. */
const trialsAt = (bench: Bench, rig: Network, cutsNs: readonly number[], holdS: number) =>
  Promise.all(
    cutsNs.map((cutNs, cut) => {
      const cutS = bench.warmUpS * (1 + (cut % CUTS) * STAGGER);
      return trial(bench, { ...rig, startNs: Math.round(cutNs - cutS * 1e9) }, cutS, holdS);
    }),
  );

function worstOf(trials: readonly Holdover[]): Holdover {
  const lastNs = ({ points }: Holdover) => Math.abs(points?.at(-1)?.ns ?? 0);
  return (least(trials, ({ withinS }) => withinS) ?? least(trials, (each) => -lastNs(each))) as Holdover;
}

/** An oscillator does not tell how a loop lags, so a second round closes in on its steepest place and on the worst. */
async function trialsOver(bench: Bench, cycle: Cycle, holdS: number): Promise<Holdover[]> {
  const places = steepestPlaces(bench, cycle, CUTS, holdS);
  const first = await trialsAt(
    bench,
    cycle.rig,
    places.map(({ cutNs }) => cutNs),
    holdS,
  );
  const worst = first.indexOf(worstOf(first));
  const nearNs = places
    .filter((_, i) => i === 0 || i === worst)
    .flatMap(({ cutNs, apartNs }) =>
      range(CUTS).map((i) => Math.max(cycle.fromNs, cutNs + apartNs * ((2 * i + 1) / CUTS - 1))),
    );
  return [...first, ...(await trialsAt(bench, cycle.rig, nearNs, holdS))];
}

export async function measureHoldover(bench: Bench, holdS: number) {
  const cycle = ownCycle(bench, bench.warmUpS * (1 + CUTS * STAGGER));
  // Holdovers that overlap in time would share the oscillator's noise, and count as one.
  const cutsNs = range(CUTS).map((i) => bench.rig.startNs + 1e9 * (2 * bench.warmUpS * (i + 1) + holdS * i));
  const [resting, moving] = await Promise.all([
    trialsAt(bench, bench.resting, cutsNs, holdS),
    cycle && !cycle.why ? trialsOver(bench, cycle, holdS) : undefined,
  ]);
  const figure = (trials: Holdover[]) => ({ ...worstOf(trials), cuts: trials.length });
  return { ...figure(resting), temperature: cycle?.why ? { why: cycle.why } : moving && figure(moving) };
}
