import { encodeMessage } from '../../../src/wire/codec/codec.ts';
import { FLAGS } from '../../../src/wire/flags.ts';
import { ipv4, join, pcapng, udp } from '../../formats/pcap/files.ts';
import { times } from '../support.ts';

export const [MS, S] = [1e6, 1e9];
const START_S = 1_700_000_000;

const hex = (value, bytes) => value.toString(16).padStart(2 * bytes, '0');
const portOf = (clock) => ({ clockIdentity: `001122fffe${hex(clock, 3)}`, portNumber: 1 });
/** A time of the grandmaster, which is `aheadS` ahead of the capturing clock. */
const stamp = (ns, aheadS = 37) => ({ seconds: START_S + aheadS + Math.floor(ns / S), nanoseconds: ns % S });

/** A message from a clock, seen at a time. `mac`, `vlan`, `to` (a unicast client) and `at` (an interface) may be added. */
const seen = (ns, clock, messageType, sequenceId, fields) => ({
  ns,
  mac: `001122${hex(clock, 3)}`,
  message: {
    ...{ majorSdoId: 0, minorVersionPTP: 1, domainNumber: 0, minorSdoId: 0, flags: 0, correctionNs: 0 },
    ...{ messageTypeSpecific: 0, controlField: 0, logMessageInterval: 127, tlvs: [] },
    ...{ messageType, sequenceId, sourcePortIdentity: portOf(clock), originTimestamp: stamp(0), ...fields },
  },
});

export const changed = (frames, change) => frames.map((frame) => ({ ...frame, ...change }));
export const ofType = (frames, ...types) => frames.filter(({ message }) => types.includes(message.messageType));

/** Eight a second for 10 s. Each is seen `delayNs` and its `correctionNs` after it left. */
export function syncs({
  clock = 1,
  delayNs = 500,
  correctionNs = 0,
  aheadS = 37,
  oneStep = false,
  followUpAfterNs = 50_000,
  idOf = (i) => i,
  flags = 0,
  ...fields
} = {}) {
  return times(80, (i) => {
    const [origin, ns] = [stamp(i * 125 * MS, aheadS), i * 125 * MS + delayNs + correctionNs];
    if (oneStep) return [seen(ns, clock, 'Sync', idOf(i), { ...fields, flags, correctionNs, originTimestamp: origin })];
    const followUp = { ...fields, flags, correctionNs, preciseOriginTimestamp: origin };
    return [
      seen(ns, clock, 'Sync', idOf(i), { ...fields, flags: flags | FLAGS.twoStep }),
      seen(ns + followUpAfterNs, clock, 'Follow_Up', idOf(i), followUp),
    ];
  }).flat();
}

/** One a second from clock 2. Each reaches the responder `backNs` after it is seen. */
export const delays = ({ clock = 1, backNs = 500, requestNs = 0, responseNs = 0 } = {}) =>
  times(10, (i) => {
    const ns = i * S + 60 * MS;
    const answer = {
      correctionNs: responseNs,
      receiveTimestamp: stamp(ns + backNs),
      requestingPortIdentity: portOf(2),
    };
    return [
      seen(ns, 2, 'Delay_Req', i, { correctionNs: requestNs }),
      seen(ns + 20 * MS, clock, 'Delay_Resp', i, answer),
    ];
  }).flat();

/** One a second from clock 2 to clock 1, whose timestamps show a turnaround of 1 ms. */
export const pdelays = ({ delayNs = 500, correctionsNs = [0, 0, 0], majorSdoId = 0, oneStep = false } = {}) =>
  times(10, (i) => {
    const ns = i * S + 70 * MS;
    const fields = (part) => ({ majorSdoId, correctionNs: correctionsNs[part], requestingPortIdentity: portOf(2) });
    const response = { flags: oneStep ? 0 : FLAGS.twoStep, requestReceiptTimestamp: stamp(ns + delayNs) };
    const followUp = { responseOriginTimestamp: stamp(ns + delayNs + MS) };
    return [
      seen(ns, 2, 'Pdelay_Req', i, fields(0)),
      seen(ns + MS + 2 * delayNs, 1, 'Pdelay_Resp', i, { ...fields(1), ...response }),
      seen(ns + 2 * MS, 1, 'Pdelay_Resp_Follow_Up', i, { ...fields(2), ...followUp }),
    ].slice(0, oneStep ? 2 : 3);
  }).flat();

export const announce = (clock, domainNumber, flags) =>
  seen(90 * MS, clock, 'Announce', 0, {
    ...{ domainNumber, flags, currentUtcOffset: 37, grandmasterPriority1: 128, grandmasterPriority2: 128 },
    ...{ clockClass: 6, clockAccuracy: 33, offsetScaledLogVariance: 0, stepsRemoved: 0, timeSource: 32 },
    grandmasterIdentity: portOf(clock).clockIdentity,
  });

function bytesOf({ message, mac, vlan, to, at = 0 }, linkType) {
  const ptp = Buffer.from(encodeMessage(message));
  const [type, payload] = to ? ['0800', ipv4(udp(ptp)).fill(to, 16, 20)] : ['88f7', ptp];
  if (linkType === 113) return join(`0002 0001 0006 ${mac}0000`, type, payload);
  if (linkType === 276) return join(type, `0000 ${hex(at, 4)} 0001 02 06 ${mac}0000`, payload);
  const group = message.messageType.startsWith('Pdelay') ? '0180c200000e' : '011b19000000';
  return join(group, mac, vlan === undefined ? type : `8100${hex(vlan, 2)}${type}`, payload);
}

/** The blocks of a pcapng file with four interfaces, whose times have so many decimal `digits`. */
export function blocksOf(frames, { linkType = 1, digits = 9 } = {}) {
  const file = pcapng(false);
  const ticksOf = (ns) => (BigInt(START_S) * BigInt(S) + BigInt(ns)) / 10n ** BigInt(9 - digits);
  const packets = frames
    .flat()
    .toSorted((a, b) => a.ns - b.ns)
    .map((frame) => file.packet(linkType === 1 ? (frame.at ?? 0) : 0, ticksOf(frame.ns), bytesOf(frame, linkType)));
  return [file.section(), ...times(4, () => file.interface(linkType, digits)), ...packets];
}
