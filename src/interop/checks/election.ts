// Checks that the stack yields to a better grandmaster, and takes over when that stops.
import { carriedTimes, longestGap, timeText } from '../measure.ts';
import { fail, mistimed, notApplicable, type Outcome, pass, unknown } from '../outcome.ts';
import type { TesterPort } from '../port.ts';
import type { Check, Tester } from '../tester.ts';
import { LONGEST_SILENCE_S, statedIntervalS, whyNoElection, whyNotLeading } from './leading.ts';

export const ONLY_LEADS = notApplicable('its configuration lets it only lead');
export const BEST = { announce: 'best', sync: true } as const;

/** The range of announceReceiptTimeout that is accepted. Its default is 3. */
const RECEIPT_TIMEOUTS = { least: 2, most: 10 };
/** A clock of a lower class never follows another. It falls silent instead. */
const LOWEST_FOLLOWING_CLASS = 128;

export const neverFollows = ({ port }: Tester): Outcome | undefined =>
  (port.heard('Announce')[0]?.message.clockClass ?? 255) < LOWEST_FOLLOWING_CLASS
    ? notApplicable('a clock of its class does not follow another')
    : undefined;

/** The Syncs and Announces by which the stack claims the role of the time transmitter on our link. */
export const claims = (port: TesterPort, sinceS: number) =>
  [...port.heard('Sync', sinceS), ...port.heard('Announce', sinceS)].sort((a, b) => a.frame - b.frame);

/** Serves as the best grandmaster, and waits for the stack to fall silent. Gives a failure if it does not. */
export async function lead(tester: Tester): Promise<Outcome | undefined> {
  const { port, grandmaster, announceIntervalS, syncIntervalS, nowS: startS } = tester;
  const wasServing = grandmaster.service.announce === 'best' && grandmaster.service.sync;
  grandmaster.service = BEST;
  const quietS = Math.max(1.5 * announceIntervalS, 4 * syncIntervalS);
  const isQuiet = () =>
    (wasServing || tester.nowS - startS > quietS) && claims(port, tester.nowS - quietS).length === 0;
  if (await tester.until(RECEIPT_TIMEOUTS.most * announceIntervalS + quietS, isQuiet)) return undefined;
  grandmaster.service = {};
  const last = claims(port, startS).at(-1);
  return mistimed(`${last?.message.messageType} still came after ${timeText(tester.nowS - startS)}`, last?.frame);
}

/** Waits for a first sign of a stack on the emulated clock. One that only follows or forwards may give none until we lead. */
export async function awaitSign(tester: Tester, find: () => unknown): Promise<void> {
  if (await tester.until(LONGEST_SILENCE_S, find)) return;
  if (tester.ports.some((port) => claims(port, 0).length > 0)) return;
  tester.grandmaster.service = BEST;
  await tester.until(LONGEST_SILENCE_S, find);
  tester.grandmaster.service = {};
}

/**
 * The outcome if the stack will not follow us, for a check that needs it to. One that followed before must do so again.
 */
export const whyNotFollowing = async (tester: Tester): Promise<Outcome | undefined> =>
  (tester.stack.speaks ? tester.lacks('better-grandmaster') : undefined) ?? lead(tester);

/** The outcome if the stack's Syncs, or the times in them, stopped for a receipt timeout. Otherwise undefined. */
export function stoppedSyncs(tester: Tester, sinceS: number): Outcome | undefined {
  const { port, nowS } = tester;
  const syncs = carriedTimes(port, sinceS).map(({ sync }) => sync);
  const { gapS, frame = port.heard('Sync').at(-1)?.frame } = longestGap(syncs, sinceS, nowS);
  return gapS > 3 * statedIntervalS(tester, 'Sync')
    ? mistimed(`no whole Sync for ${timeText(gapS)}`, frame)
    : undefined;
}

