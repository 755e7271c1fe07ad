import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { ExternalPort } from '../../../../src/hosts/live/external/external-port.ts';
import { decodeMessage } from '../../../../src/wire/codec/codec.ts';

const PEER = '192.0.2.2';

/** A message of this type and length, with the two-step flag, an interval of 2^-3 s, and zeros. */
function bytesOf(type, length, logMessageInterval = -3) {
  const bytes = Buffer.alloc(length);
  bytes.set([type, 2, 0, length, 0, 0, 2]);
  bytes.writeInt8(logMessageInterval, 33);
  return bytes;
}

function portWith(settings = {}) {
  const [sent, delivered, transmitted, warnings] = [[], [], [], []];
  const transport = { send: (bytes, options) => sent.push({ bytes: Buffer.from(bytes), ...options }) };
  const port = new ExternalPort(transport, {
    config: { interface: 'eth1', profile: 'default', delayMechanism: 'e2e', ...settings },
    domainNumber: 0,
    logSyncInterval: -2,
    isOwn: () => false,
    modelNs: ({ s, ns }) => s * 1e9 + ns,
    deliver: (message, arrivalNs) => delivered.push({ ...message, arrivalNs }),
    transmitted: (message, leftNs) => transmitted.push([message, leftNs]),
    capture() {},
    warn: (text) => warnings.push(text),
  });
  onTestFinished(() => port.close());
  const receive = (bytes, rest = {}) =>
    port.received({ bytes, sender: PEER, udpPort: 319, at: { s: 0, ns: 5e6 }, ...rest });
  return { port, sent, delivered, transmitted, warnings, receive };
}

test("multicast messages leave bare, and only an event message's timestamp is passed on, when it comes", () => {
  const { port, sent, transmitted } = portWith();
  const [sync, followUp] = [0, 8].map((type) => decodeMessage(bytesOf(type, 44)));
  port.send(sync);
  port.send(followUp);
  expect([sent[0].bytes, sent[0].to, transmitted]).toEqual([bytesOf(0, 44), undefined, []]);
  for (const { onSent } of sent) onSent({ s: 1, ns: 7 });
  expect(transmitted).toEqual([[sync, 1_000_000_007]]);
});

test('an answer goes by unicast only if its request came that way', async () => {
  const { port, sent, receive } = portWith();
  const numbered = (bytes, sequenceId) => bytes.fill(sequenceId, 31, 32);
  receive(numbered(bytesOf(1, 44), 1), { unicast: true });
  receive(numbered(bytesOf(1, 44), 2), { unicast: false });
  await nextTurn();
  for (const sequenceId of [1, 2]) port.send(decodeMessage(numbered(bytesOf(9, 54), sequenceId)));
  expect(sent.map(({ to, bytes }) => [to, bytes[6] & 0x04])).toEqual([
    [PEER, 0x04],
    [undefined, 0],
  ]);
});

test.each([
  [undefined, 0, undefined],
  [{ id: 5 }, 5, undefined],
  [undefined, 5, 'ignoring frames with VLAN 5, as this port has no VLAN. Give it "vlan: 5"'],
  [{ id: 5 }, undefined, 'ignoring frames with no VLAN, as this port has VLAN 5'],
])('a port with the tag %o takes a frame of VLAN %s, or says why not', async (vlan, vlanId, reason) => {
  const { receive, delivered, warnings } = portWith({ transport: 'ethernet', vlan });
  receive(bytesOf(0, 44), { vlanId, udpPort: undefined });
  await nextTurn();
  expect([delivered.length, warnings]).toEqual(reason ? [0, [expect.stringContaining(reason)]] : [1, []]);
});

test('an IPv6 peer is known however its address is spelt', async () => {
  const { receive, delivered } = portWith({ peerAddress: '2001:DB8:0:0::2' });
  for (const sender of ['2001:db8::2', '2001:db8::3']) receive(bytesOf(0, 44), { sender });
  await nextTurn();
  expect(delivered).toHaveLength(1);
});

test.each([
  ['Sync', 0x0, 44, 0x7f],
  ['Delay_Resp', 0x9, 54, 0x7f],
  ['Follow_Up', 0x8, 44, 0x7f],
  ['Announce', 0xb, 64, 0xfd],
])('a unicast %s has the unicast flag and the right interval', (_, type, length, interval) => {
  const { port, sent } = portWith({ peerAddress: PEER });
  port.send(decodeMessage(bytesOf(type, length)));
  expect([sent[0].bytes[6], sent[0].bytes[33]]).toEqual([0x06, interval]);
});

test("a Sync keeps its time of receipt, and takes the node's interval only if it states none", async () => {
  const { receive, delivered } = portWith();
  receive(bytesOf(0, 44, 0x7f));
  receive(Buffer.concat([bytesOf(0, 44), Buffer.alloc(2)]), { at: { s: 0, ns: 6e6 } });
  await nextTurn();
  expect(delivered).toMatchObject([
    { logMessageInterval: -2, arrivalNs: 5e6 },
    { logMessageInterval: -3, arrivalNs: 6e6 },
  ]);
});

test.each([
  ['a stranger', bytesOf(0, 44), { sender: '192.0.2.9' }, 'from 192.0.2.9: expected 192.0.2.2'],
  ['a short message', bytesOf(0, 44).subarray(0, 40), {}, 'messageLength is 44'],
  ['an empty datagram', Buffer.alloc(0), {}, 'ends after 0'],
  ['a long datagram', Buffer.concat([bytesOf(0, 44), Buffer.alloc(2000)]), {}, 'at most 1500 bytes'],
  ['the wrong UDP port', bytesOf(0, 44), { udpPort: 320 }, 'expected Sync on UDP port 319'],
])('%s is counted and dropped, with the reason', async (_, bytes, rest, reason) => {
  const { port, receive, delivered, warnings } = portWith({ peerAddress: PEER });
  receive(bytes, rest);
  await nextTurn();
  expect([port.junkDatagrams, delivered, warnings]).toEqual([1, [], [expect.stringContaining(reason)]]);
});

test('a flood reaches neither the chain nor the log, and the port works again after it', async () => {
  const { port, receive, delivered, warnings } = portWith();
  for (let count = 0; count < 100_000; count++) receive(bytesOf(0, 44));
  receive(bytesOf(0, 44), { at: { s: 1, ns: 5e6 } });
  await nextTurn();
  expect([delivered.length, port.junkDatagrams, warnings.length]).toEqual([1301, 98_700, 5]);
});
