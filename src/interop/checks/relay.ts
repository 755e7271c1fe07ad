import { nsBetween } from '../../capture/pairing.ts';
import { pathOf } from '../../wire/check-announce.ts';
import type { Timestamp } from '../../wire/types.ts';
import { answeredRequests, type Carried, carriedTimes, longestGap, medianBy, timeText } from '../measure.ts';
import { type Check, fail, notApplicable, type Outcome, pass } from '../outcome.ts';
import type { Port } from '../port.ts';
import type { Tester } from '../tester.ts';
import { lead, NOT_FOLLOWING } from './election.ts';
import { NO_ELECTION } from './leading.ts';

const NO_FAR_PORT = 'there is no second interface';
/** A boundary clock sends the time of its steered clock, which may still be converging. */
const BOUNDARY_TOLERANCE_NS = 1e6;

interface Relayed extends Carried {
  /** The time that it passed on, less ours at that moment. */
  readonly errorNs: number;
  /** From our Sync's arrival to its Sync's departure, by our timestamps. Absent if it sent a timestamp of its own. */
  readonly residenceNs?: number;
  /** Its correctionField, less ours and the link delay that it should have measured. */
  readonly addedNs: number;
}

const keyOf = ({ seconds, nanoseconds }: Timestamp): string => `${seconds} ${nanoseconds}`;

function linkDelayNs(port: Port): number {
  return medianBy(answeredRequests(port), (answer) => answer.linkDelayNs)?.linkDelayNs ?? 0;
}

function relayedSince({ port, grandmaster, settings }: Tester, farPort: Port, sinceS: number): Relayed[] {
  const [nearNs, farNs] = [linkDelayNs(port), linkDelayNs(farPort)];
  const ours = new Map(port.sent('Follow_Up').map(({ message }) => [keyOf(message.preciseOriginTimestamp), message]));
  return carriedTimes(farPort, sinceS).map((carried) => {
    const { origin, correctionNs, sync } = carried;
    const errorNs = nsBetween(grandmaster.timeAt(sync.time), origin) + correctionNs + farNs;
    const source = ours.get(keyOf(origin));
    const addedNs = correctionNs - (source?.correctionNs ?? 0) - (nearNs - settings.latencyNs);
    return { ...carried, errorNs, addedNs, residenceNs: source && addedNs - errorNs };
  });
}

const isForwarded = ({ residenceNs }: Relayed): boolean => residenceNs !== undefined;

/** Whether the time has kept coming out of the far port since then, and was right. */
export function judgeRelayedTime(tester: Tester, farPort: Port, sinceS: number): Outcome {
  const relayed = relayedSince(tester, farPort, sinceS);
  const syncs = relayed.map(({ sync }) => sync);
  const { gapS, frame = tester.port.sent('Sync', sinceS)[0]?.frame } = longestGap(syncs, sinceS, tester.nowS);
  const median = medianBy(relayed, ({ errorNs }) => errorNs);
  if (!median || gapS > 4 * tester.syncIntervalS)
    return fail(`no time on ${farPort.name} for ${timeText(gapS)}`, frame);
  const toleranceNs = Math.max(tester.settings.toleranceNs, relayed.some(isForwarded) ? 0 : BOUNDARY_TOLERANCE_NS);
  // One Sync with the time of another is off by a whole interval, which no late timestamp explains.
  const wild = relayed.find(({ errorNs }) => Math.abs(errorNs) > (tester.syncIntervalS / 2) * 1e9);
  const wrong = Math.abs(median.errorNs) > toleranceNs ? median : wild;
  const got = `the relayed time is off by ${timeText((wrong ?? median).errorNs / 1e9)}`;
  return wrong ? fail(got, wrong.frame) : pass(got);
}

/** Serves the relay, and waits for Syncs to come out of it. One that never leads gives no other sign of being ready. */
export async function awaitRelay(tester: Tester, farPort: Port): Promise<boolean> {
  await lead(tester);
  const recent = () => farPort.heard('Sync', tester.nowS - 2 * tester.syncIntervalS)[0];
  return Boolean(await tester.until(5 * tester.announceIntervalS, recent));
}

