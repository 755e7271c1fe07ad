import { expect, test } from 'vitest';
import { violationsOf } from '../../../src/wire/check/check.ts';
import { checkMessage, FLAGS, WireError } from '../../../src/wire/index.ts';
import { bytesOf, vector } from '../vectors.ts';

const sync = vector('Sync, two-step');
const followUp = vector('Follow_Up with Drift_Tracking');
const [information, drift] = followUp.message.tlvs;
const announce = vector('Announce with a path trace');
const capable = vector('Signaling with gPTP-capable');
const gptpResponse = vector('Pdelay_Resp of 802.1AS');
const unknown = (tlvType, hex) => ({ type: 'Unknown', tlvType, value: bytesOf(hex) });
const [grandmaster, sender] = announce.message.tlvs[0].pathSequence;
const other = (n) => n.toString(16).padStart(16, 'a');
const trace = (...pathSequence) => [{ type: 'PathTrace', pathSequence }];
const path = (length) => trace(grandmaster, ...Array.from({ length: length - 2 }, (_, n) => other(0x100 + n)), sender);
const plainAnnounce = { message: { ...announce.message, majorSdoId: 0 }, profile: 'default' };
const telecom = {
  message: {
    ...plainAnnounce.message,
    domainNumber: 24,
    logMessageInterval: -3,
    grandmasterPriority1: 128,
    clockClass: 6,
  },
  profile: 'g8275.1',
};
const from = (clockIdentity, portNumber) => ({ sourcePortIdentity: { clockIdentity, portNumber } });

function departures({ message, profile }, fields) {
  return checkMessage({ ...message, ...fields }, profile).map((d) => `${d.field} | ${d.expected} | ${d.found}`);
}

test.each([
  ['majorSdoId | 1 | 0', sync, { majorSdoId: 0 }],
  ['majorSdoId | 1 | 2', sync, { majorSdoId: 2 }],
  ['minorSdoId | 0 | 1', sync, { minorSdoId: 1 }],
  ['minorVersionPTP | 0 or 1 | 2', sync, { minorVersionPTP: 2 }],
  ['messageTypeSpecific | 0 | 9', sync, { messageTypeSpecific: 9 }],
  ['controlField | 0 or 2 | 5', followUp, { controlField: 5 }],
  ['flags | no reserved bit | 0x0880', followUp, { flags: 0x0880 }],
  ['flags.twoStep | clear | set', followUp, { flags: FLAGS.twoStep }],
  ['flags.twoStep | set | clear', gptpResponse, { flags: 0 }],
  ['flags.utcOffsetValid | clear | set', followUp, { flags: FLAGS.utcOffsetValid }],
  ['flags.leap59 | clear with leap61 | set', announce, { flags: 3 }],
  ['logMessageInterval | 127 | 0', gptpResponse, { logMessageInterval: 0 }],
  ['logMessageInterval | 127 | -3', vector('Pdelay_Req of the default'), { logMessageInterval: -3 }],
  ['logMessageInterval | 127 | 1', vector('Delay_Resp'), { flags: FLAGS.unicast }],
  [
    'logMessageInterval | the logarithm of the interval | 127',
    vector('Pdelay_Req of 802'),
    { logMessageInterval: 127 },
  ],
  ['originTimestamp.seconds | 0 | 5', sync, { originTimestamp: { seconds: 5, nanoseconds: 0 } }],
  [
    'preciseOriginTimestamp.nanoseconds | under 1000000000 | 1000000000',
    followUp,
    { preciseOriginTimestamp: { seconds: 0, nanoseconds: 1e9 } },
  ],
  ["correctionNs | the timestamp's fraction, from 0 to under 1 | -0.75", gptpResponse, { correctionNs: -0.75 }],
  [
    "correctionNs | the timestamp's fraction with a minus sign | 0.75",
    vector('Pdelay_Resp of the default'),
    { correctionNs: 0.75 },
  ],
  ['messageType | one that 802.1AS uses | Delay_Req', { ...vector('Delay_Req'), profile: 'gptp' }, { majorSdoId: 1 }],
  ['actionField | 0 to 4 | 5', vector('Management'), { actionField: 5 }],
  ['reserved | zeros | 07', announce, { reserved: Uint8Array.of(7) }],
  [
    'targetPortIdentity.portNumber | 65535 | 1',
    capable,
    { targetPortIdentity: { clockIdentity: 'f'.repeat(16), portNumber: 1 } },
  ],
  ['tlvs[0] | FollowUpInformation | DriftTracking', followUp, { tlvs: [drift, information] }],
  ['tlvs[0] | FollowUpInformation | none', sync, { flags: 0 }],
  ['tlvs[0] | DriftTracking only in Follow_Up or one-step Sync | DriftTracking', sync, { tlvs: [drift] }],
  ['tlvs | a PathTrace | none', announce, { tlvs: [], stepsRemoved: 178 }],
  ['tlvs | at least one | none', capable, { tlvs: [] }],
  ['tlvs[0].tlvType | 0x8000 | 0x0003', capable, { tlvs: [{ ...capable.message.tlvs[0], tlvType: 3 }] }],
  ['tlvs[0].lengthField | 12 for MessageIntervalRequest | 6', capable, { tlvs: [unknown(3, '0080c2 000002')] }],
  ['tlvs[0].lengthField | a multiple of 8 for PathTrace | 2', capable, { tlvs: [unknown(8, '0000')] }],
  ['tlvs[0].lengthField | an even number | 1', capable, { tlvs: [unknown(99, '00')] }],
  ['messageLength | 44 | 46', sync, { padding: Uint8Array.of(0, 0) }],
  ['messageLength | at most 1500 | 1508', announce, { tlvs: path(180), stepsRemoved: 179 }],
])('reports %s', (expected, base, fields) => {
  expect(departures(base, fields)).toEqual([expected]);
});

