// Checks the rates and timestamps that the stack sends while it is the grandmaster.
import { RATE_TOLERANCE } from '../../traffic/check/streams.ts';
import { nsBetween } from '../../traffic/seen.ts';
import { FLAGS } from '../../wire/flags.ts';
import { NO_INTERVAL, NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';
import { usable } from '../grandmaster.ts';
import { carriedTimes, medianBy, successive, timeText } from '../measure.ts';
import { combined, mistimed, notApplicable, type Outcome, pass, unknown } from '../outcome.ts';
import type { TesterPort } from '../port.ts';
import type { Check, Tester } from '../tester.ts';
import { isOurTime, judgeSteady, type OffsetReading } from './steady.ts';

export type Periodic = 'Sync' | 'Announce' | 'Pdelay_Req';

export const NO_ELECTION = notApplicable('the automotive profile has fixed roles, and no Announce');
export const LET_IT_ANNOUNCE =
  'Let it send Announce or Sync when it is alone (for ptp4l, slaveOnly 0), and check that it accepts the link delay';
export const FASTER = 'Give it intervals of 2 s or less, or leave the check out with --skip';

/**
 * The outcome for a stack that sends no Sync or Announce. One that only receives time looks like one that refuses the
 * link, unless its clock can be seen.
 */
export function whySilent({ stack, farPort, settings }: Tester): Outcome | undefined {
  if (stack.speaks) return undefined;
  if (farPort) return notApplicable('a relay need not be a grandmaster');
  if (settings.emulated) return notApplicable('it sends no Sync or Announce, so true-clock must show that it follows');
  return unknown('it sent no Sync or Announce, so nothing shows that it takes time or serves it', LET_IT_ANNOUNCE);
}

export const whyNotLeading = (tester: Tester): Outcome | undefined =>
  tester.stack.leads ? undefined : (whySilent(tester) ?? notApplicable('it announces that it cannot be a grandmaster'));

export const whyNoElection = (tester: Tester): Outcome | undefined =>
  tester.settings.profile === 'automotive' ? NO_ELECTION : whySilent(tester);

const WATCHED_INTERVALS = 5;
const RECEIVER_ONLY_CLASS = 255;

/** How long a stack on the emulated clock may take to speak. ptpd listens for 12 s, and model time is cheap. */
export const LONGEST_SILENCE_S = 60;

/** Waits for the stack to make itself grandmaster, and then takes on its intervals and timescale. */
export async function learnRole(tester: Tester): Promise<void> {
  const { port, grandmaster, stack, settings } = tester;
  const onCableS = settings.profile === 'automotive' ? 5 : 6 + 4 * tester.announceIntervalS;
  const waitS = settings.emulated ? LONGEST_SILENCE_S - tester.nowS : onCableS;
  const claims = () =>
    port
      .heard('Announce')
      .find(
        ({ message }) =>
          message.grandmasterPriority1 < NOT_GRANDMASTER_CAPABLE && message.clockClass < RECEIVER_ONLY_CLASS,
      );
  stack.leads = Boolean(await tester.until(waitS, () => port.heard('Sync')[0] ?? claims()));
  if (stack.leads && settings.profile !== 'automotive')
    await tester.until(settings.emulated ? LONGEST_SILENCE_S : 4, () => port.heard('Sync')[0] && claims());
  const sync = port.heard('Sync').at(-1)?.message;
  const announce = port.heard('Announce').at(-1)?.message;
  stack.speaks = Boolean(sync ?? announce);
  if (sync && sync.logMessageInterval !== NO_INTERVAL) grandmaster.logSyncInterval = usable(sync.logMessageInterval);
  if (announce) {
    grandmaster.logAnnounceInterval = usable(announce.logMessageInterval);
    grandmaster.ptpTimescale = (announce.flags & FLAGS.ptpTimescale) !== 0;
  }
}

/** The interval that it states in this type of message, or else the usual second. */
export function statedIntervalS({ port }: Pick<Tester, 'port'>, type: Periodic): number {
  const stated = port.heard(type).at(-1)?.message.logMessageInterval ?? NO_INTERVAL;
  return stated === NO_INTERVAL ? 1 : 2 ** stated;
}

/** Whether most intervals since then are the wanted one, and no long silence lies among them or after them. */
export function judgeRate(tester: Tester, type: Periodic, sinceS: number, wantedS: number): Outcome {
  const heard = tester.port.heard(type, sinceS);
  const gaps = successive(heard).map(([a, b]) => ({ gapS: b.atS - a.atS, frame: b.frame }));
  const typical = medianBy(gaps, ({ gapS }) => Math.abs(gapS - wantedS));
  const last = tester.port.heard(type).at(-1) ?? tester.recording.frames.at(-1);
  const spanS = tester.nowS - (heard[0]?.atS ?? sinceS);
  const tooFew = mistimed(`${heard.length} ${type} in ${timeText(spanS)}`, last?.frame);
  if (!typical) return tooFew;
  const got = `${type} every ${timeText(typical.gapS)}`;
  if (Math.abs(typical.gapS / wantedS - 1) > RATE_TOLERANCE)
    return mistimed(`${got}, not every ${timeText(wantedS)}`, typical.frame);
  return spanS <= (heard.length + 1) * wantedS * (1 + RATE_TOLERANCE) ? pass(got) : tooFew;
}

function rateCheck(name: string, type: Periodic, whyNot: (tester: Tester) => Outcome | undefined): Check {
  return {
    name,
    expected: `${type} within 30% of the interval that it states`,
    async run(tester) {
      const reason = whyNot(tester);
      if (reason) return reason;
      const { port, settings } = tester;
      const enough = () => port.heard(type).length > Math.max(WATCHED_INTERVALS, 2 / statedIntervalS(tester, type));
      await tester.until(Math.max(3, (WATCHED_INTERVALS + 1) * Math.min(4, statedIntervalS(tester, type))), enough);
      if (port.heard(type).at(-1)?.message.logMessageInterval === NO_INTERVAL) {
        if (type === 'Pdelay_Req' && settings.profile !== 'gptp')
          return notApplicable('its profile states no interval');
        return unknown(`its ${type} states no interval`, `Set its logMessageInterval, or give --skip ${name}`);
      }
      const intervalS = statedIntervalS(tester, type);
      if (intervalS > 4) return unknown(`${type} every ${timeText(intervalS)} is too rare to watch`, FASTER);
      return judgeRate(tester, type, 0, intervalS);
    },
  };
}

export const syncRate = rateCheck('sync-rate', 'Sync', whyNotLeading);

export const announceRate = rateCheck('announce-rate', 'Announce', whyNoElection);

const pdelayRateCheck = rateCheck('pdelay-rate', 'Pdelay_Req', ({ stack, settings, port }) =>
  settings.profile === 'automotive' && stack.leads && port.heard('Pdelay_Req').length === 0
    ? notApplicable('an automotive grandmaster need not measure the link')
    : undefined,
);

export const pdelayRate: Check = { ...pdelayRateCheck, needs: 'p2p' };

export const syncTimestamps: Check = {
  name: 'sync-timestamps',
  expected: "as a grandmaster, times that advance as its Syncs' arrivals do, within 1 ms and 1000 ppm",
  expectedExactly: "as a grandmaster, times that advance as its Syncs' arrivals do, within the tolerance and 1000 ppm",
  async run(tester) {
    const reason = whyNotLeading(tester);
    if (reason) return reason;
    const enough = () => carriedTimes(tester.port, 0).length > 2 * WATCHED_INTERVALS;
    if (!(await tester.until((2 * WATCHED_INTERVALS + 2) * tester.syncIntervalS, enough)))
      return unknown('it sent too few Syncs with their times', 'See why it sends so few Syncs or Follow_Ups');
    return combined(tester.ports.map((port) => judgeServed(tester, port)));
  },
};

/** Judges all the time that it has served as a grandmaster. It may step only to ours, after we have won the BMCA. */
function judgeServed(tester: Tester, port: TesterPort): Outcome {
  const { port: near, grandmaster, syncIntervalS } = tester;
  // A relay is the grandmaster only while it sends Syncs towards us too.
  const slots = new Set(near.heard('Sync').map(({ atS }) => Math.floor(atS / syncIntervalS)));
  const leadsAt = (atS: number) => [-1, 1].every((side) => slots.has(Math.floor(atS / syncIntervalS) + side));
  const readings = carriedTimes(port, 0)
    .filter(({ sync }) => port === near || leadsAt(sync.atS))
    .map(({ sync, frame, origin, correctionNs }) => {
      return { atS: sync.atS, frame, offsetNs: nsBetween(grandmaster.timeAt(sync.time), origin) + correctionNs };
    });
  const tookOurs = (before: OffsetReading, after: OffsetReading) =>
    isOurTime(before, after) &&
    near.sent('Announce', before.atS).some(({ atS, message }) => atS < after.atS && message.grandmasterPriority1 === 0);
  return judgeSteady(tester, readings, tookOurs);
}
