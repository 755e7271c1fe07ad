import { expect, test } from 'vitest';
import { start } from './harness.ts';

const [cut, restore] = ['cut', 'restore'].map((type) => ({ at: '3s', type, link: [0, 1] }));
const [stop, switchOn] = ['stop', 'start'].map((type) => ({ at: '3s', type, node: 1 }));

test.for([
  ['a restore after a cut', [cut, restore], 'in-sync'],
  ['a cut after a restore', [{ ...cut, at: '2s' }, restore, cut], 'out-of-sync'],
  ['a start after a stop', [stop, switchOn], 'in-sync'],
  ['a stop after a start', [{ ...stop, at: '2s' }, switchOn, stop], 'stopped'],
])('of two faults at one time, the later in the list holds: %s', ([, faults, state]) => {
  expect(start({ hops: 1, faults }).until(10).status(1).state).toBe(state);
});
