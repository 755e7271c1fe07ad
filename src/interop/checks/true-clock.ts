// Checks the stack's true clock against the time that we serve, which only the emulated clock shows.
import { nsText, timeText } from '../measure.ts';
import { fail, notApplicable, type Outcome, pass } from '../outcome.ts';
import type { Check, Tester } from '../tester.ts';
import { claims, lead, neverFollows, ONLY_LEADS } from './election.ts';

/** It stays locked for at least this long, and for as long as it took, so a clock that only passes by cannot pass. */
const HOLD_S = { first: 60, again: 10 };
const LONGEST_LOCK_S = 1800;
/** The wait ends once a span like this has not cut the error by a tenth. ptpd's servo has a time constant of 90 s. */
const PROGRESS_S = 200;
/** So many tolerances that a clock which only drifts towards our new time has left it again before its hold is over. */
const SHIFT_TOLERANCES = 10;

async function awaitLock(tester: Tester, startS: number, holdS: number): Promise<Outcome> {
  const { grandmaster, trueClock, toleranceNs } = tester;
  /** The largest error in each span of PROGRESS_S. */
  const spansNs: number[] = [];
  let lock: { readonly afterS: number; worstNs: number } | undefined;
  let [read, lastS] = [0, 0];
  for (;;) {
    await tester.sleep(1);
    for (const { atS, aheadNs } of trueClock.slice(read).filter(({ atS }) => atS >= startS)) {
      const errorNs = aheadNs - grandmaster.aheadNs;
      lastS = atS - startS;
      const span = Math.floor(lastS / PROGRESS_S);
      if (!(Math.abs(errorNs) <= Math.abs(spansNs[span] ?? 0))) spansNs[span] = errorNs;
      lock = Math.abs(errorNs) <= toleranceNs ? (lock ?? { afterS: lastS, worstNs: 0 }) : undefined;
      if (lock) lock.worstNs = Math.max(lock.worstNs, Math.abs(errorNs));
    }
    read = trueClock.length;
    const waitedS = tester.nowS - startS;
    if (waitedS - lastS > HOLD_S.first)
      return fail(`it took none of our Syncs for ${timeText(waitedS - lastS)}`, undefined);
    if (lock) {
      const heldS = lastS - lock.afterS;
      if (heldS < Math.max(holdS, lock.afterS)) continue;
      const held = `then within ${nsText(lock.worstNs)} for ${timeText(heldS)}`;
      return pass(`locked after ${timeText(lock.afterS)}, and ${held}`);
    }
    const [before = Infinity, last = 0] = [2, 1].map((back) => spansNs[Math.floor(lastS / PROGRESS_S) - back]);
    if (waitedS > LONGEST_LOCK_S || Math.abs(last) > 0.9 * Math.abs(before)) {
      const against = `against the tolerance of ${nsText(toleranceNs)}`;
      return fail(`its clock is up to ${nsText(last)} off after ${timeText(waitedS)}, ${against}`, undefined);
    }
  }
}

export const trueClock: Check = {
  name: 'true-clock',
  expected: `a clock that locks to our time, and stays within the tolerance for ${HOLD_S.first} s and as long as that took`,
  needs: 'emulated',
  async run(tester) {
    const { keepsTime, onlyLeads } = tester.settings.emulated ?? {};
    if (!keepsTime) return notApplicable('a transparent clock that runs free keeps no time');
    if (onlyLeads) return ONLY_LEADS;
    const reason = neverFollows(tester);
    if (reason) return reason;
    // The time to lock counts from when it yielded to us, if it has already.
    const { port, nowS } = tester;
    const sinceS = tester.grandmaster.service.sync ? (claims(port, 0).at(-1)?.atS ?? nowS) : nowS;
    return (await lead(tester)) ?? awaitLock(tester, sinceS, HOLD_S.first);
  },
};

/**
 * Whether a clock that has locked before follows a shift of our time. One that discards our messages stays right for
 * minutes without them, so that alone shows nothing. Undefined where there is no such clock to see.
 */
export async function followsShift(tester: Tester): Promise<Outcome | undefined> {
  if (tester.lacks(trueClock.name)) return undefined;
  const shiftNs = SHIFT_TOLERANCES * tester.toleranceNs;
  tester.grandmaster.shift(tester.now(), shiftNs);
  const outcome = await awaitLock(tester, tester.nowS, HOLD_S.again);
  const shift = `a shift of ${nsText(shiftNs)}`;
  return outcome.status === 'pass'
    ? pass(`its clock followed ${shift}`)
    : { ...outcome, got: `after ${shift}, ${outcome.got}` };
}
