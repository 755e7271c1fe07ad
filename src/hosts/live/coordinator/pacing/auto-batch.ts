// `--batch auto`: short turns while the host has CPU to spare, and otherwise the longest. Times are wall seconds.
import { cpus } from 'node:os';
import { LONGEST_BATCH_NS, SHORT_BATCH_NS } from '../../batch.ts';

/** The machine's share of idle CPU is taken over this span. */
const SPAN_S = 2;
/** Short turns cost about twice as much, so they return only when the machine is well under half busy. */
const [SHORT_OF_IDLE, SPARE_IDLE] = [0.25, 0.65];
/** A container's quota leaves the machine idle, and so does the busiest process of a few. A return may therefore fail. */
const [FIRST_WAIT_S, LAST_WAIT_S] = [6, 600];

/** Gives the idle share of all CPUs since its last call. NaN if the system does not tell. */
export function idleMeter(): () => number {
  let before = { idle: Number.NaN, all: Number.NaN };
  return () => {
    const now = { idle: 0, all: 0 };
    for (const { times } of cpus()) {
      now.idle += times.idle;
      now.all += times.idle + times.user + times.sys + times.irq;
    }
    const share = (now.idle - before.idle) / (now.all - before.all);
    before = now;
    return share;
  };
}

export class AutoBatch {
  private idle = Number.NaN;
  private measuredS = -Infinity;
  private changedS: number;
  private spareSinceS: number;
  private waitS = FIRST_WAIT_S / 2;

  constructor(
    wallS: number,
    private readonly idleShare: () => number,
  ) {
    this.changedS = this.spareSinceS = wallS;
  }

  /**
   * Call it a few times a second. `isBehind` says that the run lags, or has been slowed.
   * It gives a batch if the run should change to it.
   */
  check(wallS: number, batchNs: number, isBehind: boolean): number | undefined {
    if (wallS - this.measuredS >= SPAN_S) [this.idle, this.measuredS] = [this.idleShare(), wallS];
    if (isBehind || this.idle < SPARE_IDLE) this.spareSinceS = wallS;
    if (batchNs === SHORT_BATCH_NS) {
      if (!(isBehind || this.idle < SHORT_OF_IDLE)) return undefined;
      const hasLasted = wallS - this.changedS > 2 * this.waitS;
      this.waitS = hasLasted ? FIRST_WAIT_S : Math.min(2 * this.waitS, LAST_WAIT_S);
      return LONGEST_BATCH_NS;
    }
    if (wallS - this.spareSinceS < this.waitS) return undefined;
    this.changedS = wallS;
    return SHORT_BATCH_NS;
  }
}
