import type { DeviceDriver, LinkStamp } from '../../device/contract.ts';
import { isPdelay } from '../../wire/message-types.ts';
import type { Message } from '../../wire/types.ts';
import type { ModelClock } from '../model-clock.ts';
import type { Progress } from '../protocol/datagram.ts';
import { Gate, type GateOptions, GRACE_MS } from './gate.ts';
import { LagMeter } from './lag.ts';
import { ASK_AGAIN_MS } from './peer.ts';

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
/**
 * No timeout guards the first Sync, so a node waits this long for it before time goes on without it. On an overloaded
 * host, its Pdelay would take the CPU from that Sync, and its holdover would apply the results ahead of it.
 */
const FIRST_SYNC_MS = 300_000;
/** A burst of Pdelay requests goes once less than this share of the look-ahead is covered. */
const REFILL_SHARE = 0.25;
/** Enough for a grace at speed 1. */
const WAITING_LOOK_AHEADS = 3;

export interface PacerOptions extends GateOptions {
  readonly lookAheadNs: number;
  /** The span of Pdelay requests that may await their answers at once. */
  readonly inFlightNs: number;
}

/** Works through a device's three lanes as wall time passes. It has no timers or sockets: it says when to wake it. */
export class Pacer {
  readonly lag: LagMeter;
  /** The model time of the agenda item in hand, or of the last one. */
  workingNs = -Infinity;
  /** Set by the host with the device's first sample. */
  hadSync = false;
  private readonly gate: Gate;
  private heardNs = -Infinity;
  private plannedMs = Infinity;
  private startedMs: number | undefined;
  private waiting = false;

  constructor(
    private readonly device: DeviceDriver,
    private readonly clock: ModelClock,
    private readonly options: PacerOptions,
  ) {
    this.lag = new LagMeter(clock);
    this.gate = new Gate(device, options, clock, this.lag);
  }

  receive(port: number, message: Message, stamp: LinkStamp, nowMs: number): void {
    const peer = this.options.peers[port];
    if (isPdelay(message.messageType)) peer?.heardPdelay(message.messageType, stamp.sentNs, nowMs);
    else {
      peer?.heardAgenda(stamp.sentNs, this.gate.provenBy(stamp.sentNs), nowMs);
      this.heardNs = stamp.sentNs + ARRIVAL_SLACK_NS;
    }
    this.device.receive(port, message, stamp);
  }

  receiveProgress(port: number, progress: Progress): void {
    this.options.peers[port]?.heardProgress(progress);
  }

  sent(port: number, message: Message, stamp: LinkStamp): void {
    if (this.options.lockstep && !isPdelay(message.messageType)) this.options.peers[port]?.gaveWork(stamp.sentNs);
  }

  /** Does what is due, and returns the wall time at which there is more to do. */
  work(nowMs: number): number {
    const { clock } = this;
    if (nowMs - this.plannedMs > STALL_MS) this.gate.stalled(nowMs);
    const dueNs = Math.max(clock.modelNs(nowMs + EARLY_MS), Math.min(this.heardNs, clock.modelNs(nowMs + MAX_SKEW_MS)));
    const agendaMs = this.workAgenda(dueNs, nowMs);
    this.plannedMs = Math.min(agendaMs, this.workPdelay(dueNs, nowMs), this.workHoldover(nowMs));
    this.gate.answerPeers(nowMs);
    return this.plannedMs;
  }

  /** No Sync from before this model time can still arrive. */
  quietBeforeNs(nowMs: number): number {
    return Math.min(this.gate.quietBeforeNs(nowMs), this.device.nextEventNs);
  }

  private workAgenda(dueNs: number, nowMs: number): number {
    const { device } = this;
    this.waiting = false;
    for (let steps = 0; device.nextEventNs <= dueNs; steps++) {
      if (steps === MAX_STEPS) return nowMs;
      const timeNs = device.nextEventNs;
      const idleMs = this.gate.idleUntilMs(timeNs);
      if (idleMs > nowMs) return idleMs;
      const openMs = this.sendPdelayUntil(timeNs, nowMs) ?? this.gate.opensMs(timeNs, nowMs);
      if (openMs > nowMs) {
        this.waiting = true;
        return Math.min(openMs, nowMs + ASK_AGAIN_MS);
      }
      this.lag.record(timeNs, nowMs);
      this.workingNs = timeNs;
      device.step();
    }
    return this.clock.wallMsOf(device.nextEventNs);
  }

  private workPdelay(dueNs: number, nowMs: number): number {
    const { device, clock } = this;
    const { lookAheadNs } = this.options;
    // With no look-ahead, requests go with the agenda, which never runs ahead of the Syncs, or else a grace late.
    if (lookAheadNs === 0) {
      return this.sendPdelayUntil(this.quietBeforeNs(nowMs), nowMs) ?? this.graceAfterMs(device.nextPdelayNs, nowMs);
    }
    // Requests go on through a wait, to find a peer that is back.
    const isIdle = device.nextEventNs === Infinity && this.awaitsFirstSync(nowMs);
    const agendaNs = isIdle ? this.workingNs : device.nextEventNs;
    const fromNs = Math.min(dueNs, agendaNs + (this.waiting ? WAITING_LOOK_AHEADS * lookAheadNs : 0));
    const isLow = device.nextPdelayNs <= fromNs + REFILL_SHARE * lookAheadNs;
    const heldMs = isLow ? this.sendPdelayUntil(fromNs + lookAheadNs, nowMs) : undefined;
    return heldMs ?? (fromNs < dueNs ? Infinity : clock.wallMsOf(device.nextPdelayNs));
  }

  /** If too many requests are still unanswered to send them all, it gives the wall time to try again. */
  private sendPdelayUntil(timeNs: number, nowMs: number): number | undefined {
    const { device } = this;
    while (device.nextPdelayNs <= timeNs) {
      const openMs = this.gate.responsesMs(device.nextPdelayNs - this.options.inFlightNs, nowMs);
      if (openMs > nowMs) return Math.min(openMs, nowMs + ASK_AGAIN_MS);
      device.sendPdelay();
    }
    return undefined;
  }

  private awaitsFirstSync(nowMs: number): boolean {
    this.startedMs ??= nowMs;
    return !this.hadSync && nowMs - this.startedMs < FIRST_SYNC_MS;
  }

  private graceAfterMs(timeNs: number, nowMs: number): number {
    return Math.max(this.clock.wallMsOf(timeNs) + GRACE_MS, nowMs + ASK_AGAIN_MS);
  }

  private workHoldover(nowMs: number): number {
    const { device, clock } = this;
    if (!this.awaitsFirstSync(nowMs) && clock.wallMsOf(device.nextHoldoverNs) + GRACE_MS <= nowMs) {
      const quietNs = this.quietBeforeNs(nowMs);
      if (device.nextHoldoverNs <= quietNs) device.holdOverUntil(quietNs);
    }
    return this.graceAfterMs(device.nextHoldoverNs, nowMs);
  }
}
