// Timers that are set again and again, on top of the platform's single ones.
import type { Countdown, Platform, Timer, TimerEffects } from './platform.ts';

/** A timer that can be set again and again, but runs only once at a time. */
export class Alarm implements Timer {
  count = 0;
  readonly token = undefined;
  private countdown: Countdown | undefined = undefined;

  constructor(
    private readonly platform: Platform,
    readonly effects: TimerEffects,
    readonly instance: number,
    readonly port: number,
    private readonly action: () => void,
  ) {}

  get running(): boolean {
    return this.countdown !== undefined;
  }

  set(afterNs: number): void {
    if (this.countdown) this.countdown.restart(afterNs);
    else this.countdown = this.platform.setTimer(this, afterNs);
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

/** Sends a port's delay requests at the node's own interval, unless it is given another. */
export class RequestTimer {
  /** Infinity stops the requests. */
  private intervalNs: number | undefined = undefined;
  private readonly alarm: Alarm;

  constructor(
    private readonly platform: Platform,
    effects: TimerEffects,
    instance: number,
    port: number,
    action: () => void,
  ) {
    this.alarm = new Alarm(platform, effects, instance, port, () => {
      action();
      this.alarm.count++;
      this.alarm.set(this.intervalNs ?? platform.waitNs('delay-interval', this.alarm));
    });
  }

  start(): void {
    this.alarm.set(this.platform.phaseNs('delay-interval', this.alarm));
  }

  /** Undefined goes back to the node's own. To repeat the present interval changes nothing, so it cannot stall them. */
  setInterval(intervalNs: number | undefined): void {
    if (intervalNs === this.intervalNs) return;
    this.intervalNs = intervalNs;
    if (intervalNs === Infinity) this.alarm.stop();
    else this.alarm.set(intervalNs ?? this.platform.waitNs('delay-interval', this.alarm));
  }
}
