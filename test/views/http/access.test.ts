import { expect, test } from 'vitest';
import { isLoopback, refusalOf } from '../../../src/transport/access.ts';
import { isCrossSite, namesLoopback } from '../../../src/views/http/access.ts';

test.for(['127.0.0.1', '127.9.8.7', '::1', '::ffff:127.0.0.1', 'localhost'])('%s is loopback', (address) => {
  expect(isLoopback(address)).toBe(true);
});

test.for(['192.0.2.1', '::ffff:192.0.2.1', '0.0.0.0', '::', '127.0.0.1.example', '', undefined])(
  '%s is not loopback',
  (address) => {
    expect(isLoopback(address)).toBe(false);
  },
);

test.for([
  ['127.0.0.1', undefined, undefined, undefined],
  ['192.0.2.1', 'any', undefined, expect.stringContaining('only loopback')],
  ['192.0.2.1', '', '', expect.stringContaining('only loopback')],
  ['192.0.2.1', 'secret', 'secret', undefined],
  ['192.0.2.1', 'secre', 'secret', 'the token is wrong'],
  ['127.0.0.1', undefined, 'secret', 'this run needs its token'],
])('a peer at %s that gives %s when the token is %s', ([address, given, token, refusal]) => {
  expect(refusalOf(address, given, token)).toEqual(refusal);
});

test('only a loopback name passes as Host', () => {
  const good = ['localhost', 'LOCALHOST:9319', '127.0.0.1:9319', '[::1]:9319'];
  const bad = ['site.example:9319', 'localhost.example', '127.0.0.1.example:80', '', undefined];
  expect([...good, ...bad].filter(namesLoopback)).toEqual(good);
});

test.for([
  [{}, false],
  [{ origin: 'http://localhost:9319', 'sec-fetch-site': 'same-origin' }, false],
  [{ 'sec-fetch-site': 'none' }, false],
  [{ origin: 'http://localhost:3000' }, true],
  [{ origin: 'null' }, true],
  [{ 'sec-fetch-site': 'same-site' }, true],
  [{ 'sec-fetch-site': 'cross-site' }, true],
])('the headers %j are from another site: %s', ([headers, expected]) => {
  expect(isCrossSite({ host: 'localhost:9319', ...headers })).toBe(expected);
});
