// Checks that the stack keeps following valid but unusual messages.
import type { Timestamp, Tlv } from '../../wire/types.ts';
import { answeredRequests, timeText } from '../measure.ts';
import { combined, mistimed, type Outcome, pass } from '../outcome.ts';
import { usesPeerDelay } from '../settings.ts';
import type { Check, Tester } from '../tester.ts';
import { BEST, claims, lead, whyNotFollowing } from './election.ts';
import { whySilent } from './leading.ts';
import { ANSWER_S } from './link.ts';
import { judgeRelayedTime } from './relay.ts';
import { stillFollows } from './true-clock.ts';

/**
 * Whether a stack that follows us has carried on since then. The wire does not show its clock. But one that
 * discards our messages times out and takes over, one that crashes stops answering, and a relay shows the time itself.
 */
function judgeFollowing(tester: Tester, sinceS: number): Outcome {
  const { port, farPort, nowS } = tester;
  const [claim] = claims(port, sinceS);
  if (claim) return mistimed(`it took over after ${timeText(claim.atS - sinceS)}`, claim.frame);
  const lastTwo = port
    .sent('Pdelay_Req')
    .filter(({ atS }) => atS < nowS - ANSWER_S)
    .slice(-2);
  if (usesPeerDelay(tester.settings) && answeredRequests(port, lastTwo[0]?.atS).length === 0)
    return mistimed('it stopped answering', lastTwo[0]?.frame);
  const noRelay = farPort && tester.lacks('relay-time');
  if (farPort && !noRelay) return judgeRelayedTime(tester, farPort, sinceS);
  const noTimeout = whySilent(tester) ?? tester.lacks('sync-timeout');
  return noTimeout ? combined([noRelay ?? noTimeout, noTimeout]) : pass('it kept following');
}

const withClock = (onWire: Outcome, byClock: Outcome | undefined) => (byClock ? combined([onWire, byClock]) : onWire);

/** How long each variant is tried: enough for a receipt timeout of either kind, and for two Pdelay_Reqs. */
const trialS = (tester: Tester, announces: number): number =>
  Math.max(2.5, 10 * tester.syncIntervalS, announces * tester.announceIntervalS);

function toleranceCheck(name: string, during: string, apply: (tester: Tester) => void, announces = 0): Check {
  return {
    name,
    expected: `no loss of our time with ${during}`,
    acts: true,
    async run(tester) {
      const reason = await whyNotFollowing(tester);
      if (reason) return reason;
      apply(tester);
      const byClock = await stillFollows(tester);
      // A boundary clock's time is ours again only now, so the trial on the wire begins anew.
      if (byClock) apply(tester);
      const sinceS = tester.nowS;
      await tester.sleep(trialS(tester, announces));
      tester.grandmaster.service = BEST;
      tester.port.fractionNs = 0;
      return withClock(judgeFollowing(tester, sinceS), byClock);
    },
  };
}

export const negativeCorrection = toleranceCheck('negative-correction', 'a correctionField of -5 ms', (tester) => {
  tester.grandmaster.service = { ...BEST, correctionNs: -5e6 };
});

export const fractionalCorrection = toleranceCheck(
  'fractional-correction',
  'fractions of a nanosecond in Follow_Up and in Pdelay answers',
  (tester) => {
    tester.grandmaster.service = { ...BEST, correctionNs: 1_234_567.875 };
    tester.port.fractionNs = 0.75;
  },
);

/** An organization extension under a locally administered identifier, and a type that is kept for experiments. */
const UNKNOWN_TLVS: readonly Tlv[] = [
  { type: 'Unknown', tlvType: 0x0003, value: Uint8Array.of(0x02, 0, 0, 0, 0, 1, 0xff, 0xff, 0xff, 0xff) },
  { type: 'Unknown', tlvType: 0x2004, value: Uint8Array.of(0xff, 0xff) },
];

export const unknownTlvs = toleranceCheck(
  'unknown-tlvs',
  'unknown TLVs in Follow_Up, Announce and Signaling',
  (tester) => {
    tester.grandmaster.service = { ...BEST, announceTlvs: UNKNOWN_TLVS, followUpTlvs: () => UNKNOWN_TLVS };
    for (const tlv of UNKNOWN_TLVS) tester.signal(tester.port, tlv);
  },
  5,
);

export const driftTracking = toleranceCheck('drift-tracking', 'a Drift_Tracking TLV in Follow_Up', (tester) => {
  const syncGrandmasterIdentity = tester.port.identity.clockIdentity;
  const followUpTlvs = (syncEgressTimestamp: Timestamp): Tlv[] => [
    { type: 'DriftTracking', syncEgressTimestamp, syncGrandmasterIdentity, syncStepsRemoved: 0, rateRatioDrift: 0 },
  ];
  tester.grandmaster.service = { ...BEST, followUpTlvs };
});

export const lostFollowUps = toleranceCheck('lost-follow-ups', 'three single Follow_Ups lost', (tester) => {
  let count = 0;
  tester.grandmaster.service = { ...BEST, losesFollowUp: () => [2, 5, 8].includes(++count) };
});

export const sequenceWrap: Check = {
  name: 'sequence-wrap',
  expected: 'no loss of our time when the sequenceIds of Sync, Announce and Pdelay_Req pass 65535',
  acts: true,
  async run(tester) {
    const { port, grandmaster, stack, syncIntervalS, announceIntervalS } = tester;
    const reason = stack.speaks && tester.lacks('better-grandmaster');
    if (reason) return reason;
    // The numbers jump only after a silence in which the stack has forgotten the old ones, as after a restart.
    const lastS = port.sent('Announce').at(-1)?.atS ?? tester.nowS;
    grandmaster.service = {};
    await tester.until(lastS + 5 * announceIntervalS - tester.nowS, () => claims(port, lastS)[0]);
    // On the emulated clock, a boundary clock must have locked again by then.
    const leadInS = Math.max(tester.settings.emulated ? 60 : 3, 5 * announceIntervalS);
    const startS = tester.nowS;
    port.continueFrom('Sync', -Math.ceil(leadInS / syncIntervalS));
    port.continueFrom('Announce', -Math.ceil(leadInS / announceIntervalS));
    port.continueFrom('Pdelay_Req', -Math.ceil(leadInS));
    const failure = await lead(tester);
    if (failure) return { ...failure, got: 'it does not follow a grandmaster whose numbers wrap' };
    await tester.sleep(startS + leadInS - 2 * syncIntervalS - tester.nowS);
    const sinceS = tester.nowS;
    await tester.sleep(1 + trialS(tester, 4));
    return withClock(judgeFollowing(tester, sinceS), await stillFollows(tester));
  },
};
