// Checks the end-to-end delay mechanism: the stack's Delay_Reqs, its answers to ours, and what a relay adds to them.
import { RATE_TOLERANCE } from '../../traffic/check/streams.ts';
import { nsBetween } from '../../traffic/seen.ts';
import { NO_INTERVAL } from '../../wire/profiles.ts';
import type { PortIdentity } from '../../wire/types.ts';
import { carriedTimes, nsText, quantileBy, type Served, timeText } from '../measure.ts';
import { fail, notApplicable, type Outcome, pass, unknown } from '../outcome.ts';
import { type Of, type TesterPort, ZERO_TIME } from '../port.ts';
import { CABLE_NS } from '../settings.ts';
import type { Check, Tester } from '../tester.ts';
import { awaitSign, lead, neverFollows, whyNotFollowing } from './election.ts';
import { LONGEST_SILENCE_S, whyNotLeading } from './leading.ts';

const REQUESTS = 10;
/** Every second request carries this, as if it had crossed a transparent clock. The answer must give it back. */
const CORRECTION_NS = 1_234_567.875;
/** Requests come at random, up to two intervals apart. The mean of this many has a deviation of 6%. */
const WATCHED_INTERVALS = 100;
/** IEEE 1588 lets Delay_Req be up to 32 times as rare as Sync. */
const RAREST = 32;

const isSame = (a: PortIdentity, b: PortIdentity) =>
  a.clockIdentity === b.clockIdentity && a.portNumber === b.portNumber;

export const firstMessage: Check = {
  name: 'contact',
  expected: `a PTP message within ${LONGEST_SILENCE_S} s, or else once we lead`,
  needs: 'no-p2p',
  async run(tester) {
    const { ports, port, settings } = tester;
    const first = () => ports.map(({ fromStack }) => fromStack[0]?.message).find(Boolean);
    await awaitSign(tester, first);
    const message = first();
    if (message) return pass(`it sends ${message.messageType}`);
    if (port.stray) return unknown(`nothing for us, but ${port.stray}`, 'Make the options fit the stack');
    if (settings.emulated?.delayMechanism === 'none') return pass('it measures no delay, and so may be silent');
    return unknown(`no PTP message in ${timeText(tester.nowS)}`, 'See its log, and make the options fit the stack');
  },
};

interface Exchange {
  readonly request: Of<'Delay_Req'>;
  readonly answers: readonly Of<'Delay_Resp'>[];
}

function exchangesOf(port: TesterPort): Exchange[] {
  const toUs = port.heard('Delay_Resp').filter(({ message }) => isSame(message.requestingPortIdentity, port.identity));
  return port.sent('Delay_Req').map((request) => {
    return { request, answers: toUs.filter(({ message }) => message.sequenceId === request.message.sequenceId) };
  });
}

/** Sends the requests no faster than the answers allow. */
async function exchange(tester: Tester, port: TesterPort): Promise<Exchange[]> {
  for (let count = 0; count < REQUESTS; count++) {
    const correctionNs = count % 2 ? CORRECTION_NS : 0;
    port.send({ ...port.header('Delay_Req', NO_INTERVAL), correctionNs, originTimestamp: ZERO_TIME });
    await tester.sleep(2 * tester.syncIntervalS);
    const stated = port.heard('Delay_Resp').at(-1)?.message.logMessageInterval ?? 0;
    await tester.sleep(Math.min(RAREST, 2 ** stated) - 2 * tester.syncIntervalS);
  }
  return exchangesOf(port);
}

/** A failure unless each request has one answer, from the port whose Syncs come here. */
function wrongAnswer(port: TesterPort, exchanges: readonly Exchange[]): Outcome | undefined {
  const sender = port.heard('Sync').at(-1)?.message.sourcePortIdentity;
  for (const { request, answers } of exchanges) {
    const [answer, second] = answers;
    const { sequenceId } = request.message;
    if (!answer) return fail(`no Delay_Resp with our identity and the sequenceId ${sequenceId}`, request.frame);
    if (second) return fail(`a second Delay_Resp to request ${sequenceId}`, second.frame);
    const { sourcePortIdentity, logMessageInterval } = answer.message;
    if (sender && !isSame(sender, sourcePortIdentity))
      return fail('a Delay_Resp from another port than the Syncs', answer.frame);
    if (logMessageInterval === NO_INTERVAL) return fail('a Delay_Resp that states no interval', answer.frame);
  }
  return undefined;
}

/** From our request's departure to the time of arrival in its answer, with the correction that we gave it put back. */
function upstreamNs({ grandmaster }: Tester, { request, answers }: Exchange): number {
  const { receiveTimestamp, correctionNs } = (answers[0] as Of<'Delay_Resp'>).message;
  return nsBetween(grandmaster.timeAt(request.time), receiveTimestamp) - correctionNs + request.message.correctionNs;
}

