// A platform for one PTP system alone. Its clock is exact, and a test says what comes and when.
import { expect } from 'vitest';
import { emulatedOptions } from '../../src/device/system-config.ts';
import { instant } from '../../src/ptp/instant.ts';
import { BUILT_IN_METHODS } from '../../src/ptp/methods/methods.ts';
import { createSystem, MESSAGE_EFFECTS } from '../../src/ptp/system.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { decodeMessage, encodeMessage } from '../../src/wire/codec/codec.ts';

export const MS = 1e6;
export const OURS = '020000fffe000001';
export const PEER = { clockIdentity: '001122fffe334455', portNumber: 1 };
export const stamp = (ns) => ({ seconds: Math.floor(ns / 1e9), nanoseconds: ns % 1e9 });
export const nsOf = ({ seconds, nanoseconds }) => seconds * 1e9 + nanoseconds;

const ZERO = stamp(0);
const WAITS_NS = {
  'sync-interval': 125 * MS,
  'delay-interval': 1000 * MS,
  'announce-interval': 1000 * MS,
  'announce-delay': MS,
};
export const RESIDENCE_NS = 10 * MS;

export const information = (fields = {}) => ({
  type: 'FollowUpInformation',
  cumulativeScaledRateOffset: 0,
  gmTimeBaseIndicator: 0,
  lastGmPhaseChange: 0n,
  scaledLastGmFreqChange: 0,
  ...fields,
});

const byTimer =
  ({ effects: { sends, on }, port: ownPort }) =>
  (port, type) => {
    expect(sends === 'Sync' ? [sends, 'Follow_Up'] : [sends]).toContain(type);
    if (on.startsWith('own-port')) expect(port).toBe(ownPort);
  };

/** A relayed Sync leaves by a timer, so only an answer is sent while a message is received. */
const byMessage = (type, from) => (port) => expect([MESSAGE_EFFECTS[type].sends, port]).toEqual(['answer', from]);

/** By default a gPTP bridge that receives on port 0 and transmits on port 1, and is told link delays of 500 ns. */
export function bench({ settings = {}, link = {}, instances = [{}], ...system } = {}) {
  const { protocol } = compile(loadScenario({ hops: 1 })).nodes[1];
  const links = {
    profile: 'gptp',
    delayMechanism: 'none',
    delayIntervalNs: 1000 * MS,
    configuredDelayNs: 500,
    ...link,
  };
  const roles = instances[0].roles ?? ['receiver', 'transmitter'];
  const [sent, results] = [[], []];
  let [timers, nowNs] = [[], 0];
  /** What the timer or the message in hand has declared that it may send. Every test checks the sends against it. */
  let declared;
  const record = (port, message, onTimestamp = undefined) => {
    declared?.(port, message.messageType);
    sent.push({ port, timeNs: nowNs, original: message, onTimestamp, ...decodeMessage(encodeMessage(message)) });
  };
  const checked = (check, act) => {
    declared = check;
    const result = act();
    declared = undefined;
    return result;
  };
  const platform = {
    now: () => instant(0, nowNs),
    send(port, message, onTimestamp) {
      record(port, message, onTimestamp);
      if (rig.stampsAtOnce) onTimestamp?.(instant(0, nowNs));
    },
    sendOneStep: (port, _, complete) => record(port, complete(instant(0, nowNs))),
    setTimer(timer, afterNs) {
      const entry = { timer, atNs: nowNs + afterNs };
      timers = [...timers, entry].sort((a, b) => a.atNs - b.atNs);
      const cancel = () => {
        timers = timers.filter((other) => other !== entry);
      };
      const restart = (ns) => {
        entry.atNs = nowNs + ns;
        timers = [...timers.filter((other) => other !== entry), entry].sort((a, b) => a.atNs - b.atNs);
      };
      return { cancel, restart, remainingNs: () => entry.atNs - nowNs };
    },
    waitNs: (wait) => WAITS_NS[wait],
    phaseNs: (wait) => WAITS_NS[wait],
    residenceLeftNs: ({ arrivalNs }) => arrivalNs + rig.residenceNs - nowNs,
    processingNs: () => 0,
    syncUsed: (instance, result) => results.push({ instance, ...result }),
  };
  const ptp = createSystem(
    {
      identity: OURS,
      settings: { ...protocol, rateRatio: { method: 'none' }, delayMechanism: links.delayMechanism, ...settings },
      links: roles.map(() => ({
        automotive: false,
        timestampSpreadNs: 0,
        ...emulatedOptions({ ...protocol, ...settings }),
        ...links,
      })),
      instances: instances.map((own, domainNumber) => ({
        ...{ domainNumber, priority1: 248, part: 'follower', roles, syncIntervalNs: 125 * MS, bootTime: instant(0, 0) },
        ...own,
      })),
      boot: instant(0, 0),
      ...system,
    },
    platform,
    BUILT_IN_METHODS,
  );
  const rig = {
    ptp,
    results,
    stampsAtOnce: true,
    residenceNs: RESIDENCE_NS,
    sent: (type, port = undefined) =>
      sent.filter((each) => each.messageType === type && (port ?? each.port) === each.port),
    until(timeNs) {
      while (timers[0]?.atNs <= timeNs) {
        const { timer, atNs } = timers.shift();
        nowNs = atNs;
        checked(byTimer(timer), () => timer.expire());
      }
      nowNs = timeNs;
      return rig;
    },
    /** The message goes through bytes, so it is one that a peer could send. */
    receive(timeNs, messageType, fields = {}, port = 0) {
      const message = {
        ...{
          majorSdoId: Number(links.profile === 'gptp'),
          minorVersionPTP: 1,
          domainNumber: 0,
          minorSdoId: 0,
          flags: 0,
        },
        ...{ correctionNs: 0, messageTypeSpecific: 0, sourcePortIdentity: PEER, sequenceId: 0, controlField: 0 },
        ...{ logMessageInterval: -3, tlvs: [], originTimestamp: ZERO, messageType, ...fields },
      };
      rig.until(timeNs);
      const receive = () =>
        ptp.receive(port, decodeMessage(encodeMessage(message)), instant(0, timeNs), { arrivalNs: timeNs });
      // A switch passes every message on.
      return ptp.application ? checked(byMessage(messageType, port), receive) : receive();
    },
    /** A two-step Sync that left the peer at `originNs` of the grandmaster's time. */
    sync(timeNs, originNs, { port = 0, tlv = {}, ...fields } = {}) {
      const header = { sequenceId: Math.round(timeNs / (125 * MS)), ...fields };
      rig.receive(timeNs, 'Sync', { ...header, flags: 0x200 }, port);
      rig.receive(
        timeNs,
        'Follow_Up',
        { ...header, preciseOriginTimestamp: stamp(originNs), tlvs: [information(tlv)] },
        port,
      );
    },
    /** Answers the latest Pdelay_Req of port 0 with the timestamps t2 and t3, at the local time t4. */
    answerPdelay(t2Ns, t3Ns, t4Ns, fields = {}) {
      const { sequenceId, sourcePortIdentity } = rig.until(t4Ns).sent('Pdelay_Req', 0).at(-1);
      const answer = { sequenceId, requestingPortIdentity: sourcePortIdentity, ...fields };
      rig.receive(t4Ns, 'Pdelay_Resp', { ...answer, flags: 0x200, requestReceiptTimestamp: stamp(t2Ns) });
      rig.receive(t4Ns, 'Pdelay_Resp_Follow_Up', { ...answer, responseOriginTimestamp: stamp(t3Ns) });
    },
  };
  ptp.start();
  return rig;
}
