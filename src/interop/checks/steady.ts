// Checks that the time in the tested stack's messages advances steadily, with no unexplained step.
import { MAX_JITTER_NS, MAX_RATE_OFFSET } from '../../traffic/seen.ts';
import { successive, timeText } from '../measure.ts';
import { mistimed, type Outcome, pass, QUIET_HOST, unknown } from '../outcome.ts';
import { LATE_INTERVALS, type Tester } from '../tester.ts';

/** How far the time in a frame of the stack's was ahead of ours. */
export interface OffsetReading {
  readonly atS: number;
  readonly frame: number;
  readonly offsetNs: number;
}

const driftNs = (from: OffsetReading, to: OffsetReading): number => MAX_RATE_OFFSET * (to.atS - from.atS) * 1e9;

/** Whether it is as near to our time as a clock can be that was set to ours after the earlier reading. */
export const isOurTime = (earlier: OffsetReading, reading: OffsetReading): boolean =>
  Math.abs(reading.offsetNs) <= MAX_JITTER_NS + driftNs(earlier, reading);

/** Whether its time kept within its jitter and 1000 ppm of ours between any two readings, but for steps that we caused. */
export function judgeSteady(
  tester: Tester,
  readings: readonly OffsetReading[],
  weCaused: (before: OffsetReading, after: OffsetReading) => boolean,
): Outcome {
  const moves = successive(readings).map(([from, to]) => ({ from, to, ns: to.offsetNs - from.offsetNs }));
  const { emulated } = tester.settings;
  const jitterNs = emulated ? tester.toleranceNs : MAX_JITTER_NS;
  let outcome = pass(`no step of its own in ${moves.length} intervals`);
  // The most that it has gained and lost since any earlier reading, beyond what its rate may explain.
  let [gainedNs, lostNs] = [0, 0];
  for (const [index, { from, to, ns }] of moves.entries()) {
    gainedNs = Math.max(0, gainedNs + ns - driftNs(from, to));
    lostNs = Math.max(0, lostNs - ns - driftNs(from, to));
    if (Math.max(gainedNs, lostNs) <= jitterNs) continue;
    [gainedNs, lostNs] = [0, 0];
    if (weCaused(from, to)) continue;
    const got = `its time moved by ${timeText(ns / 1e9)} against ours in ${timeText(to.atS - from.atS)}`;
    const isUndone = [moves[index - 1], moves[index + 1]].some((next) => next && Math.abs(1 + next.ns / ns) < 0.5);
    if (emulated || !isUndone || Math.abs(ns) > LATE_INTERVALS * tester.syncIntervalS * 1e9)
      return mistimed(got, to.frame);
    outcome = unknown(`${got} for one frame, which a host with software timestamps could cause`, QUIET_HOST);
  }
  return outcome;
}
