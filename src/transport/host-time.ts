// Reads the host's clock to better than a millisecond, for when the kernel gives no timestamps.
import type { HostTime } from './types.ts';

const GOOD_ENOUGH_MS = 0.005;
const MAX_TICKS = 20;

export const nsBetween = (from: HostTime, to: HostTime): number => (to.s - from.s) * 1e9 + (to.ns - from.ns);

/** `Date.now` has whole milliseconds, so this waits for it to tick, between two readings of the monotonic clock. */
function catchTick(): { utcMs: number; atMs: number; widthMs: number } {
  let beforeMs = performance.now();
  const oldUtcMs = Date.now();
  for (;;) {
    const nextBeforeMs = performance.now();
    const utcMs = Date.now();
    if (utcMs !== oldUtcMs) {
      const widthMs = performance.now() - beforeMs;
      return { utcMs, atMs: beforeMs + widthMs / 2, widthMs };
    }
    beforeMs = nextBeforeMs;
  }
}

/** The host's clock to a few microseconds, with no help from the kernel. It does not follow a later step. */
export function processClock(): () => HostTime {
  let best = catchTick();
  for (let ticks = 1; ticks < MAX_TICKS && best.widthMs > GOOD_ENOUGH_MS; ticks++) {
    const tick = catchTick();
    if (tick.widthMs < best.widthMs) best = tick;
  }
  const { utcMs, atMs } = best;
  return () => {
    const ns = Math.round(((utcMs % 1000) + performance.now() - atMs) * 1e6);
    return { s: Math.floor(utcMs / 1000) + Math.floor(ns / 1e9), ns: ns % 1e9 };
  };
}
