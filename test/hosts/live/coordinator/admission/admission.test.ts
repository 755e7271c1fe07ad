import { expect, test } from 'vitest';
import { objectionTo } from '../../../../../src/hosts/live/coordinator/admission/admission.ts';
import { PROTOCOL_VERSION } from '../../../../../src/hosts/live/protocol/control.ts';

const REMOTE = '192.0.2.7';
const monitorWith = (token, plugins = []) => ({ token, plugins });
const hello = (host, rest = {}) => ({
  version: PROTOCOL_VERSION,
  token: '',
  addresses: [{ node: 1, host, eventPort: 319, generalPort: 320 }],
  ...rest,
});

test('another host is answered only with the token', () => {
  expect(objectionTo(hello('127.0.0.1'), '127.0.0.1', monitorWith(undefined), 2)).toBeUndefined();
  expect(objectionTo(hello(REMOTE), REMOTE, monitorWith(undefined), 2)).toMatch('only loopback');
  expect(objectionTo(hello(REMOTE, { token: 't' }), REMOTE, monitorWith('t'), 2)).toBeUndefined();
});

test.for([
  [hello('127.0.0.1', { token: 't' }), '--host: expected an address that the other nodes can reach'],
  [hello('a.name', { token: 't' }), 'node 1 has no valid address'],
  [hello(REMOTE, { token: 't', version: 99 }), 'different versions'],
])('a process that could not take part is told why (%#)', ([given, reason]) => {
  expect(objectionTo(given, REMOTE, monitorWith('t'), 2)).toMatch(reason);
});

test("a process must have the monitor's plug-ins, in any order, and no others", () => {
  const monitor = monitorWith(undefined, [
    { name: 'a.mjs', sha256: 'aa' },
    { name: 'b.mjs', sha256: 'bb' },
  ]);
  const objection = (plugins) => objectionTo(hello('127.0.0.1', { plugins }), '127.0.0.1', monitor, 2);
  expect(objection(['bb', 'aa'])).toBeUndefined();
  for (const plugins of [undefined, ['aa'], ['aa', 'cc'], ['aa', 'bb', 'cc']]) {
    expect(objection(plugins)).toMatch('--plugin: expected the same files as the monitor has (a.mjs, b.mjs)');
  }
});
