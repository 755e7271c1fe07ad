import { expect, test } from 'vitest';
import { objectionTo } from '../../../src/live/control/admission.ts';
import { PROTOCOL_VERSION } from '../../../src/live/protocol/control.ts';

const REMOTE = '192.0.2.7';
const hello = (host, rest = {}) => ({
  version: PROTOCOL_VERSION,
  token: '',
  addresses: [{ node: 1, host, eventPort: 319, generalPort: 320 }],
  ...rest,
});

test('another host is answered only with the token', () => {
  expect(objectionTo(hello('127.0.0.1'), '127.0.0.1', undefined, 2)).toBeUndefined();
  expect(objectionTo(hello(REMOTE), REMOTE, undefined, 2)).toMatch('only loopback');
  expect(objectionTo(hello(REMOTE, { token: 't' }), REMOTE, 't', 2)).toBeUndefined();
});

test.for([
  [hello('127.0.0.1', { token: 't' }), '--host: expected an address that the other nodes can reach'],
  [hello('a.name', { token: 't' }), 'node 1 has no valid address'],
  [hello(REMOTE, { token: 't', version: 99 }), 'different versions'],
])('a process that could not take part is told why (%#)', ([given, reason]) => {
  expect(objectionTo(given, REMOTE, 't', 2)).toMatch(reason);
});
