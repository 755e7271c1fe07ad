import type { DeviceDriver, LinkStamp } from '../../device/contract.ts';
import type { Message } from '../../wire/types.ts';
import type { ModelClock } from '../model-clock.ts';
import { GRACE_MS, Grace, isPdelay } from './grace.ts';
import { LagMeter } from './lag.ts';

/** Timers have a resolution of 1 ms, so an item this close is not worth another. */
const EARLY_MS = 1;
/** A received message shows that its time has come, if the sender's pacing clock is at most this far ahead. */
const MAX_SKEW_MS = 100;
/** Covers the link's delay. */
const ARRIVAL_SLACK_NS = 100_000;
/** A node that catches up gives its neighbours time to read, so that their sockets do not overflow. */
const MAX_STEPS = 24;
/** A wake-up this much later than planned means that the process stood still. */
const STALL_MS = 500;
const WAITING_POLL_MS = 250;
/** A burst of Pdelay requests goes once less than this share of the look-ahead is covered. */
const REFILL_SHARE = 0.25;

/** Works through a device's three lanes as wall time passes. It has no timers or sockets: it says when to wake it. */
export class Pacer {
  readonly lag: LagMeter;
  /** The model time of the agenda item in hand, or of the last one. */
  workingNs = -Infinity;
  private readonly grace: Grace;
  private heardNs = -Infinity;
  private plannedMs = Infinity;
  private waiting = false;

  constructor(
    private readonly device: DeviceDriver,
    private readonly clock: ModelClock,
    ports: number,
    private readonly lookAheadNs: number,
  ) {
    this.lag = new LagMeter(clock);
    this.grace = new Grace(ports, clock, this.lag);
  }

  receive(port: number, message: Message, stamp: LinkStamp, nowMs: number): void {
    this.grace.heard(port, message.messageType, stamp.sentNs, nowMs);
    if (!isPdelay(message.messageType)) this.heardNs = stamp.sentNs + ARRIVAL_SLACK_NS;
    this.device.receive(port, message, stamp);
  }

  /** Does what is due, and returns the wall time at which there is more to do. */
  work(nowMs: number): number {
    const { clock } = this;
    if (nowMs - this.plannedMs > STALL_MS) this.grace.stalled(nowMs);
    const dueNs = Math.max(clock.modelNs(nowMs + EARLY_MS), Math.min(this.heardNs, clock.modelNs(nowMs + MAX_SKEW_MS)));
    const agendaMs = this.workAgenda(dueNs, nowMs);
    this.plannedMs = Math.min(agendaMs, this.workPdelay(dueNs), this.workHoldover(nowMs));
    return this.plannedMs;
  }

  /** The device has given every holdover sample from before this time, and will receive no Sync from before it. */
  quietBeforeNs(nowMs: number): number {
    return Math.min(this.grace.quietBeforeNs(nowMs), this.device.nextEventNs);
  }

  private workAgenda(dueNs: number, nowMs: number): number {
    const { device } = this;
    for (let steps = 0; device.nextEventNs <= dueNs; steps++) {
      if (steps === MAX_STEPS) return nowMs;
      const timeNs = device.nextEventNs;
      while (device.nextPdelayNs <= timeNs) device.sendPdelay();
      const answerPort = device.awaitedPdelayPort(timeNs);
      const timeoutPort = device.nextTimeoutPort;
      if (answerPort >= 0 || timeoutPort >= 0) {
        const endMs =
          answerPort >= 0
            ? this.grace.answerEndMs(answerPort, timeNs, nowMs)
            : this.grace.timeoutEndMs(timeoutPort, timeNs, nowMs);
        if (endMs > nowMs) {
          this.waiting = true;
          return Math.min(endMs, nowMs + WAITING_POLL_MS);
        }
        if (this.waiting) this.lag.excuse(this.clock.modelNs(nowMs));
      }
      this.waiting = false;
      if (answerPort >= 0) {
        device.giveUpPdelay(answerPort);
        continue;
      }
      this.lag.record(timeNs, nowMs);
      this.workingNs = timeNs;
      device.step();
    }
    this.waiting = false;
    return this.clock.wallMsOf(device.nextEventNs);
  }

  /** Requests go on through a grace, as a sign of life, but not without end: a node that lags must not flood its peers. */
  private workPdelay(dueNs: number): number {
    const { device, clock, lookAheadNs } = this;
    const fromNs = Math.min(dueNs, device.nextEventNs + (this.waiting ? GRACE_MS * clock.nsPerMs : 0));
    if (device.nextPdelayNs <= fromNs + REFILL_SHARE * lookAheadNs) {
      while (device.nextPdelayNs <= fromNs + lookAheadNs) device.sendPdelay();
    }
    return fromNs < dueNs ? Infinity : clock.wallMsOf(device.nextPdelayNs);
  }

  private workHoldover(nowMs: number): number {
    const { device, clock } = this;
    if (clock.wallMsOf(device.nextHoldoverNs) + GRACE_MS <= nowMs) {
      const quietNs = this.quietBeforeNs(nowMs);
      if (device.nextHoldoverNs <= quietNs) device.holdOverUntil(quietNs);
    }
    return Math.max(clock.wallMsOf(device.nextHoldoverNs) + GRACE_MS, nowMs + WAITING_POLL_MS);
  }
}