function judgeDelays(
  tester: Tester,
  exchanges: readonly Exchange[],
  cablesNs: number,
  delayOf: (one: Exchange) => number,
) {
  const worst = quantileBy(exchanges, (one) => Math.abs(delayOf(one) - cablesNs), 1) as Exchange;
  const got = `a delay of ${nsText(delayOf(worst))} at worst, over ${nsText(cablesNs)} of cable`;
  return Math.abs(delayOf(worst) - cablesNs) <= tester.toleranceNs ? pass(got) : fail(got, worst.answers[0]?.frame);
}

export const delayAnswers: Check = {
  name: 'delay-answers',
  expected: 'as a grandmaster, one Delay_Resp to each Delay_Req, with its sequenceId, our identity and an interval',
  needs: 'e2e',
  async run(tester) {
    const { port } = tester;
    return whyNotLeading(tester) ?? wrongAnswer(port, await exchange(tester, port)) ?? pass(`all ${REQUESTS} answered`);
  },
};

export const delayTimestamps: Check = {
  name: 'delay-timestamps',
  expected:
    "timestamps and corrections in Delay_Resp that, with its Syncs, give the cable's delay within the tolerance",
  needs: 'e2e',
  run(tester) {
    const { port, grandmaster } = tester;
    const reason = whyNotLeading(tester) ?? tester.lacks(delayAnswers.name);
    if (reason) return reason;
    const syncs = carriedTimes(port, 0);
    if (syncs.length < 2) return unknown('it sent too few Syncs with their times', 'See why it sends so few');
    const downstreamNs = ({ origin, correctionNs, sync }: Served) =>
      nsBetween(origin, grandmaster.timeAt(sync.time)) - correctionNs;
    // Its clock runs at a rate of its own, so the way down is taken between the Syncs on both sides of the request.
    return judgeDelays(tester, exchangesOf(port), CABLE_NS, (one) => {
      const { atS } = one.request;
      const last = syncs.findLastIndex(({ sync }) => sync.atS <= atS);
      const [from, to] = syncs.slice(Math.max(0, Math.min(last, syncs.length - 2))) as [Served, Served];
      const share = (atS - from.sync.atS) / (to.sync.atS - from.sync.atS);
      return (downstreamNs(from) + share * (downstreamNs(to) - downstreamNs(from)) + upstreamNs(tester, one)) / 2;
    });
  },
};

export const delayRate: Check = {
  name: 'delay-rate',
  expected: 'as a follower, Delay_Reqs no more than 30% sooner on average than our Delay_Resp allows',
  needs: 'e2e',
  async run(tester) {
    const { port, grandmaster, settings } = tester;
    if (!settings.emulated?.keepsTime) return notApplicable('a clock that keeps no time needs no delay');
    const reason = neverFollows(tester) ?? (await whyNotFollowing(tester));
    if (reason) return reason;
    // Slower than the usual rate, so that a stack which goes by its own setting shows.
    const allowedS = 2 ** (grandmaster.logSyncInterval + ++grandmaster.logSyncsPerDelay);
    await tester.sleep(4 * allowedS);
    const { nowS: startS } = tester;
    await tester.sleep(WATCHED_INTERVALS * allowedS);
    grandmaster.logSyncsPerDelay--;
    const requests = port.heard('Delay_Req', startS);
    const meanS = (tester.nowS - startS) / requests.length;
    const frame = port.heard('Delay_Req').at(-1)?.frame;
    if (meanS > RAREST * allowedS)
      return fail(`${requests.length} Delay_Req in ${timeText(tester.nowS - startS)}`, frame);
    const got = `Delay_Req every ${timeText(meanS)} on average, where we allow ${timeText(allowedS)}`;
    return meanS >= (1 - RATE_TOLERANCE) * allowedS ? pass(got) : fail(got, frame);
  },
};

export const relayDelay: Check = {
  name: 'relay-delay',
  expected: "an answer to each Delay_Req on the second interface, whose correction leaves only the cables' delay",
  needs: 'e2e',
  async run(tester) {
    const { port, farPort } = tester;
    if (!farPort) return notApplicable('there is no second interface');
    const failure = await lead(tester);
    if (failure) return failure;
    const exchanges = await exchange(tester, farPort);
    // A boundary clock answers by itself, and a transparent clock lets us answer.
    const isOurs = exchanges[0]?.answers.some(({ message }) => isSame(message.sourcePortIdentity, port.identity));
    return (
      wrongAnswer(farPort, exchanges) ??
      judgeDelays(tester, exchanges, (isOurs ? 2 : 1) * CABLE_NS, (one) => upstreamNs(tester, one))
    );
  },
};
