import { afterEach, expect, test, vi } from 'vitest';
import { sweepEarly } from '../../../../src/hosts/live/node/sweeper.ts';

const heap = vi.hoisted(() => ({ liveBytes: 0, garbageBytes: 0 }));
vi.mock('node:v8', () => ({
  getHeapSpaceStatistics: () => [
    { space_name: 'new_space', space_used_size: 0 },
    { space_name: 'old_space', space_used_size: heap.liveBytes + heap.garbageBytes },
  ],
}));

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** Runs for an hour in which `grow` is called each second. */
function swept(grow) {
  Object.assign(heap, { liveBytes: 4e6, garbageBytes: 0 });
  const result = { collections: 0, peakGarbageBytes: 0 };
  vi.useFakeTimers();
  vi.stubGlobal('gc', () => {
    result.collections++;
    heap.garbageBytes = 0;
  });
  sweepEarly();
  for (let second = 0; second < 3600; second++) {
    grow(second);
    result.peakGarbageBytes = Math.max(result.peakGarbageBytes, heap.garbageBytes);
    vi.advanceTimersByTime(1000);
  }
  return result;
}

test('old garbage never gathers beyond a quarter of a megabyte and what comes between two looks', () => {
  const { peakGarbageBytes, collections } = swept(() => {
    heap.garbageBytes += 1000;
  });
  expect(peakGarbageBytes).toBeLessThanOrEqual(2 ** 18 + 20 * 1000);
  expect(collections).toBeLessThanOrEqual(3_600_000 / 2 ** 17);
});

test('growth that is not garbage costs one collection, and not one at every look', () => {
  const { collections } = swept((second) => {
    if (second === 5) heap.liveBytes += 2e6;
  });
  expect(collections).toBe(1);
});
