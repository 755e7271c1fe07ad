// Checks the stack's answers to our Pdelay_Reqs.
import { isTwoStep, MAX_RATE_OFFSET, nsBetween } from '../../traffic/seen.ts';
import { type Answered, answeredRequests, medianBy, nsText, quantileBy, successive, timeText } from '../measure.ts';
import { combined, fail, mistimed, notApplicable, type Outcome, pass, QUIET_HOST, unknown } from '../outcome.ts';
import type { TesterPort } from '../port.ts';
import { CABLE_NS } from '../settings.ts';
import type { Check } from '../tester.ts';
import { LATE_INTERVALS, type Tester } from '../tester.ts';
import { awaitSign } from './election.ts';
import { LONGEST_SILENCE_S } from './leading.ts';
import { wrongRateRatio } from './rate-ratio.ts';
import { judgeSteady, type OffsetReading } from './steady.ts';

const CONTACT_S = 10;
/** A script with little to do still runs this long, so that one slow or lost answer does not decide a check. */
const LEAST_RUN_S = 21;
/** A request this recent may still be answered. */
export const ANSWER_S = 0.2;
const MAX_TURNAROUND_NS = 10e6;
/** Wide enough for software timestamps at both ends, and for a stack that shortens its link by a latency. */
const MAX_LINK_DELAY_NS = 500e3;
const TOO_FEW = unknown('it gave too few whole answers', 'See why it does not answer Pdelay_Req');

const onEachPort =
  (judge: (port: TesterPort, tester: Tester) => Outcome) =>
  (tester: Tester): Outcome =>
    combined(
      tester.ports.map((port) => {
        const outcome = judge(port, tester);
        return tester.farPort ? { ...outcome, got: `${port.name}: ${outcome.got}` } : outcome;
      }),
    );

/** Only a stack that shows the peer delay mechanism owes us an answer. One with end-to-end delay may be wholly silent. */
function whyUnanswered(port: TesterPort, { settings, nowS }: Tester): Outcome {
  const answer = port.heard('Pdelay_Resp')[0] ?? port.heard('Pdelay_Resp_Follow_Up')[0];
  if (answer) {
    const cause = 'a Pdelay_Resp or its follow-up is missing, or has the wrong sequenceId or requestingPortIdentity';
    return fail(`no whole answer: ${cause}`, answer.frame);
  }
  const last = port.fromStack.at(-1);
  if (last?.malformed) return fail(`no answer, and a malformed message: ${last.malformed}`, last.frame);
  const request = port.heard('Pdelay_Req').at(-1);
  if (request) return mistimed('it sends Pdelay_Req, but does not answer ours', request.frame);
  const peerDelay = settings.emulated
    ? 'For end-to-end delay, give --profile default --delay-mechanism e2e'
    : 'Set its delay mechanism to P2P, as end-to-end delay is not tested';
  if (last) return unknown('it sends PTP but no Pdelay, as a stack with end-to-end delay does', peerDelay);
  if (port.stray) return unknown(`no answer, but ${port.stray}`, `Make the options fit the stack. ${peerDelay}`);
  const hint = settings.emulated
    ? 'See its log.'
    : 'Is the stack running at the other end of this cable, and on this --transport?';
  return unknown(`no PTP message in ${settings.emulated ? timeText(nowS) : `${CONTACT_S} s`}`, `${hint} ${peerDelay}`);
}

export const contact: Check = {
  name: 'contact',
  needs: 'p2p',
  expected: `an answer to a Pdelay_Req within ${CONTACT_S} s`,
  expectedExactly: `an answer to a Pdelay_Req within ${LONGEST_SILENCE_S} s, or else once we lead`,
  async run(tester) {
    const answers = () => tester.ports.every((port) => answeredRequests(port).length > 0);
    await (tester.settings.emulated ? awaitSign(tester, answers) : tester.until(CONTACT_S, answers));
    return onEachPort((port) => {
      const responder = port.heard('Pdelay_Resp').at(-1)?.message.sourcePortIdentity.clockIdentity;
      return answeredRequests(port).length > 0 ? pass(`${responder} answers`) : whyUnanswered(port, tester);
    })(tester);
  },
};

function judgeAnswers(port: TesterPort, { nowS }: Tester): Outcome {
  // A requester takes a second answer for a second neighbour, and stops using the link.
  const second = port.answers.find(({ isRepeat }) => isRepeat);
  if (second)
    return fail(`a second ${second.message.messageType} to request ${second.message.sequenceId}`, second.frame);
  const answered = new Set(answeredRequests(port).map(({ request }) => request));
  const [first] = answered;
  const requests = port.sent('Pdelay_Req', first?.atS).filter(({ atS }) => atS < nowS - ANSWER_S);
  const missed = requests.filter((request) => !answered.has(request));
  const got = `${requests.length - missed.length} of ${requests.length} answered`;
  return missed.length <= requests.length / 20 ? pass(got) : mistimed(got, missed[0]?.frame);
}

