// Checks what the stack does when we withhold Pdelay answers.
import { timeText } from '../measure.ts';
import { mistimed, notApplicable, pass, unknown } from '../outcome.ts';
import type { Check, Tester } from '../tester.ts';
import { lead, stoppedSyncs } from './election.ts';
import { LONGEST_SILENCE_S, statedIntervalS, whyNotLeading } from './leading.ts';
import { awaitRelay, judgeRelayedTime } from './relay.ts';
import { firstLock } from './true-clock.ts';

/** allowedLostResponses is 3 in 802.1AS-2011 and 9 in 802.1AS-2020. */
const MOST_LOST_RESPONSES = 12;
const MOST_ANSWERS_TO_RESUME = 10;

/** Some stacks space their requests at random, up to twice the interval. */
const timeForS = (tester: Tester, requests: number): number =>
  2 * requests * Math.min(4, statedIntervalS(tester, 'Pdelay_Req'));

/** After an earlier check has failed, it may take a receipt timeout for the stack to lead again. */
const awaitSync = (tester: Tester, sinceS = tester.nowS) =>
  tester.until(10 * tester.announceIntervalS, () => tester.port.heard('Sync', sinceS)[0]);

const whyNoRequests = (tester: Tester) =>
  tester.port.heard('Pdelay_Req').length === 0 ? tester.lacks('pdelay-rate') : undefined;

export const lostPdelayAnswers: Check = {
  name: 'lost-pdelay-answers',
  needs: 'p2p',
  expected: 'Pdelay_Reqs and Syncs that go on when one answer is lost, and the follow-up of the next',
  acts: true,
  async run(tester) {
    const { port, farPort, stack, settings } = tester;
    const reason = whyNoRequests(tester);
    if (reason) return reason;
    if (stack.leads) await awaitSync(tester);
    // A stack that only follows may measure its link only while it does, and the time that it passes on must be right first.
    if (settings.emulated?.keepsTime && !stack.speaks) await firstLock(tester);
    // A relay that never leads has Syncs to send only while we serve it.
    const relays = farPort && !stack.speaks && !(await lead(tester)) && (await awaitRelay(tester, farPort));
    const sinceS = tester.nowS;
    const losses: ('both' | 'followUp')[] = ['both', 'followUp'];
    port.withhold = () => losses.shift();
    const requests = () => port.heard('Pdelay_Req', sinceS);
    // An automotive follower slows its requests once it has locked.
    const wentOn = await tester.until(
      settings.emulated ? LONGEST_SILENCE_S : timeForS(tester, 4),
      () => requests().length >= 4,
    );
    port.withhold = undefined;
    if (!wentOn) return mistimed('its Pdelay_Reqs stopped', port.heard('Pdelay_Req').at(-1)?.frame);
    if (relays) return judgeRelayedTime(tester, farPort, sinceS);
    return (stack.leads && stoppedSyncs(tester, sinceS)) || pass('it carried on');
  },
};

export const asCapable: Check = {
  name: 'as-capable',
  needs: 'p2p',
  expected: `Syncs that stop within ${MOST_LOST_RESPONSES} unanswered Pdelay_Reqs, and resume within ${MOST_ANSWERS_TO_RESUME} answered ones`,
  expectedExactly: `Syncs that stop within ${MOST_LOST_RESPONSES} unanswered Pdelay_Reqs, and resume within ${MOST_ANSWERS_TO_RESUME} answered ones or as many seconds`,
  acts: true,
  async run(tester) {
    const { port, settings } = tester;
    if (settings.profile !== 'gptp') return notApplicable('only the gptp profile ties Sync to Pdelay answers');
    const reason = whyNotLeading(tester) ?? whyNoRequests(tester);
    if (reason) return reason;
    if (!(await awaitSync(tester))) return unknown('it sends no Sync that could stop', 'See why its Syncs stopped');
    const requestsSince = (sinceS: number) => port.heard('Pdelay_Req', sinceS).length;
    // Longer than a stack that is only busy would pause.
    const quietS = Math.max(1, 4 * tester.syncIntervalS);
    const isSilent = () => port.heard('Sync', tester.nowS - quietS).length === 0;
    const lostS = tester.nowS;
    const lostAtLastSync = () => requestsSince(lostS) - requestsSince(port.heard('Sync').at(-1)?.atS ?? lostS);
    port.withhold = () => 'both';
    await tester.until(
      timeForS(tester, MOST_LOST_RESPONSES) + quietS,
      () => isSilent() || lostAtLastSync() > MOST_LOST_RESPONSES,
    );
    port.withhold = undefined;
    const lost = lostAtLastSync();
    if (!isSilent())
      return mistimed(`Syncs went on after ${lost} unanswered requests`, port.heard('Sync').at(-1)?.frame);
    const answeredS = tester.nowS;
    const resumed = () => port.heard('Sync', answeredS)[0];
    // A scenario's requests may come 8 times as often as 802.1AS has them, and ptp4l measures its rate over 2 s first.
    const answers =
      MOST_ANSWERS_TO_RESUME / (settings.emulated ? Math.min(1, statedIntervalS(tester, 'Pdelay_Req')) : 1);
    await tester.until(timeForS(tester, answers), () => resumed() ?? requestsSince(answeredS) > answers);
    const afterText = timeText(tester.nowS - answeredS);
    if (resumed()) return pass(`they stopped after ${lost} unanswered requests, and resumed after ${afterText}`);
    return mistimed(`no Sync in ${afterText} of answers`, port.heard('Sync').at(-1)?.frame);
  },
};
