import { announceTimeout, betterGrandmaster, syncTimeout, worseGrandmaster } from './checks/election.ts';
import { intervalRequest } from './checks/interval-request.ts';
import { announceRate, learnRole, pdelayRate, syncRate, syncTimestamps } from './checks/leading.ts';
import { contact, neighborRate, pdelayAnswers, pdelayTimestamps, pdelayTurnaround } from './checks/link.ts';
import { asCapable, lostPdelayAnswers } from './checks/lost-answers.ts';
import { encodings, followUps, sequenceIds } from './checks/messages.ts';
import { relayAnnounce, relayCorrection, relayTime } from './checks/relay.ts';
import * as tolerance from './checks/tolerance.ts';
import { type Check, notApplicable, type Outcome } from './outcome.ts';
import type { Tester } from './tester.ts';

/** In the order of the script: the stack leads, then it follows us, and last all that it sent is judged. */
export const CHECKS: readonly Check[] = [
  contact,
  ...[syncRate, announceRate, pdelayRate, syncTimestamps, intervalRequest, worseGrandmaster],
  ...[lostPdelayAnswers, asCapable],
  ...[betterGrandmaster, relayTime, relayCorrection, relayAnnounce, syncTimeout],
  ...[tolerance.negativeCorrection, tolerance.fractionalCorrection, tolerance.unknownTlvs, tolerance.driftTracking],
  ...[tolerance.lostFollowUps, announceTimeout, tolerance.sequenceWrap],
  ...[pdelayAnswers, pdelayTurnaround, pdelayTimestamps, neighborRate, encodings, sequenceIds, followUps],
];

export interface CheckResult extends Outcome {
  readonly name: string;
  readonly expected: string;
  readonly durationS: number;
}

const MOST_TRIES = 3;

/** A failure may be our own doing if the link went down or we sent late, so the check is then tried again. */
async function fairly(check: Check, tester: Tester): Promise<Outcome> {
  for (let tries = 1; ; tries++) {
    const startS = tester.nowS;
    const outcome = await check.run(tester);
    const { disturbance } = tester;
    if (outcome.status !== 'fail' || !check.acts || !disturbance || disturbance.atS < startS) return outcome;
    if (tries === MOST_TRIES) return { ...outcome, got: `${outcome.got} (but ${disturbance.cause})` };
  }
}

export async function runSuite(tester: Tester, onResult: (result: CheckResult) => void): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  try {
    for (const check of CHECKS) {
      const { name, expected } = check;
      const startS = tester.nowS;
      const skipped = tester.settings.skip.includes(name) && 'left out by --skip';
      const reason = results[0]?.status === 'fail' ? 'there is no contact' : skipped;
      const outcome = reason ? notApplicable(reason) : await fairly(check, tester);
      const frame = outcome.status === 'fail' ? (outcome.frame ?? tester.recording.frames.length) : undefined;
      const result = { name, expected, ...outcome, frame, durationS: Number((tester.nowS - startS).toFixed(3)) };
      results.push(result);
      onResult(result);
      if (check === contact && outcome.status === 'pass') await learnRole(tester);
    }
  } finally {
    tester.stop();
  }
  return results;
}
