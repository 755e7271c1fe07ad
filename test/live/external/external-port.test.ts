import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ExternalPort } from '../../../src/live/external/external-port.ts';
import { ModelClock } from '../../../src/live/model-clock.ts';
import { decodeMessage } from '../../../src/wire/codec.ts';

const PEER = '192.0.2.2';

/** A message of this type and length, with the two-step flag, an interval of 2^-3 s, and zeros. */
function bytesOf(type, length, logMessageInterval = -3) {
  const bytes = Buffer.alloc(length);
  bytes.set([type, 2, 0, length, 0, 0, 2]);
  bytes.writeInt8(logMessageInterval, 33);
  return bytes;
}

function portWith(peerAddress = undefined) {
  const [sent, delivered, warnings] = [[], [], []];
  const transport = {
    attachment: { config: { interface: 'eth1', peerAddress, profile: 'default', delayMechanism: 'e2e' } },
    route: { senders: PEER, accepts: (address) => address === PEER, overhears: (address) => address === '10.0.0.1' },
    send: (bytes) => sent.push(Buffer.from(bytes)) && 7.5,
  };
  const port = new ExternalPort(transport, {
    clock: new ModelClock(1, 0, 0),
    domainNumber: 0,
    logSyncInterval: -2,
    deliver: (message, arrivalNs) => delivered.push({ ...message, arrivalNs }),
    capture() {},
    warn: (text) => warnings.push(text),
  });
  const receive = (bytes, rest = {}) => port.received({ bytes, sender: PEER, udpPort: 319, atMs: 5, ...rest });
  return { port, sent, delivered, warnings, receive };
}

test('a multicast message leaves bare, and is dated by the transport', () => {
  const { port, sent } = portWith();
  expect(port.send(decodeMessage(bytesOf(0, 44)))).toBe(7_500_000);
  expect(sent).toEqual([bytesOf(0, 44)]);
});

test.each([
  ['Sync', 0x0, 44, 0x7f],
  ['Delay_Resp', 0x9, 54, 0x7f],
  ['Follow_Up', 0x8, 44, 0xfd],
  ['Announce', 0xb, 64, 0xfd],
])('a unicast %s has the unicast flag and the right interval', (_, type, length, interval) => {
  const { port, sent } = portWith(PEER);
  port.send(decodeMessage(bytesOf(type, length)));
  expect([sent[0][6], sent[0][33]]).toEqual([0x06, interval]);
});

test("a Sync keeps its time of receipt, and takes the node's interval only if it states none", async () => {
  const { receive, delivered } = portWith();
  receive(bytesOf(0, 44, 0x7f));
  receive(Buffer.concat([bytesOf(0, 44), Buffer.alloc(2)]), { atMs: 6 });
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
  ['a long datagram', Buffer.concat([bytesOf(0, 44), Buffer.alloc(2000)]), {}, 'at most 1472 bytes'],
  ['the wrong UDP port', bytesOf(0, 44), { udpPort: 320 }, 'expected Sync on UDP port 319'],
])('%s is counted and dropped, with the reason', async (_, bytes, rest, reason) => {
  const { port, receive, delivered, warnings } = portWith();
  receive(bytes, rest);
  await nextTurn();
  expect([port.junkDatagrams, delivered, warnings]).toEqual([1, [], [expect.stringContaining(reason)]]);
});

test("another interface's multicast is neither taken nor counted", async () => {
  const { port, receive, delivered } = portWith();
  receive(bytesOf(0, 44), { sender: '10.0.0.1' });
  await nextTurn();
  expect([port.junkDatagrams, delivered]).toEqual([0, []]);
});

test('a flood reaches neither the chain nor the log, and the port works again after it', async () => {
  const { port, receive, delivered, warnings } = portWith();
  for (let count = 0; count < 100_000; count++) receive(bytesOf(0, 44));
  receive(bytesOf(0, 44), { atMs: 1005 });
  await nextTurn();
  expect([delivered.length, port.junkDatagrams, warnings.length]).toEqual([1301, 98_700, 5]);
});
