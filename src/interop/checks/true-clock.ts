// Checks the stack's true clock against the time that we serve, which only the emulated clock shows.
import { nsText, successive, timeText } from '../measure.ts';
import { fail, notApplicable, type Outcome, pass } from '../outcome.ts';
import type { Check, Tester } from '../tester.ts';
import { claims, lead, neverFollows, ONLY_LEADS } from './election.ts';
import { LONGEST_SILENCE_S } from './leading.ts';

/** It stays locked for at least this long, and for as long as it took, so a clock that only passes by cannot pass. */
const HOLD_S = { first: 300, again: 10 };
/** The figure that is given is of these last seconds. That of the whole hold would be just the tolerance. */
const END_S = 10;
const LONGEST_LOCK_S = 1800;
/** The wait ends once a span like this has not cut the error by a tenth. ptpd's servo has a time constant of 90 s. */
const PROGRESS_S = 200;
/** So many tolerances that a clock which only drifts towards our new time has left it again before its hold is over. */
const SHIFT_TOLERANCES = 10;

/** Judges the clock from `startS` on, which may have passed. */
async function awaitLock(tester: Tester, startS: number, holdS: number): Promise<Outcome> {
  const { grandmaster, trueClock, toleranceNs } = tester;
  const worstNs = (fromS: number, toS: number) =>
    trueClock
      .filter(({ atS }) => atS > fromS && atS <= toS)
      .map(({ aheadNs }) => aheadNs - grandmaster.aheadNs)
      .reduce((worst, ns) => (Math.abs(ns) > Math.abs(worst) ? ns : worst), 0);
  let [lockedS, lastS, reviewS] = [Infinity, startS, startS + 2 * PROGRESS_S];
  for (let next = trueClock.findLastIndex(({ atS }) => atS < startS) + 1; ; next++) {
    const reading = await tester.until(LONGEST_SILENCE_S, () => trueClock[next]);
    if (!reading) return fail(`it took none of our Syncs for ${timeText(tester.nowS - lastS)}`, undefined);
    lastS = reading.atS;
    if (Math.abs(reading.aheadNs - grandmaster.aheadNs) <= toleranceNs) {
      lockedS = Math.min(lockedS, lastS);
      if (lastS - lockedS < Math.max(holdS, lockedS - startS)) continue;
      const end = `within ${nsText(Math.abs(worstNs(lastS - END_S, lastS)))} at the end`;
      return pass(
        `it locked after ${timeText(lockedS - startS)}, held for ${timeText(lastS - lockedS)}, and was ${end}`,
      );
    }
    lockedS = Infinity;
    if (lastS < reviewS) continue;
    reviewS = lastS + PROGRESS_S;
    const [beforeNs, ns] = [worstNs(lastS - 2 * PROGRESS_S, lastS - PROGRESS_S), worstNs(lastS - PROGRESS_S, lastS)];
    if (lastS - startS < LONGEST_LOCK_S && Math.abs(ns) < 0.9 * Math.abs(beforeNs)) continue;
    const error = `up to ${nsText(Math.abs(ns))} ${ns < 0 ? 'behind' : 'ahead'} after ${timeText(lastS - startS)}`;
    return fail(`its clock is ${error}, against the tolerance of ${nsText(toleranceNs)}`, undefined);
  }
}

/** Since when we have sent Syncs with no pause and no rival, as an earlier check may have begun to. */
function servingSinceS({ port, syncIntervalS }: Tester): number {
  const syncs = port.sent('Sync', claims(port, 0).at(-1)?.atS);
  const resumed = successive(syncs).findLast(([before, after]) => after.atS - before.atS > 1.5 * syncIntervalS)?.[1];
  return (resumed ?? syncs[0])?.atS ?? 0;
}

/** A clock that discards our messages may stay within the tolerance for minutes, so we move our time away from it. */
async function followsShift(tester: Tester): Promise<Outcome> {
  const shiftNs = SHIFT_TOLERANCES * tester.toleranceNs;
  tester.grandmaster.shift(tester.now(), shiftNs);
  const outcome = await awaitLock(tester, tester.nowS, HOLD_S.again);
  const shift = `a shift of ${nsText(shiftNs)}`;
  return outcome.status === 'pass'
    ? pass(`its clock followed ${shift}`)
    : { ...outcome, got: `after ${shift}, ${outcome.got}` };
}

/** Leads, and judges the first lock. Called again while we still lead, it goes by the same readings. */
export const firstLock = async (tester: Tester): Promise<Outcome> =>
  (await lead(tester)) ?? awaitLock(tester, servingSinceS(tester), HOLD_S.first);

export const trueClock: Check = {
  name: 'true-clock',
  expected: `a clock that locks to our time, stays within the tolerance for ${HOLD_S.first} s and as long as that took, and follows a shift`,
  needs: 'emulated',
  async run(tester) {
    const { keepsTime, onlyLeads } = tester.settings.emulated ?? {};
    if (!keepsTime) return notApplicable('a transparent clock that runs free keeps no time');
    if (onlyLeads) return ONLY_LEADS;
    const reason = neverFollows(tester);
    if (reason) return reason;
    const locked = await firstLock(tester);
    const shifted = locked.status === 'pass' ? await followsShift(tester) : locked;
    return shifted.status === 'pass' ? locked : shifted;
  },
};

/** For a later check: whether the clock follows another shift. Undefined where true-clock does not apply. */
export async function stillFollows(tester: Tester): Promise<Outcome | undefined> {
  const reason = tester.lacks(trueClock.name);
  return reason?.status === 'not-applicable' ? undefined : (reason ?? followsShift(tester));
}
