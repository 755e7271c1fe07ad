// Checks the time and the Announces that a relay passes on to our second interface.
import { nsBetween } from '../../traffic/seen.ts';
import { pathOf } from '../../wire/check/announce.ts';
import { FLAGS } from '../../wire/flags.ts';
import type { Announce, Timestamp } from '../../wire/types.ts';
import { answeredRequests, carriedTimes, longestGap, medianBy, quantileBy, type Served, timeText } from '../measure.ts';
import { fail, mistimed, notApplicable, type Outcome, pass, QUIET_HOST, unknown } from '../outcome.ts';
import type { TesterPort } from '../port.ts';
import { CABLE_NS, usesPeerDelay } from '../settings.ts';
import type { Check, Tester } from '../tester.ts';
import { lead } from './election.ts';
import { NO_ELECTION } from './leading.ts';

const TOLERANCE_NS = 20e3;
/** A boundary clock sends the time of its steered clock, which may still be converging. */
const BOUNDARY_TOLERANCE_NS = 1e6;
/** Software timestamps alone make a sound relay seem up to this far off. */
const RESOLUTION_NS = 5e3;
/** The most by which a stray Sync may be beyond the tolerance. On a loaded host, one software timestamp strays by up to 40 us. */
const OUTLIER_NS = 200e3;

interface Relayed extends Served {
  /** The time that it passed on, less ours at that moment. */
  readonly errorNs: number;
  /** It sent this Sync in its own name and with a timestamp of its own, as a boundary clock does. */
  readonly isOwn: boolean;
  /** Its correctionField, less ours and the link delay that it should have measured. */
  readonly addedNs: number;
}

const keyOf = ({ seconds, nanoseconds }: Timestamp): string => `${seconds} ${nanoseconds}`;

function linkDelayNs(port: TesterPort): number {
  return medianBy(answeredRequests(port), (answer) => answer.linkDelayNs)?.linkDelayNs ?? 0;
}

function relayedSince({ port, grandmaster, settings }: Tester, farPort: TesterPort, sinceS: number): Relayed[] {
  const [nearNs, farNs] = settings.emulated ? [CABLE_NS, CABLE_NS] : [linkDelayNs(port), linkDelayNs(farPort)];
  const ours = new Map(port.sent('Follow_Up').map(({ message }) => [keyOf(message.preciseOriginTimestamp), message]));
  return carriedTimes(farPort, sinceS).map((carried) => {
    const { origin, correctionNs, sync } = carried;
    const source = ours.get(keyOf(origin));
    const isOwn = !source && sync.message.sourcePortIdentity.clockIdentity !== port.identity.clockIdentity;
    // An end-to-end transparent clock leaves the first link to the follower's own measurement.
    const leftOutNs = isOwn || usesPeerDelay(settings) ? 0 : nearNs;
    const errorNs = nsBetween(grandmaster.timeAt(sync.time), origin) + correctionNs + farNs + leftOutNs;
    const addedNs = correctionNs - (source?.correctionNs ?? 0) - (nearNs - leftOutNs - settings.latencyNs);
    return { ...carried, errorNs, addedNs, isOwn };
  });
}

/** Whether the time has kept coming out of the far port since then, and was right. */
export function judgeRelayedTime(
  tester: Tester,
  farPort: TesterPort,
  sinceS: number,
  describe = ({ errorNs }: Relayed) => `the relayed time is off by ${timeText(errorNs / 1e9)}`,
): Outcome {
  const relayed = relayedSince(tester, farPort, sinceS);
  const syncs = relayed.map(({ sync }) => sync);
  const { gapS, frame = tester.port.sent('Sync', sinceS)[0]?.frame } = longestGap(syncs, sinceS, tester.nowS);
  const median = medianBy(relayed, ({ errorNs }) => Math.abs(errorNs));
  if (!median || gapS > 4 * tester.syncIntervalS)
    return mistimed(`no time on ${farPort.name} for ${timeText(gapS)}`, frame);
  if (tester.settings.emulated) {
    const worst = quantileBy(relayed, ({ errorNs }) => Math.abs(errorNs), 1) as Relayed;
    const got = `${describe(worst)} at worst, against the tolerance of ${timeText(tester.toleranceNs / 1e9)}`;
    return Math.abs(worst.errorNs) <= tester.toleranceNs ? pass(got) : fail(got, worst.frame);
  }
  const { toleranceNs = relayed.every(({ isOwn }) => isOwn) ? BOUNDARY_TOLERANCE_NS : TOLERANCE_NS } = tester.settings;
  const tolerance = `the tolerance of ${timeText(toleranceNs / 1e9)}`;
  const got = `${describe(median)}, against ${tolerance}`;
  if (Math.abs(median.errorNs) > Math.max(toleranceNs, RESOLUTION_NS)) return fail(got, median.frame);
  // One Sync with the time of another is off by a whole interval, which only a stalled host could explain otherwise.
  const wild = relayed.find(({ errorNs }) => Math.abs(errorNs) > (tester.syncIntervalS / 2) * 1e9);
  if (wild) return mistimed(describe(wild), wild.frame);
  const beyond = (limitNs: number) => relayed.filter(({ errorNs }) => Math.abs(errorNs) > limitNs).length;
  if (beyond(toleranceNs) <= Math.ceil(relayed.length / 10) && beyond(toleranceNs + OUTLIER_NS) === 0) return pass(got);
  const why = `relayed Syncs are beyond ${tolerance}, which a host with software timestamps could cause`;
  return { ...unknown(why, `${QUIET_HOST}, or raise --tolerance`), isTiming: true };
}