export const pdelayAnswers: Check = {
  name: 'pdelay-answers',
  needs: 'p2p',
  expected: 'a whole answer to 19 in 20 of our Pdelay_Reqs, and two answers to none',
  async run(tester) {
    await tester.sleep(LEAST_RUN_S - tester.nowS);
    return onEachPort(judgeAnswers)(tester);
  },
};

export const pdelayTurnaround: Check = {
  name: 'pdelay-turnaround',
  needs: 'p2p',
  expected: '9 in 10 Pdelay_Resps within 10 ms of the request',
  run: onEachPort((port, tester) => {
    const answers = answeredRequests(port);
    const usualNs = quantileBy(answers, ({ roundTripNs }) => roundTripNs, 0.9)?.roundTripNs ?? Number.NaN;
    const got = `9 in 10 within ${timeText(usualNs / 1e9)}`;
    if (usualNs <= MAX_TURNAROUND_NS) return pass(got);
    // The stack may run on this host, and wait for a processor. Only the slow answers of quiet seconds count against it.
    const slow = answers.filter(({ roundTripNs }) => roundTripNs > MAX_TURNAROUND_NS);
    const causes = slow.map(({ request: { atS } }) => tester.trouble('load', atS - 1, atS + 1.5));
    const own = slow.filter((_, index) => !causes[index]);
    if (own.length > answers.length / 10) return fail(got, own[0]?.responseFrame);
    return unknown(
      `9 in 10 Pdelay_Resps took up to ${timeText(usualNs / 1e9)}, but ${causes.find(Boolean)}`,
      QUIET_HOST,
    );
  }),
};

export const pdelayTimestamps: Check = {
  name: 'pdelay-timestamps',
  needs: 'p2p',
  expected: 'answers that each give a link delay within 500 us of zero',
  expectedExactly: `answers that each give the cable's delay of ${CABLE_NS} ns, within the tolerance`,
  run: onEachPort((port, { syncIntervalS, settings, toleranceNs }) => {
    const answers = answeredRequests(port);
    const median = medianBy(answers, ({ linkDelayNs }) => linkDelayNs);
    if (!median) return TOO_FEW;
    const describe = ({ linkDelayNs }: Answered) => `a link delay of ${timeText(linkDelayNs / 1e9)}`;
    if (settings.emulated) {
      const errorNs = ({ linkDelayNs }: Answered) => Math.abs(linkDelayNs - CABLE_NS);
      const worst = quantileBy(answers, errorNs, 1) as Answered;
      const got = `a link delay of ${nsText(worst.linkDelayNs)} at worst, over ${CABLE_NS} ns of cable`;
      return errorNs(worst) <= toleranceNs ? pass(got) : fail(got, worst.lastFrame);
    }
    if (Math.abs(median.linkDelayNs) > MAX_LINK_DELAY_NS) return fail(describe(median), median.lastFrame);
    const beyond = (limitNs: number) => answers.find(({ linkDelayNs }) => Math.abs(linkDelayNs) > limitNs);
    const [wild, stray] = [LATE_INTERVALS * syncIntervalS * 1e9, MAX_LINK_DELAY_NS].map(beyond);
    if (wild) return mistimed(describe(wild), wild.lastFrame);
    if (!stray) return pass(describe(median));
    return unknown(
      `one answer gives ${describe(stray)}, which a host with software timestamps could cause`,
      QUIET_HOST,
    );
  }),
};

export const neighborRate: Check = {
  name: 'neighbor-rate',
  needs: 'p2p',
  expected:
    'answers whose timestamps advance within 1000 ppm of our clock, and a cumulativeScaledRateOffset that fits them',
  run: onEachPort((port, tester) => {
    const readings = answeredRequests(port).flatMap(({ request: { atS }, arrivalTime, departureTime, lastFrame }) =>
      departureTime ? { atS, frame: lastFrame, offsetNs: nsBetween(arrivalTime, departureTime) } : [],
    );
    const rates = successive(readings).map(([before, after]) => {
      return { offset: (after.offsetNs - before.offsetNs) / ((after.atS - before.atS) * 1e9), frame: after.frame };
    });
    const median = medianBy(rates, ({ offset }) => offset);
    // IEEE 1588 lets a responder give only the difference, in the correctionField.
    const hasTimestamps = port
      .heard('Pdelay_Resp')
      .some(
        ({ message }) =>
          isTwoStep(message) && (message.majorSdoId !== 0 || message.requestReceiptTimestamp.seconds > 0),
      );
    if (!hasTimestamps) return notApplicable('its answers give a turnaround, and no timestamps');
    if (!median) return TOO_FEW;
    const got = `${Number((median.offset * 1e6).toFixed(1))} ppm`;
    if (Math.abs(median.offset) > MAX_RATE_OFFSET) return fail(got, median.frame);
    // It may steer this clock while we serve time, and a servo may act on our last Sync a second later.
    const weServed = (before: OffsetReading, after: OffsetReading) =>
      tester.port.sent('Sync', before.atS - 1).some(({ atS }) => atS < after.atS);
    const steady = judgeSteady(tester, readings, weServed);
    if (steady.status === 'fail') return steady;
    return wrongRateRatio(tester, port) ?? (steady.status === 'pass' ? pass(got) : steady);
  }),
};
