import { ALL, type Countdown, type Timer } from '../../ptp/platform.ts';
import type { PtpSystem } from '../../ptp/views.ts';
import type { Agenda } from './agenda.ts';
import type { SourceClock } from './source-clock.ts';

/**
 * Tells a running node's protocol code of each loss and return of its time source. It is a timer, so that a live host
 * knows that roles may change then, and that an Announce may leave at once by any port.
 */
export class SourceWatch implements Timer {
  readonly effects = { runs: 'timeout', sends: 'Announce', on: 'ports-at-arrival' } as const;
  readonly instance = 0;
  readonly port = ALL;
  readonly count = 0;
  readonly token = undefined;
  private toldNs = -Infinity;
  private next: Countdown | undefined;

  constructor(
    private readonly source: SourceClock,
    private readonly agenda: Agenda,
    private readonly system: PtpSystem,
  ) {}

  expire(): void {
    this.toldNs = this.agenda.nowNs;
    this.system.setHoldoverClass(this.source.clockClassAt(this.toldNs));
    this.plan();
  }

  /** Call it when the faults change. It runs first at its time, so the order does not depend on when a fault was added. */
  plan(): void {
    const atNs = this.source.changeAfter(this.toldNs);
    this.next?.cancel();
    this.next = atNs < Infinity ? this.agenda.addTimer(atNs, this, -Infinity) : undefined;
  }
}
