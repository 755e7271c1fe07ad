import { expect, test } from 'vitest';
import { runCabled } from './cabled.ts';

const [KEEP, INITIAL, STOP] = [-128, 126, 127];

/** A Signaling message to all ports, written out by hand, with one organization extension TLV of IEEE 802.1. */
function signaling(tlvType, subtype, values) {
  const header = `1c12003c${'00'.repeat(16)}aaaaaafffe00000100010000007f`;
  const tlv = `${tlvType}000c0080c20000${subtype}`;
  return Buffer.concat(
    [Buffer.from(`${header}${'ff'.repeat(10)}${tlv}`, 'hex'), Buffer.from(Int8Array.from(values).buffer)],
    60,
  );
}

const intervals = ({ pdelay = KEEP, sync = KEEP, announce = KEEP }) =>
  signaling('0003', '02', [pdelay, sync, announce, 3]);

/** A second scenario answers Pdelay, and one of its Pdelay_Reqs after each given second is swapped for a message. */
function sentAfter(hops, messagesByS) {
  const due = Object.entries(messagesByS);
  const carry = (bytes, { to, timeNs }) =>
    to === 0 && bytes[0] === 0x12 && timeNs > due[0]?.[0] * 1e9 ? { bytes: due.shift()[1] } : {};
  const { sent } = runCabled(
    [
      {
        extends: 'external-receiver',
        hops,
        syncInterval: '125ms',
        pdelayInterval: '500ms',
        externalPorts: [{ interface: 'a' }],
      },
      { hops: 0, externalPorts: [{ interface: 'a', role: 'receiver' }] },
    ],
    16,
    carry,
  );
  return (type) =>
    sent[0]
      .filter(({ message, timeNs }) => message.messageType === type && timeNs >= 8e9)
      .map(({ message }) => message);
}

test.for([0, 2])('a port %i hops from the grandmaster sends at the intervals that its peer asks for', (hops) => {
  for (const log of [0, -5]) {
    const sent = sentAfter(hops, { 3: intervals({ sync: log, pdelay: log + 1, announce: log + 2 }) });
    for (const [type, expected] of [
      ['Sync', log],
      ['Follow_Up', log],
      ['Pdelay_Req', log + 1],
      ['Announce', log + 2],
    ]) {
      expect(
        sent(type).map((message) => message.logMessageInterval),
        type,
      ).toEqual(Array(8 / 2 ** expected).fill(expected));
    }
  }
});

test('a port stops its Syncs when asked, and goes back to its own interval', () => {
  expect(sentAfter(1, { 3: intervals({ sync: STOP }) })('Sync')).toEqual([]);
  expect(sentAfter(1, { 3: intervals({ sync: STOP }), 5: intervals({ sync: INITIAL }) })('Sync')).toHaveLength(64);
});

test('PORT_DATA_SET gives the intervals that the peer has asked for', () => {
  const header = `1d120036${'00'.repeat(16)}aaaaaafffe00000100010000047f`;
  const get = Buffer.from(`${header}${'ff'.repeat(10)}00000000000100022004`, 'hex');
  const answers = sentAfter(0, {
    8: get,
    9: intervals({ sync: -5, pdelay: 1, announce: 2 }),
    10: get,
    11: intervals({ sync: STOP, announce: INITIAL }),
    12: get,
  })('Management');
  // After the managementId: logAnnounceInterval, logSyncInterval and logMinPdelayReqInterval.
  expect(answers.map(({ tlvs: [{ value }] }) => [22, 24, 26].map((at) => Buffer.from(value).readInt8(at)))).toEqual([
    [0, -3, -1],
    [2, -5, 1],
    [0, STOP, 1],
  ]);
});

test('no request makes a port send more than 128 Syncs a second', () => {
  expect(sentAfter(0, { 3: intervals({ sync: -100 }) })('Sync')).toHaveLength(8 * 128);
});

test('in domain 0, a port says that it is gPTP-capable once its peer has', () => {
  expect(sentAfter(0, {})('Signaling')).toEqual([]);
  const answers = sentAfter(0, { 3: signaling('8000', '04', [0]) })('Signaling');
  expect(answers.map(({ tlvs }) => tlvs[0].type)).toEqual(Array(8).fill('GptpCapable'));
});

