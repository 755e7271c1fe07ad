import { expect, test } from 'vitest';
import { checkMessage, FLAGS, WireError } from '../../src/wire/index.ts';
import { bytesOf, vector } from './vectors.ts';

const sync = vector('Sync, two-step');
const followUp = vector('Follow_Up with Drift_Tracking');
const [information, drift] = followUp.message.tlvs;
const announce = vector('Announce with a path trace');
const capable = vector('Signaling with gPTP-capable');
const gptpResponse = vector('Pdelay_Resp of 802.1AS');
const unknown = (tlvType, hex) => ({ type: 'Unknown', tlvType, value: bytesOf(hex) });
const path = (length) => [{ type: 'PathTrace', pathSequence: Array(length).fill('0'.repeat(16)) }];

function departures({ message, profile }, fields) {
  return checkMessage({ ...message, ...fields }, profile).map((d) => `${d.field} | ${d.expected} | ${d.found}`);
}

test.each([
  ['majorSdoId | 1 | 0', sync, { majorSdoId: 0 }],
  ['majorSdoId | 1 | 2', sync, { majorSdoId: 2 }],
  ['minorSdoId | 0 | 1', sync, { minorSdoId: 1 }],
  ['minorVersionPTP | 0 or 1 | 2', sync, { minorVersionPTP: 2 }],
  ['messageTypeSpecific | 0 | 9', sync, { messageTypeSpecific: 9 }],
  ['controlField | 0 with minorVersionPTP 1 | 2', followUp, { controlField: 2 }],
  ['controlField | 2 with minorVersionPTP 0 | 0', followUp, { minorVersionPTP: 0 }],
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
  ['domainNumber | 0 | 1', gptpResponse, { domainNumber: 1 }],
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
  ['messageLength | at most 1500 | 1508', announce, { tlvs: path(180) }],
])('reports %s', (expected, base, fields) => {
  expect(departures(base, fields)).toEqual([expected]);
});

test.each([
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