/** Waits for Syncs to come out of the relay. One that never leads gives no other sign of being ready. */
export const awaitRelay = (tester: Tester, farPort: TesterPort) =>
  tester.until(5 * tester.announceIntervalS, () => farPort.heard('Sync', tester.nowS - 2 * tester.syncIntervalS)[0]);

async function watchRelay(tester: Tester, judge: (farPort: TesterPort, sinceS: number) => Outcome): Promise<Outcome> {
  const { farPort } = tester;
  if (!farPort) return notApplicable('there is no second interface');
  const failure = await lead(tester);
  const hint = 'If its roles are fixed, name the interface at its receiving port first';
  if (failure) return { ...failure, got: `it does not follow our grandmaster. ${hint}` };
  await awaitRelay(tester, farPort);
  const sinceS = tester.nowS;
  await tester.sleep(Math.max(2 * tester.announceIntervalS, 8 * tester.syncIntervalS));
  return judge(farPort, sinceS);
}

export const relayTime: Check = {
  name: 'relay-time',
  expected: 'our time on the second interface, within the tolerance',
  acts: true,
  run: (tester) => watchRelay(tester, (farPort, sinceS) => judgeRelayedTime(tester, farPort, sinceS)),
};

const describeCorrection = ({ addedNs, errorNs }: Relayed): string =>
  `${timeText(addedNs / 1e9)} for a residence of ${timeText((addedNs - errorNs) / 1e9)}`;

export const relayCorrection: Check = {
  name: 'relay-correction',
  expected: 'a correctionField that grows by the link delay and the measured residence, within the tolerance',
  acts: true,
  run: (tester) =>
    watchRelay(tester, (farPort, sinceS) => {
      const relayed = relayedSince(tester, farPort, sinceS);
      return relayed.length > 0 && relayed.every(({ isOwn }) => isOwn)
        ? notApplicable('it sends timestamps of its own, as a boundary clock does')
        : judgeRelayedTime(tester, farPort, sinceS, describeCorrection);
    }),
};

export const relayAnnounce: Check = {
  name: 'relay-announce',
  expected:
    'our grandmaster announced on the second interface, with its path and stepsRemoved grown, or our Announce forwarded',
  acts: true,
  run: (tester) =>
    tester.settings.profile === 'automotive'
      ? NO_ELECTION
      : watchRelay(tester, (farPort, sinceS) => judgeAnnounce(tester, farPort, sinceS)),
};

function judgeAnnounce({ port, settings }: Tester, farPort: TesterPort, sinceS: number): Outcome {
  const ours = port.sent('Announce').at(-1);
  const all = farPort.heard('Announce', sinceS);
  const theirs = all.at(-1);
  if (!ours || !theirs) return mistimed(`no Announce on ${farPort.name}`, ours?.frame);
  for (const { message, frame } of all) {
    const [sent, came] = [passedOn(ours.message), passedOn(message)];
    const field = Object.keys(sent).find((name) => came[name] !== sent[name]);
    // After a stall on our side it may rightly announce itself.
    if (field) return mistimed(`${field} ${came[field]}, not ${sent[field]}`, frame);
  }
  const { message, frame } = theirs;
  const { clockIdentity } = port.identity;
  if (message.sourcePortIdentity.clockIdentity === clockIdentity) return pass('forwarded, as by a transparent clock');
  if (message.stepsRemoved === 0) return fail('stepsRemoved 0', frame);
  const path = pathOf(message) ?? [];
  const isTraced = path[0] === clockIdentity && path.length === message.stepsRemoved + 1;
  // ptp4l sends a short path when it has just begun to follow, as it does again after a stall on our side.
  if (settings.profile === 'gptp' && !isTraced) return mistimed(`the path trace [${path.join(' ')}]`, frame);
  return pass(`stepsRemoved ${message.stepsRemoved}`);
}

/** The fields and flags of an Announce that a relay may set for itself. It must pass on every other. */
const RELAYS_OWN = new Set<string>([
  ...['sourcePortIdentity', 'sequenceId', 'logMessageInterval', 'minorVersionPTP', 'controlField', 'correctionNs'],
  ...['messageTypeSpecific', 'originTimestamp', 'stepsRemoved', 'tlvs'],
  ...['profileSpecific1', 'profileSpecific2', 'synchronizationUncertain'],
]);

function passedOn({ flags, ...fields }: Announce): Record<string, unknown> {
  const bits = Object.entries(FLAGS).map(([name, bit]) => [name, (flags & bit) !== 0] as const);
  return Object.fromEntries([...Object.entries(fields), ...bits].filter(([name]) => !RELAYS_OWN.has(name)));
}
