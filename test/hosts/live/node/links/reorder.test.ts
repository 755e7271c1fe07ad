import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Reorderer } from '../../../../../src/hosts/live/node/links/reorder.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function link(joinedLate = false) {
  const delivered = [];
  const inbox = new Reorderer(joinedLate, ({ counter }) => delivered.push(counter));
  const push = (counters, session = 1) => {
    for (const counter of counters) inbox.push({ session, counter });
  };
  return { delivered, inbox, push };
}

test('a Follow_Up that is read before its Sync waits for it', () => {
  const { delivered, inbox, push } = link();
  push([1, 3, 0, 2]);
  vi.runAllTimers();
  expect([delivered, inbox.lost]).toEqual([[0, 1, 2, 3], 0]);
});

test('datagrams that never come are counted, and the rest go on', () => {
  const { delivered, inbox, push } = link();
  push([0, 3, 5]);
  expect(delivered).toEqual([0]);
  vi.runAllTimers();
  expect([delivered, inbox.lost]).toEqual([[0, 3, 5], 3]);
});

test('nothing is lost when either end restarts, or when the counter wraps', () => {
  const { delivered, inbox, push } = link(true);
  push([2 ** 32 - 2, 0, 2 ** 32 - 1]);
  push([1, 0], 2);
  expect([delivered, inbox.lost]).toEqual([[2 ** 32 - 2, 2 ** 32 - 1, 0, 0, 1], 0]);
});

test('an absurd counter does not wedge the link', () => {
  const { delivered, push } = link();
  push([0, 2 ** 30]);
  vi.runAllTimers();
  push([1, 3, 2]);
  expect(delivered).toEqual([0, 2 ** 30, 1, 2, 3]);
});

test('what is held is bounded', () => {
  const { delivered, push } = link();
  push(Array.from({ length: 2000 }, (_, index) => 2 * index + 1));
  expect(delivered.length).toBeGreaterThan(1400);
});
