// Model time from the host's timestamps, for external ports.
import { UTC_OFFSET_S } from '../../../ptp/config.ts';
import { elapsedNs, type Instant, instant, NS_PER_S, plus } from '../../../ptp/instant.ts';
import { formatDuration } from '../../../scenario/units.ts';
import { processClock } from '../../../transport/host-time.ts';
import type { HostTime } from '../../../transport/types.ts';
import { type ModelClock, wallMs } from '../model-clock.ts';

/** Far more than a run's start message takes to reach a node. */
const MAX_DISAGREEMENT_NS = 10 * NS_PER_S;
/** The host's clock and the monotonic one are slewed together, so any more between them is a step. */
const MIN_STEP_NS = 1e6;

const asTai = ({ s, ns }: HostTime): Instant => instant(s + UTC_OFFSET_S, ns);

/** The host's time, as TAI, at model time zero. */
export function hostEpoch(clock: Pick<ModelClock, 'modelNs'>): Instant {
  const now = processClock();
  return plus(asTai(now()), -Math.round(clock.modelNs()));
}

/**
 * Turns timestamps into model time. It goes by the run's epoch and the host's clock, which every process of a machine
 * reads alike, and not by the pacing clock, which was set from a message that took a while to come.
 */
export class TimestampClock {
  private epoch: Instant;
  private last: { readonly time: HostTime; readonly beforeMs: number; readonly afterMs: number };

  constructor(
    private readonly now: () => HostTime,
    run: { readonly clock: Pick<ModelClock, 'modelNs'>; readonly epoch: Instant | undefined },
    private readonly warn: (text: string) => void,
  ) {
    this.last = this.read();
    const pacedEpoch = plus(asTai(this.last.time), -Math.round(run.clock.modelNs()));
    this.epoch = run.epoch ?? pacedEpoch;
    const aheadNs = elapsedNs(this.epoch, pacedEpoch);
    if (Math.abs(aheadNs) <= MAX_DISAGREEMENT_NS) return;
    this.epoch = pacedEpoch;
    warn(
      `This host's time is ${(aheadNs / NS_PER_S).toFixed(0)} s from that with which the run began. ` +
        "External ports go by the run's time, which this process knows only roughly",
    );
  }

  /** For a timestamp that has just been taken. */
  modelNs(at: HostTime): number {
    this.skipStep();
    return Math.round(elapsedNs(this.epoch, asTai(at)));
  }

  private read() {
    return { beforeMs: wallMs(), time: this.now(), afterMs: wallMs() };
  }

  /** Model time cannot jump, so when someone sets the host's clock, the epoch moves with it. */
  private skipStep(): void {
    const { last } = this;
    this.last = this.read();
    const { time, beforeMs, afterMs } = this.last;
    const [leastNs, mostNs] = [(beforeMs - last.afterMs) * 1e6, (afterMs - last.beforeMs) * 1e6];
    const stepNs = Math.round(elapsedNs(last.time, time) - (leastNs + mostNs) / 2);
    if (Math.abs(stepNs) < MIN_STEP_NS + (mostNs - leastNs) / 2) return;
    this.epoch = plus(this.epoch, stepNs);
    this.warn(
      `The host's clock was stepped by ${formatDuration(stepNs)}. The run's time goes on unbroken, to within some ` +
        'microseconds, which now show in its errors',
    );
  }
}
