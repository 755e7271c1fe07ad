import { expect, test, vi } from 'vitest';
import { ModelClock } from '../../../../../src/hosts/live/model-clock.ts';
import { Links } from '../../../../../src/hosts/live/node/links/links.ts';
import { SendQueue } from '../../../../../src/hosts/live/node/links/sockets.ts';
import { decodeMessage } from '../../../../../src/wire/codec/codec.ts';
import { networkOf } from '../../state/support.ts';

vi.mock('../../../../../src/hosts/live/node/log.ts', () => ({ log: { warn() {} } }));

const network = networkOf({ hops: 1 });
const SYNC = Buffer.from(`1012002c${'00'.repeat(40)}`, 'hex');
const source = { node: 0, local: { s: 5, ns: 0.25 }, served: { s: 1e9, ns: 7 }, rateOffset: 1e-6 };
const STAMP = { sentNs: 1_000_000_001, index: 70_000, hop: 1, source };

const PROGRESS = { promiseNs: 2e9, reachedNs: 1e9, requestedNs: 3, answeredNs: 4, requestPromiseNs: 5 };

/** Sends Syncs from node 0 of one run to a node of another, or of the same. */
function carry(stamp, { runId = 1, to = 1, count = 1, together = false, damage = (bytes) => bytes } = {}) {
  const [sent, delivered] = [[], []];
  const peers = new Map([[1, { host: '127.0.0.1', eventPort: 319, generalPort: 320 }]]);
  const outgoing = new SendQueue();
  const run = { id: 1, world: { network }, clock: new ModelClock(1, 1e9), horizons: { faultNs: 2e9 }, peers, outgoing };
  const socket = { send: (...args) => sent.push(args) };
  const sockets = { event: socket, general: socket };
  const messages = Array.from({ length: count }, () => ({ message: decodeMessage(SYNC), stamp }));
  new Links({ ...run, id: runId }, network.nodes[0], sockets).send(0, messages, PROGRESS, together);
  outgoing.flush();
  const receiver = new Links(run, network.nodes[to], sockets, (datagram) => delivered.push(datagram));
  for (const [bytes] of sent) receiver.receive(damage(bytes));
  return { sent, delivered, junk: receiver.junkDatagrams };
}

test('a datagram is the exact PTP message and then the stamp, and a Sync goes to the event port', () => {
  const { sent, delivered } = carry(STAMP);
  const [[bytes, port]] = sent;
  expect([Buffer.from(bytes.subarray(0, 44)), port]).toEqual([SYNC, 319]);
  expect(delivered).toMatchObject([
    { messages: [{ message: { messageType: 'Sync' }, stamp: STAMP }], progress: PROGRESS },
  ]);
  expect(carry({ ...STAMP, source: undefined }).delivered[0].messages[0].stamp.source).toBeUndefined();
});

test('a bare promise begins with a Signaling message, which is not delivered', () => {
  const { sent, delivered } = carry(STAMP, { count: 0 });
  expect([decodeMessage(sent[0][0]).messageType, sent[0][1]]).toEqual(['Signaling', 320]);
  expect(delivered).toMatchObject([{ messages: [], progress: PROGRESS }]);
});

test.for([
  [3, false, [1, 1, 1]],
  [3, true, [3]],
  // A Sync and its stamp have 104 bytes, and 78 of them fit in 8 KiB.
  [100, true, [78, 22]],
])('%i messages, together: %s, leave as %j, and the last datagram has the promise', ([count, together, sizes]) => {
  const { delivered } = carry(STAMP, { count, together });
  expect(delivered.map(({ messages }) => messages.length)).toEqual(sizes);
  expect(delivered.findIndex(({ progress }) => progress)).toBe(sizes.length - 1);
});

test('a datagram that lacks any run of its bytes is dropped whole', () => {
  const { length } = carry(STAMP, { count: 2, together: true }).sent[0][0];
  for (let at = 0; at < length; at += 3) {
    const damage = (bytes) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 7)]);
    expect(carry(STAMP, { count: 2, together: true, damage })).toMatchObject({ delivered: [], junk: 1 });
  }
});

test.for([
  ['of another run', {}, { runId: 2 }],
  ['for another node', {}, { to: 0 }],
  ['from the far future', { sentNs: 1e15 }],
  ['from before the run', { sentNs: -1 }],
  ['with no time', { sentNs: Number.NaN }],
  ['with an infinite index', { index: Infinity }],
  ['with the time of a node that does not exist', { source: { ...source, node: 2 } }],
  ['with an absurd rate', { source: { ...source, rateOffset: Number.NaN } }],
])('a datagram %s is counted and dropped', ([, change, route]) => {
  expect(carry({ ...STAMP, ...change }, route)).toMatchObject({ delivered: [], junk: 1 });
});
