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

/** Sends a Sync from node 0 of one run to a node of another, or of the same. */
function carry(stamp, { runId = 1, to = 1 } = {}) {
  const [sent, delivered] = [[], []];
  const peers = new Map([[1, { host: '127.0.0.1', eventPort: 319, generalPort: 320 }]]);
  const outgoing = new SendQueue();
  const run = { id: 1, world: { network }, clock: new ModelClock(1, 1e9), peers, outgoing };
  const sockets = { event: { send: (...args) => sent.push(args) } };
  new Links({ ...run, id: runId }, network.nodes[0], sockets).send(0, decodeMessage(SYNC), stamp, undefined);
  outgoing.flush();
  const receiver = new Links(run, network.nodes[to], sockets, (datagram) => delivered.push(datagram));
  receiver.receive(sent[0][0]);
  return { sent, delivered, junk: receiver.junkDatagrams };
}

test('a datagram is the exact PTP message and then the stamp, and a Sync goes to the event port', () => {
  const { sent, delivered } = carry(STAMP);
  const [[bytes, port]] = sent;
  expect([bytes.subarray(0, 44), port]).toEqual([SYNC, 319]);
  expect(delivered).toMatchObject([{ message: { messageType: 'Sync' }, stamp: STAMP }]);
  expect(carry({ ...STAMP, source: undefined }).delivered[0].stamp.source).toBeUndefined();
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
