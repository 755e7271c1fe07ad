import { onTestFinished, vi } from 'vitest';

/** Replaces the timers and the monotonic clock. vitest's own are too slow for the timers of a hundred nodes. */
export function useVirtualClock() {
  /** Latest first. */
  const pending = [];
  let nowMs = 0;
  const cancel = (timer) => {
    if (timer?.entry) timer.entry.run = undefined;
  };
  const after = (run, delayMs) => {
    const timer = {
      entry: undefined,
      refresh() {
        cancel(timer);
        timer.entry = { atMs: nowMs + delayMs, run };
        pending.splice(pending.findLastIndex(({ atMs }) => atMs > nowMs + delayMs) + 1, 0, timer.entry);
      },
    };
    timer.refresh();
    return timer;
  };
  vi.stubGlobal('setTimeout', (run, delayMs) => after(run, Math.max(0, delayMs)));
  // A turn of the event loop takes some time, or a node that waits for the next instant would never see it.
  vi.stubGlobal('setImmediate', (run, argument) => after(() => run(argument), 2 ** -6));
  vi.stubGlobal('clearTimeout', cancel);
  vi.stubGlobal('clearImmediate', cancel);
  vi.stubGlobal('performance', { now: () => nowMs });
  onTestFinished(() => void vi.unstubAllGlobals());
  return (forMs) => {
    const untilMs = nowMs + forMs;
    while (pending.at(-1)?.atMs <= untilMs) {
      const { atMs, run } = pending.pop();
      nowMs = atMs;
      run?.();
    }
    nowMs = untilMs;
  };
}
