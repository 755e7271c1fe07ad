import { RATE_TOLERANCE } from '../../capture/check/streams.ts';
import { nsBetween } from '../../capture/pairing.ts';
import { FLAGS } from '../../wire/flags.ts';
import { NO_INTERVAL, NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';
import { carriedTimes, medianBy, successive, timeText } from '../measure.ts';
import { type Check, fail, notApplicable, type Outcome, pass } from '../outcome.ts';
import type { Tester } from '../tester.ts';

export type Periodic = 'Sync' | 'Announce' | 'Pdelay_Req';

export const NEVER_LEADS = 'it never acted as a grandmaster';
export const NO_ELECTION = 'the automotive profile has no Announce';

const WATCHED_INTERVALS = 5;
const MAX_TIME_JITTER_NS = 1e6;

/** What the tester can keep up, and what lets a run end in minutes. */
const usable = (logInterval: number): number => Math.min(2, Math.max(-5, logInterval));

/** Waits for the stack to make itself grandmaster, and then takes on its intervals and timescale. */
export async function learnRole(tester: Tester): Promise<void> {
  const { port, grandmaster, stack, settings } = tester;
  const waitS = settings.profile === 'automotive' ? 5 : 6 + 4 * tester.announceIntervalS;
  const claims = () => port.heard('Announce').find((a) => a.message.grandmasterPriority1 < NOT_GRANDMASTER_CAPABLE);
  stack.leads = Boolean(await tester.until(waitS, () => port.heard('Sync')[0] ?? claims()));
  stack.follows = !stack.leads;
  if (stack.leads && settings.profile !== 'automotive') await tester.until(4, () => port.heard('Sync')[0] && claims());
  const sync = port.heard('Sync').at(-1)?.message;
  const announce = port.heard('Announce').at(-1)?.message;
  if (sync && sync.logMessageInterval !== NO_INTERVAL) grandmaster.logSyncInterval = usable(sync.logMessageInterval);
  if (announce) {
    grandmaster.logAnnounceInterval = usable(announce.logMessageInterval);
    grandmaster.ptpTimescale = (announce.flags & FLAGS.ptpTimescale) !== 0;
  }
}

/** The interval that it states in this type of message, or else the usual second. */
export function statedIntervalS({ port }: Tester, type: Periodic): number {
  const stated = port.heard(type).at(-1)?.message.logMessageInterval ?? NO_INTERVAL;
  return stated === NO_INTERVAL ? 1 : 2 ** stated;
}

/** Whether most intervals since then are the wanted one. */
export function judgeRate(tester: Tester, type: Periodic, sinceS: number, wantedS: number): Outcome {
  const heard = tester.port.heard(type, sinceS);
  const gaps = successive(heard).map(([a, b]) => ({ gapS: b.atS - a.atS, frame: b.frame }));
  const typical = medianBy(gaps, ({ gapS }) => Math.abs(gapS - wantedS));
  const last = tester.port.heard(type).at(-1) ?? tester.recording.frames.at(-1);
  if (!typical) return fail(`${heard.length} ${type} in ${timeText(tester.nowS - sinceS)}`, last?.frame);
  const got = `${type} every ${timeText(typical.gapS)}`;
  if (Math.abs(typical.gapS / wantedS - 1) <= RATE_TOLERANCE) return pass(got);
  return fail(`${got}, not every ${timeText(wantedS)}`, typical.frame);
}

function rateCheck(name: string, type: Periodic, whyNot: (tester: Tester) => string | false): Check {
  return {
    name,
    expected: `${type} within 30% of the interval that it states`,
    async run(tester) {
      const reason = whyNot(tester);
      if (reason) return notApplicable(reason);
      const { port } = tester;
      const enough = () => port.heard(type).length > Math.max(WATCHED_INTERVALS, 2 / statedIntervalS(tester, type));
      await tester.until(Math.max(3, (WATCHED_INTERVALS + 1) * Math.min(4, statedIntervalS(tester, type))), enough);
      const heard = port.heard(type);
      const statesNone =
        type === 'Pdelay_Req' && heard.length > 1 && heard[0]?.message.logMessageInterval === NO_INTERVAL;
      if (statesNone) return notApplicable('it sends them, and states no interval');
      return judgeRate(tester, type, 0, statedIntervalS(tester, type));
    },
  };
}

export const syncRate = rateCheck('sync-rate', 'Sync', ({ stack }) => !stack.leads && NEVER_LEADS);

export const announceRate = rateCheck('announce-rate', 'Announce', ({ stack, settings }) =>
  settings.profile === 'automotive' ? NO_ELECTION : !stack.leads && NEVER_LEADS,
);

export const pdelayRate = rateCheck(
  'pdelay-rate',
  'Pdelay_Req',
  ({ stack, settings, port }) =>
    settings.profile === 'automotive' &&
    stack.leads &&
    port.heard('Pdelay_Req').length === 0 &&
    'an automotive grandmaster need not measure the link',
);

export const syncTimestamps: Check = {
  name: 'sync-timestamps',
  expected: "as a grandmaster, times that advance as its Syncs' arrivals do, within 1 ms",
  run({ stack, port }) {
    if (!stack.leads) return notApplicable(NEVER_LEADS);
    const errors = successive(carriedTimes(port, 0)).map(([a, b]) => {
      const claimedNs = nsBetween(a.origin, b.origin) + b.correctionNs - a.correctionNs;
      return { ns: Math.abs(claimedNs - nsBetween(a.sync.time, b.sync.time)), frame: b.frame };
    });
    const median = medianBy(errors, ({ ns }) => ns);
    if (!median) return notApplicable('it sent no two Syncs with their times');
    const got = `a median difference of ${timeText(median.ns / 1e9)}`;
    return median.ns <= MAX_TIME_JITTER_NS ? pass(got) : fail(got, median.frame);
  },
};