async function watchRelay(tester: Tester, judge: (farPort: Port, sinceS: number) => Outcome): Promise<Outcome> {
  const { port, farPort, stack } = tester;
  if (!farPort) return notApplicable(NO_FAR_PORT);
  if (!stack.follows) {
    const hint = 'If its roles are fixed, name the interface at its receiving port first';
    return fail(`${NOT_FOLLOWING}. ${hint}`, port.heard('Sync').at(-1)?.frame);
  }
  await awaitRelay(tester, farPort);
  const sinceS = tester.nowS;
  await tester.sleep(Math.max(2 * tester.announceIntervalS, 8 * tester.syncIntervalS));
  return judge(farPort, sinceS);
}

export const relayTime: Check = {
  name: 'relay-time',
  expected: 'our time on the second interface, within the tolerance',
  acts: true,
  run: (tester) =>
    watchRelay(tester, (farPort, sinceS) => {
      const outcome = judgeRelayedTime(tester, farPort, sinceS);
      tester.stack.relays = outcome.status === 'pass';
      return outcome;
    }),
};

export const relayCorrection: Check = {
  name: 'relay-correction',
  expected: 'a correctionField that grows by the link delay and the measured residence, within the tolerance',
  acts: true,
  run: (tester) =>
    watchRelay(tester, (farPort, sinceS) => {
      const relayed = relayedSince(tester, farPort, sinceS);
      if (relayed.length === 0) return notApplicable('it relays no Sync');
      const median = medianBy(relayed.filter(isForwarded), ({ errorNs }) => errorNs);
      if (!median) return notApplicable('it sends timestamps of its own, as a boundary clock does');
      const { addedNs, residenceNs = 0, errorNs, frame } = median;
      const got = `${timeText(addedNs / 1e9)} for a residence of ${timeText(residenceNs / 1e9)}`;
      return Math.abs(errorNs) <= tester.settings.toleranceNs ? pass(got) : fail(got, frame);
    }),
};

export const relayAnnounce: Check = {
  name: 'relay-announce',
  expected:
    'our grandmaster announced on the second interface, with its path and stepsRemoved grown, or our Announce forwarded',
  run({ port, farPort, stack, settings }) {
    if (!farPort) return notApplicable(NO_FAR_PORT);
    if (settings.profile === 'automotive') return notApplicable(NO_ELECTION);
    if (!stack.follows) return notApplicable(NOT_FOLLOWING);
    const ours = port.sent('Announce').at(-1);
    const theirs = farPort.heard('Announce').at(-1);
    if (!ours || !theirs) return fail(`no Announce on ${farPort.name}`, ours?.frame);
    const { message, frame } = theirs;
    const field = ANNOUNCED_FIELDS.find((name) => message[name] !== ours.message[name]);
    if (field) return fail(`${field} ${message[field]}, not ${ours.message[field]}`, frame);
    if (message.sourcePortIdentity.clockIdentity === port.identity.clockIdentity) {
      return pass('forwarded, as by a transparent clock');
    }
    if (message.stepsRemoved === 0) return fail('stepsRemoved 0', frame);
    const path = pathOf(message) ?? [];
    const isTraced = path[0] === port.identity.clockIdentity && path.length === message.stepsRemoved + 1;
    if (settings.profile === 'gptp' && !isTraced) return fail(`the path trace [${path.join(' ')}]`, frame);
    return pass(`stepsRemoved ${message.stepsRemoved}`);
  },
};

const ANNOUNCED_FIELDS = [
  'grandmasterIdentity',
  'grandmasterPriority1',
  'grandmasterPriority2',
  'clockClass',
  'clockAccuracy',
  'offsetScaledLogVariance',
  'currentUtcOffset',
  'timeSource',
] as const;