test.each([
  ['error path-trace', 'an empty path trace', announce, { tlvs: trace() }],
  ['error path-trace', 'an empty path trace under 1588', plainAnnounce, { tlvs: trace() }],
  ['error path-trace', 'a path that is too short', announce, { stepsRemoved: 2 }],
  ['error path-trace', 'a path that is too long', plainAnnounce, { tlvs: path(3) }],
  ['error path-trace', 'a path from another grandmaster', announce, { tlvs: trace(other(1), sender) }],
  ['error path-trace', 'a path that leaves out its sender', announce, { tlvs: trace(grandmaster, other(1)) }],
  ['error path-trace', 'a loop', announce, { tlvs: trace(grandmaster, sender, sender), stepsRemoved: 2 }],
  ['error path-trace', 'two path traces', announce, { tlvs: [...path(2), ...path(2)] }],
  ['warning short-path-trace', 'a path that begins late under 1588', plainAnnounce, { tlvs: trace(sender) }],
  ['error steps-removed', 'stepsRemoved with swapped bytes', announce, { stepsRemoved: 256, tlvs: [] }],
  ['error utc-offset', 'a UTC offset with swapped bytes', announce, { currentUtcOffset: 9472 }],
  ['error port-identity', 'portNumber 0', sync, from(sender, 0)],
  ['error port-identity', 'a sender of all ones', sync, from('f'.repeat(16), 1)],
  [
    'error port-identity',
    'a grandmaster of all ones',
    plainAnnounce,
    { grandmasterIdentity: 'f'.repeat(16), tlvs: [] },
  ],
  ['warning zero-identity', 'a sender of zeros', sync, from('0'.repeat(16), 1)],
  ['error domain', 'domain 200', sync, { domainNumber: 200 }],
  ['error unicast', 'unicast in gPTP', followUp, { flags: FLAGS.unicast }],
  ['error alternate-master', 'alternateMaster in gPTP', announce, { flags: FLAGS.alternateMaster }],
  ['error follow-up-information', 'two information TLVs', followUp, { tlvs: [information, information] }],
  ['error interval-missing', 'a Sync with no interval', sync, { logMessageInterval: 127 }],
  ['warning other-sdo-id', "another body's sdoId", plainAnnounce, { majorSdoId: 8, domainNumber: 200 }],
  ['warning unused-message', 'an automotive Announce', { ...announce, profile: 'automotive' }, {}],
  ['error profile-rate', 'a slow telecom Announce', telecom, { logMessageInterval: 1 }],
  ['warning profile-value', 'a telecom Announce in domain 0', telecom, { domainNumber: 0 }],
  ['warning profile-value', 'a telecom priority1', telecom, { grandmasterPriority1: 1 }],
  [
    'error message-type',
    'telecom Pdelay',
    { ...vector('Pdelay_Req of the d'), profile: 'g8275.1' },
    { domainNumber: 24 },
  ],
])('gives %s for %s', (expected, _, { message, profile }, fields) => {
  const found = violationsOf({ ...message, ...fields }, profile);
  expect(found.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual([expected]);
});

test.each([
  ['the controlField of 2008 with minor version 1', followUp, { controlField: 2 }],
  ['controlField 0 with minor version 0', followUp, { minorVersionPTP: 0 }],
  ['gPTP Pdelay in domain 1', gptpResponse, { domainNumber: 1 }],
  ['an asymmetry in the correction of a Pdelay answer', vector('Pdelay_Resp_Follow_Up'), { correctionNs: -50 }],
  ['a unicast Follow_Up that states its interval', vector('Follow_Up with the neg'), { flags: FLAGS.unicast }],
  [
    'an automotive Pdelay_Req with no interval',
    { ...vector('Pdelay_Req of 802'), profile: 'automotive' },
    { logMessageInterval: 127 },
  ],
  ['an Announce of G.8275.1', telecom, {}],
  ['ptpTimescale outside Announce', followUp, { flags: FLAGS.ptpTimescale }],
  ['the common mean link delay service', gptpResponse, { majorSdoId: 2 }],
  ['the longest path that fits a frame', announce, { tlvs: path(179), stepsRemoved: 178 }],
  ['no path trace beyond that', announce, { tlvs: [], stepsRemoved: 179 }],
  ["another organization's TLV", followUp, { tlvs: [information, unknown(3, '001122 000001')] }],
])('allows %s', (_, base, fields) => {
  expect(departures(base, fields)).toEqual([]);
});

test('an unknown profile is refused', () => {
  expect(() => checkMessage(sync.message, 'toString')).toThrow(WireError);
});
