import type { Instant } from './instant.ts';
import type { Countdown, Platform, Timer, TimerKind } from './platform.ts';

/** A timer that can be set again and again, but runs only once at a time. */
export class Alarm implements Timer {
  count = 0;
  readonly ingress: Instant | undefined = undefined;
  private countdown: Countdown | undefined = undefined;

  constructor(
    private readonly platform: Platform,
    readonly kind: TimerKind,
    readonly instance: number,
    readonly port: number,
    private readonly action: () => void,
  ) {}

  get running(): boolean {
    return this.countdown !== undefined;
  }

  set(afterNs: number): void {
    this.countdown?.cancel();
    this.countdown = this.platform.setTimer(this, afterNs);
  }

  stop(): void {
    this.countdown?.cancel();
    this.countdown = undefined;
  }

  expire(): void {
    this.countdown = undefined;
    this.action();
  }
}

/** Repeats an action at the node's own interval, unless it is given another. */
export class Series {
  /** Infinity stops the series. */
  private intervalNs: number | undefined = undefined;
  private readonly alarm: Alarm;

  constructor(
    private readonly platform: Platform,
    kind: TimerKind,
    instance: number,
    port: number,
    action: () => void,
  ) {
    this.alarm = new Alarm(platform, kind, instance, port, () => {
      action();
      this.alarm.count++;
      this.alarm.set(this.intervalNs ?? platform.waitNs(this.alarm));
    });
  }

  start(): void {
    this.alarm.set(this.platform.phaseNs(this.alarm));
  }

  /** Undefined goes back to the node's own. To repeat the present interval changes nothing, so it cannot stall the series. */
  setInterval(intervalNs: number | undefined): void {
    if (intervalNs === this.intervalNs) return;
    this.intervalNs = intervalNs;
    if (intervalNs === Infinity) this.alarm.stop();
    else this.alarm.set(intervalNs ?? this.platform.waitNs(this.alarm));
  }
}