export const worseGrandmaster: Check = {
  name: 'worse-grandmaster',
  expected: 'Syncs that go on while we announce a worse grandmaster',
  acts: true,
  async run(tester) {
    const reason = whyNoElection(tester) ?? whyNotLeading(tester);
    if (reason) return reason;
    const startS = tester.nowS;
    tester.grandmaster.service = { announce: 'worst', sync: true };
    await tester.sleep(4 * tester.announceIntervalS + 4 * tester.syncIntervalS);
    tester.grandmaster.service = {};
    return stoppedSyncs(tester, startS) ?? pass('it stayed grandmaster');
  },
};

export const betterGrandmaster: Check = {
  name: 'better-grandmaster',
  expected: `no more Sync or Announce within ${RECEIPT_TIMEOUTS.most} Announces of a better grandmaster`,
  acts: true,
  async run(tester) {
    const reason = whyNoElection(tester);
    if (reason) return reason;
    if (tester.settings.emulated?.onlyLeads) return ONLY_LEADS;
    const { port, grandmaster, announceIntervalS } = tester;
    grandmaster.service = {};
    const isSpeaking = () => claims(port, tester.nowS - announceIntervalS)[0];
    if (!(await tester.until(RECEIPT_TIMEOUTS.most * announceIntervalS, isSpeaking)))
      return unknown('it fell silent before it had cause to yield', 'See why its Syncs and Announces stopped');
    const startS = tester.nowS;
    const failure = await lead(tester);
    return failure ?? pass(`it yielded after ${timeText((claims(port, startS).at(-1)?.atS ?? startS) - startS)}`);
  },
};

export const syncTimeout: Check = {
  name: 'sync-timeout',
  expected: 'a Sync or Announce of its own when our Syncs stop, after 2 intervals or more',
  acts: true,
  async run(tester) {
    const { settings, syncIntervalS } = tester;
    if (settings.profile === 'default') return notApplicable('only 802.1AS has a Sync receipt timeout');
    const reason = neverFollows(tester) ?? whyNoElection(tester) ?? (await whyNotFollowing(tester));
    if (reason) return reason;
    tester.grandmaster.service = { announce: 'best' };
    return takeOver(tester, 'Sync', syncIntervalS, 2 * tester.announceIntervalS);
  },
};

export const announceTimeout: Check = {
  name: 'announce-timeout',
  expected: 'an Announce of itself as grandmaster, and Syncs, 2 to 10 intervals after our last Announce',
  acts: true,
  async run(tester) {
    const { port, stack, announceIntervalS } = tester;
    const reason = whyNoElection(tester) ?? (await whyNotFollowing(tester));
    if (reason) return reason;
    const startS = tester.nowS;
    tester.grandmaster.service = { sync: true };
    const outcome = await takeOver(tester, 'Announce', announceIntervalS, announceIntervalS);
    tester.grandmaster.service = {};
    if (outcome.status === 'fail') return outcome;
    const first = (type: 'Sync' | 'Announce') => port.heard(type, startS)[0];
    const isBack = () => first('Announce') && (first('Sync') || !stack.leads);
    if (!(await tester.until(3 * (announceIntervalS + tester.syncIntervalS), isBack))) {
      const got = `it took over, but sent no ${first('Sync') ? 'Announce' : 'Sync'}`;
      return mistimed(got, claims(port, startS)[0]?.frame);
    }
    const stale = port
      .heard('Announce', startS)
      .find((a) => a.message.grandmasterIdentity === port.identity.clockIdentity);
    return stale ? fail('it still announces our grandmaster', stale.frame) : outcome;
  },
};

/** Judges how soon the stack starts sending after our last message of this type. */
async function takeOver(
  tester: Tester,
  type: 'Sync' | 'Announce',
  intervalS: number,
  slackS: number,
): Promise<Outcome> {
  const { port, nowS: startS } = tester;
  const last = port.sent(type).at(-1);
  const claim = await tester.until(RECEIPT_TIMEOUTS.most * intervalS + slackS, () => claims(port, startS)[0]);
  const afterS = (claim?.atS ?? tester.nowS) - (last?.atS ?? startS);
  if (!claim) return mistimed(`nothing in ${timeText(afterS)}`, last?.frame);
  const got = `it took over after ${timeText(afterS)}`;
  return afterS >= 0.95 * RECEIPT_TIMEOUTS.least * intervalS ? pass(got) : mistimed(got, claim.frame);
}
