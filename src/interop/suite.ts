// Runs the checks of `ptpemu interop` in order, and repeats one that load on this host may have spoiled.
import { announceTimeout, betterGrandmaster, syncTimeout, worseGrandmaster } from './checks/election.ts';
import { delayAnswers, delayRate, delayTimestamps, firstMessage, relayDelay } from './checks/end-to-end.ts';
import { intervalRequest } from './checks/interval-request.ts';
import { announceRate, learnRole, pdelayRate, syncRate, syncTimestamps } from './checks/leading.ts';
import { contact, neighborRate, pdelayAnswers, pdelayTimestamps, pdelayTurnaround } from './checks/link.ts';
import { asCapable, lostPdelayAnswers } from './checks/lost-answers.ts';
import { encodings, followUps, sequenceIds } from './checks/messages.ts';
import { relayAnnounce, relayCorrection, relayTime } from './checks/relay.ts';
import { takesOrServes } from './checks/takes-or-serves.ts';
import * as tolerance from './checks/tolerance.ts';
import { trueClock } from './checks/true-clock.ts';
import { answeredRequests } from './measure.ts';
import { notApplicable, type Outcome, QUIET_HOST, unknown } from './outcome.ts';
import { type Settings, usesPeerDelay } from './settings.ts';
import type { Check } from './tester.ts';
import { LATE_INTERVALS, type Tester } from './tester.ts';

/** In the order of the script: the stack leads, then it follows us, and last all that it sent is judged. */
export const EVERY_CHECK: readonly Check[] = [
  ...[contact, firstMessage],
  ...[
    syncRate,
    announceRate,
    pdelayRate,
    syncTimestamps,
    delayAnswers,
    delayTimestamps,
    intervalRequest,
    worseGrandmaster,
  ],
  ...[lostPdelayAnswers, asCapable],
  ...[betterGrandmaster, trueClock, relayTime, relayCorrection, relayAnnounce, relayDelay, delayRate, syncTimeout],
  ...[tolerance.negativeCorrection, tolerance.fractionalCorrection, tolerance.unknownTlvs, tolerance.driftTracking],
  ...[tolerance.lostFollowUps, announceTimeout, tolerance.sequenceWrap],
  ...[pdelayAnswers, pdelayTurnaround, pdelayTimestamps, neighborRate, encodings, sequenceIds, followUps],
  takesOrServes,
];

export function scriptOf({ emulated }: Pick<Settings, 'emulated'>): Check[] {
  const p2p = usesPeerDelay({ emulated });
  const has = { p2p, 'no-p2p': !p2p, e2e: emulated?.delayMechanism === 'e2e', emulated };
  return EVERY_CHECK.filter(({ needs }) => !needs || has[needs]).map((check) => {
    return { ...check, expected: (emulated && check.expectedExactly) ?? check.expected };
  });
}

/** The script on a real cable. */
export const CHECKS: readonly Check[] = scriptOf({});

export interface CheckResult extends Outcome {
  readonly name: string;
  readonly expected: string;
  readonly durationS: number;
}

export const SKIPPED = 'left out by --skip';
const MOST_TRIES = 3;

/** Whether a stack on this host seems to wait for a processor while we do not, going by its slow answers. */
const isStarved = ({ port, syncIntervalS }: Tester): boolean =>
  answeredRequests(port).some(({ roundTripNs }) => roundTripNs > LATE_INTERVALS * syncIntervalS * 1e9);

/**
 * Runs a check, allowing for trouble on our side, which can make a frame late or imitate the silence that some checks
 * expect. A check that acts on the stack is then tried again. The others judge the whole run so far. The load is
 * sampled each second, so the second before a check counts too.
 */
async function fairly(check: Check, tester: Tester): Promise<Outcome> {
  for (let tries = 1; ; tries++) {
    const startS = check.acts ? tester.nowS : 0;
    const { isTiming, ...outcome } = await check.run(tester);
    const cause = isTiming
      ? tester.trouble(isStarved(tester) ? 'load' : 'stall', startS - 1)
      : check.acts && outcome.status === 'pass' && tester.trouble('link', startS);
    if (!cause && !(isTiming && outcome.status === 'unknown')) return outcome;
    if (!check.acts || tries === MOST_TRIES)
      return cause ? unknown(`${outcome.got}, but ${cause}`, QUIET_HOST) : outcome;
  }
}

/** Runs the checks in order. It ends early if there is no contact with the stack. */
export async function runSuite(tester: Tester, onResult: (result: CheckResult) => void): Promise<void> {
  for (const check of scriptOf(tester.settings)) {
    const { name, expected } = check;
    const startS = tester.nowS;
    const outcome = tester.settings.skip.includes(name) ? notApplicable(SKIPPED) : await fairly(check, tester);
    const frame = outcome.status === 'fail' ? (outcome.frame ?? tester.recording.frames.length) : undefined;
    tester.outcomes.set(name, outcome);
    onResult({ name, expected, ...outcome, frame, durationS: Number((tester.nowS - startS).toFixed(3)) });
    if (name === contact.name && outcome.status !== 'pass') return;
    if (name === contact.name) await learnRole(tester);
  }
}
