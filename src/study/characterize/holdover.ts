// Cuts the device's cable, and measures how long its clock stays within the limit.
import { least } from 'd3-array';
import type { Network } from '../../scenario/model.ts';
import { type Bench, curveOf, during } from './bench.ts';
import { ownCycle, steepestNs } from './cycle.ts';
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

/** Each rig starts so that its cut falls at the given model time. At rest there is none, as any time is as good. */
async function worstOf(bench: Bench, rig: Network, cutsNs: readonly (number | undefined)[], holdS: number) {
  const trials = cutsNs.map((cutNs, cut) => {
    const cutS = bench.warmUpS * (1 + (cut % CUTS) * STAGGER);
    const startNs = cutNs === undefined ? rig.startNs : cutNs - Math.round(cutS * 1e9);
    return trial(bench, { ...rig, startNs }, cutS, holdS);
  });
  const results = await Promise.all(trials);
  const lastNs = ({ points }: Holdover) => Math.abs(points?.at(-1)?.ns ?? 0);
  const ended = least(results, ({ withinS }) => withinS);
  return { ...(ended ?? least(results, (each) => -lastNs(each))), cuts: results.length };
}

export async function measureHoldover(bench: Bench, holdS: number) {
  const cycle = ownCycle(bench, bench.warmUpS * (1 + CUTS * STAGGER));
  const [resting, temperature] = await Promise.all([
    worstOf(bench, bench.resting, Array.from({ length: CUTS }), holdS),
    cycle && worstOf(bench, cycle.rig, steepestNs(bench, cycle, CUTS, holdS), holdS),
  ]);
  return { ...resting, temperature };
}