const facing = (transmitter, receiver, port = {}) => [
  { extends: 'external-receiver', hops: 1, ...transmitter, externalPorts: [{ interface: 'a', ...port }] },
  { hops: 0, ...receiver, externalPorts: [{ interface: 'a', role: 'receiver', ...port }] },
];

test("a receiver sends no more Delay_Reqs than its transmitter's Delay_Resp allows", () => {
  const documents = facing(
    { pdelayInterval: '2s' },
    { pdelayInterval: '125ms' },
    { profile: 'default', delayMechanism: 'e2e' },
  );
  const [, sent] = runCabled(documents, 20, () => ({})).sent;
  expect(sent.filter(({ message, timeNs }) => message.messageType === 'Delay_Req' && timeNs >= 10e9)).toHaveLength(5);
});

test("a grandmaster's step reaches the outside in gmTimeBaseIndicator and lastGmPhaseChange", () => {
  const faults = [{ type: 'phase-step', node: 0, at: '5s', step: '-3ms' }];
  const [sent] = runCabled(facing({ faults }, {}), 8, () => ({})).sent;
  const timeBaseAt = (s) =>
    sent.find(({ message, timeNs }) => message.messageType === 'Follow_Up' && timeNs > s * 1e9).message.tlvs[0];
  expect(timeBaseAt(4).lastGmPhaseChange).toBe(0n);
  expect(timeBaseAt(6)).toMatchObject({
    gmTimeBaseIndicator: timeBaseAt(4).gmTimeBaseIndicator + 1,
    lastGmPhaseChange: -3_000_000n * 65536n,
  });
});

test.for([
  { majorSdoId: 2, domainNumber: 0 },
  { majorSdoId: 1, domainNumber: 0 },
  { majorSdoId: 1, domainNumber: 1 },
])('a port in domain 1 answers a Pdelay_Req in the form in which it came: %o', (form) => {
  const carry = (bytes, { to }) => {
    if (to === 0 && (bytes[0] & 0x0f) === 2) bytes.fill((form.majorSdoId << 4) | 2, 0, 1).fill(form.domainNumber, 4, 5);
    return { bytes };
  };
  const [sent] = runCabled(facing({ domainNumber: 1 }, { domainNumber: 1 }), 3, carry).sent;
  for (const type of ['Pdelay_Resp', 'Pdelay_Resp_Follow_Up']) {
    expect(sent.find(({ message }) => message.messageType === type).message).toMatchObject(form);
  }
});

// Each asks for a Sync every second.
const TLV = '0003 000c 0080c2 000002 80 00 80 03 0000';
const REQUEST = '003c 00 00 0008 0000000000000000 00000000 001122fffe334455 0001 0001';
const fromHex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

test.for([
  ["to the sender's own identity", `1c02 ${REQUEST} 00 00 001122fffe334455 0001 ${TLV}`],
  ['to a single 0xff', `1c02 ${REQUEST} 05 7f ff00000000000000 0000 ${TLV}`],
  ['to zeros', `1c02 ${REQUEST} 05 7f 0000000000000000 0000 ${TLV}`],
  ['with majorSdoId 2', `2c02 ${REQUEST} 00 7f ffffffffffffffff ffff ${TLV}`],
])('a port obeys an interval request %s', ([, hex]) => {
  const syncs = sentAfter(0, { 3: fromHex(hex) })('Sync');
  expect(syncs.map(({ logMessageInterval }) => logMessageInterval)).toEqual(Array(8).fill(0));
});

test.for([
  [2, 4],
  [1, 32],
  [0, 32],
])('in domain 1, a request in domain 0 with majorSdoId %i leaves %i Pdelay_Reqs in 4 s', ([majorSdoId, count]) => {
  const due = [intervals({ pdelay: 0 }).fill((majorSdoId << 4) | 0xc, 0, 1)];
  const carry = (bytes, { to, timeNs }) =>
    to === 0 && (bytes[0] & 0x0f) === 2 && timeNs > 1e9 && due.length > 0 ? { bytes: due.pop() } : {};
  const [sent] = runCabled(facing({ domainNumber: 1, pdelayInterval: '125ms' }, { domainNumber: 1 }), 8, carry).sent;
  expect(sent.filter(({ message, timeNs }) => message.messageType === 'Pdelay_Req' && timeNs >= 4e9)).toHaveLength(
    count,
  );
});
