import { UTC_OFFSET_S } from '../../ptp/election/announce.ts';
import { elapsedNs, type Instant, instant, NS_PER_S } from '../../ptp/instant.ts';
import { ModelClock, wallMs } from '../model-clock.ts';

const GOOD_ENOUGH_MS = 0.005;
const MAX_TICKS = 20;
/** Far more than the word of a run's start takes to reach a node. */
const MAX_DISAGREEMENT_NS = 10 * NS_PER_S;

/** `Date.now` has whole milliseconds, so this waits for it to tick, between two readings of the monotonic clock. */
function catchTick(): { utcMs: number; atMs: number; widthMs: number } {
  let beforeMs = wallMs();
  const oldUtcMs = Date.now();
  for (;;) {
    const nextBeforeMs = wallMs();
    const utcMs = Date.now();
    if (utcMs !== oldUtcMs) {
      const widthMs = wallMs() - beforeMs;
      return { utcMs, atMs: beforeMs + widthMs / 2, widthMs };
    }
    beforeMs = nextBeforeMs;
  }
}

/** The host's time as TAI, and the monotonic clock at that moment. */
function readHostTime(): { tai: Instant; atMs: number } {
  let best = catchTick();
  for (let ticks = 1; ticks < MAX_TICKS && best.widthMs > GOOD_ENOUGH_MS; ticks++) {
    const tick = catchTick();
    if (tick.widthMs < best.widthMs) best = tick;
  }
  return { tai: instant(Math.floor(best.utcMs / 1000) + UTC_OFFSET_S, (best.utcMs % 1000) * 1e6), atMs: best.atMs };
}

/** The host's time, as TAI, at model time zero. */
export function hostEpoch(clock: ModelClock): Instant {
  const { tai, atMs } = readHostTime();
  return instant(tai.s, tai.ns - clock.modelNs(atMs));
}

/**
 * The clock for a process's timestamps. Unlike the pacing clock, it is set once and never anchored again. It is set
 * from the host's time, which every process of a machine reads alike, and not from a message that took a while to come.
 */
export function timestampClock(pacing: ModelClock, epoch: Instant | undefined, warn: (text: string) => void) {
  const { tai, atMs } = readHostTime();
  const pacedNs = pacing.modelNs(atMs);
  const modelNs = epoch ? elapsedNs(epoch, tai) : pacedNs;
  if (Math.abs(modelNs - pacedNs) <= MAX_DISAGREEMENT_NS) return new ModelClock(1, modelNs, atMs);
  warn(
    `This host's time is ${((modelNs - pacedNs) / NS_PER_S).toFixed(0)} s from that with which the run began. ` +
      "External ports go by the run's time, which this process knows only roughly",
  );
  return new ModelClock(1, pacedNs, atMs);
}
