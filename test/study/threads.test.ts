import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Threads } from '../../src/study/threads.ts';
import { scenarioOf } from '../results/support.ts';

test('an answer that arrives as the threads are stopped is dropped, and throws nowhere', async () => {
  const threads = new Threads('study-worker.js', 1);
  const task = { scenario: scenarioOf({ duration: '1s' }), plugins: [] };
  await threads.run(task);
  const late = threads.run(task);
  await Promise.resolve();
  // While this thread is blocked, the worker's answer waits unread.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
  await threads.stop();
  await setTimeout(50);
  expect(await late).toBeUndefined();
});
