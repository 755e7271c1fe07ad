import { nsBetween } from '../../capture/pairing.ts';
import { answeredRequests, medianBy, quantile, successive, timeText } from '../measure.ts';
import { type Check, combined, fail, notApplicable, type Outcome, pass } from '../outcome.ts';
import type { Port } from '../port.ts';
import type { Tester } from '../tester.ts';

const CONTACT_S = 10;
/** A script with little to do still runs this long, so that one slow or lost answer does not decide a check. */
const LEAST_RUN_S = 21;
/** A request this recent may still be answered. */
export const ANSWER_S = 0.2;
const MAX_TURNAROUND_NS = 10e6;
/** Wide enough for software timestamps at both ends, and for a stack that shortens its link by a latency. */
const MAX_LINK_DELAY_NS = 500e3;
const MAX_RATE_OFFSET = 1000e-6;

const onEachPort =
  (judge: (port: Port, tester: Tester) => Outcome) =>
  (tester: Tester): Outcome =>
    combined(
      tester.ports.map((port) => {
        const outcome = judge(port, tester);
        return tester.farPort ? { ...outcome, got: `${port.name}: ${outcome.got}` } : outcome;
      }),
    );

function whyUnanswered(port: Port): Outcome {
  const answer = port.heard('Pdelay_Resp')[0] ?? port.heard('Pdelay_Resp_Follow_Up')[0];
  if (answer) {
    const cause = 'a Pdelay_Resp or its follow-up is missing, or has the wrong sequenceId or requestingPortIdentity';
    return fail(`no whole answer: ${cause}`, answer.frame);
  }
  const last = port.fromStack.at(-1);
  if (last?.malformed) return fail(`no answer, and a malformed message: ${last.malformed}`, last.frame);
  if (last) return fail('PTP messages, but no answer. Is its delay mechanism P2P?', last.frame);
  if (port.stray) return fail(`no answer, but ${port.stray.reason}`, port.stray.frame);
  const hint = 'Is the stack running at the other end of this cable, and on this --transport?';
  return fail(`no PTP message in ${CONTACT_S} s. ${hint}`, port.fromUs[0]?.frame);
}

export const contact: Check = {
  name: 'contact',
  expected: `an answer to a Pdelay_Req within ${CONTACT_S} s`,
  async run(tester) {
    await tester.until(CONTACT_S, () => tester.ports.every((port) => answeredRequests(port).length > 0));
    return onEachPort((port) => {
      const responder = port.heard('Pdelay_Resp').at(-1)?.message.sourcePortIdentity.clockIdentity;
      return answeredRequests(port).length > 0 ? pass(`${responder} answers`) : whyUnanswered(port);
    })(tester);
  },
};

function judgeAnswers(port: Port, { nowS }: Tester): Outcome {
  const answered = new Set(answeredRequests(port).map(({ request }) => request));
  const [first] = answered;
  const requests = port.sent('Pdelay_Req', first?.atS).filter(({ atS }) => atS < nowS - ANSWER_S);
  const missed = requests.filter((request) => !answered.has(request));
  const got = `${requests.length - missed.length} of ${requests.length} answered`;
  return missed.length <= requests.length / 20 ? pass(got) : fail(got, missed[0]?.frame);
}

export const pdelayAnswers: Check = {
  name: 'pdelay-answers',
  expected: 'a whole answer to 19 in 20 of our Pdelay_Reqs',
  async run(tester) {
    await tester.sleep(LEAST_RUN_S - tester.nowS);
    return onEachPort(judgeAnswers)(tester);
  },
};

export const pdelayTurnaround: Check = {
  name: 'pdelay-turnaround',
  expected: '9 in 10 Pdelay_Resps within 10 ms of the request',
  run: onEachPort((port) => {
    const answers = answeredRequests(port);
    const usualNs = quantile(
      answers.map(({ roundTripNs }) => roundTripNs),
      0.9,
    );
    const got = `9 in 10 within ${timeText(usualNs / 1e9)}`;
    const slow = answers.find(({ roundTripNs }) => roundTripNs > MAX_TURNAROUND_NS);
    return usualNs <= MAX_TURNAROUND_NS ? pass(got) : fail(got, slow?.responseFrame);
  }),
};

export const pdelayTimestamps: Check = {
  name: 'pdelay-timestamps',
  expected: 'answers that give a median link delay within 500 us of zero',
  run: onEachPort((port) => {
    const median = medianBy(answeredRequests(port), ({ linkDelayNs }) => linkDelayNs);
    if (!median) return notApplicable('there is no answer');
    const got = `a link delay of ${timeText(median.linkDelayNs / 1e9)}`;
    return Math.abs(median.linkDelayNs) <= MAX_LINK_DELAY_NS ? pass(got) : fail(got, median.lastFrame);
  }),
};

export const neighborRate: Check = {
  name: 'neighbor-rate',
  expected: 'answers whose timestamps advance within 1000 ppm of our clock',
  run: onEachPort((port) => {
    const rates = successive(answeredRequests(port)).flatMap(([before, after]) => {
      if (!before.departureTime || !after.departureTime) return [];
      const theirsNs = nsBetween(before.departureTime, after.departureTime);
      return { offset: theirsNs / nsBetween(before.arrivalTime, after.arrivalTime) - 1, frame: after.lastFrame };
    });
    const median = medianBy(rates, ({ offset }) => offset);
    // IEEE 1588 lets a responder give only the difference, in the correctionField.
    const hasTimestamps = port
      .heard('Pdelay_Resp')
      .some(({ message }) => message.majorSdoId !== 0 || message.requestReceiptTimestamp.seconds > 0);
    if (!median || !hasTimestamps) return notApplicable('its answers give a turnaround, and no timestamps');
    const got = `${Number((median.offset * 1e6).toFixed(1))} ppm`;
    return Math.abs(median.offset) <= MAX_RATE_OFFSET ? pass(got) : fail(got, median.frame);
  }),
};
