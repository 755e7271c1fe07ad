import type { MessageType } from '../../wire/types.ts';
import type { ModelClock } from '../model-clock.ts';
import type { LagMeter } from './lag.ts';

export const GRACE_MS = 2000;
/**
 * A peer that still sends Pdelay may be waiting out a grace itself. Giving it longer lets the node next to the
 * silent one act first, and the rest hear what it does before they believe their own timeouts.
 */
const LIVE_PEER_EXTRA_MS = 1000;
const MAX_LAG_ALLOWANCE_MS = 30_000;

export const isPdelay = (type: MessageType): boolean => type.startsWith('Pdelay');

/** What was last heard on one port. Agenda messages are all but Pdelay, and leave the peer in model-time order. */
class Heard {
  agendaMs = -Infinity;
  agendaSentNs = -Infinity;
  pdelayMs = -Infinity;
  answerMs = -Infinity;
}

/** Decides when silence on a port is the model's, and not just a late host's. All in wall time. */
export class Grace {
  private readonly ports: Heard[];
  /** Silence while this process, and maybe the whole machine, stood still says nothing about the peers. */
  private stalledUntilMs = -Infinity;
  private answerWait = { port: -1, timeNs: Number.NaN, sinceMs: 0 };

  constructor(
    ports: number,
    private readonly clock: ModelClock,
    private readonly lag: LagMeter,
  ) {
    this.ports = Array.from({ length: ports }, () => new Heard());
  }

  heard(port: number, type: MessageType, sentNs: number, nowMs: number): void {
    const heard = this.ports[port] as Heard;
    if (!isPdelay(type)) {
      heard.agendaMs = nowMs;
      heard.agendaSentNs = sentNs;
      return;
    }
    heard.pdelayMs = nowMs;
    if (type === 'Pdelay_Req') return;
    heard.answerMs = nowMs;
    // Only earlier answers prolong a wait. Later ones would prolong it for ever if the host has lost the awaited one.
    if (port === this.answerWait.port && sentNs < this.answerWait.timeNs) this.answerWait.sinceMs = nowMs;
  }

  stalled(nowMs: number): void {
    this.stalledUntilMs = nowMs;
  }

  /** When a receipt timeout may be believed. At once, if the peer has already sent something from after it. */
  timeoutEndMs(port: number, deadlineNs: number, nowMs: number): number {
    const heard = this.ports[port] as Heard;
    if (heard.agendaSentNs > deadlineNs) return -Infinity;
    const deadlineMs = this.clock.wallMsOf(deadlineNs);
    const extraMs = heard.pdelayMs > deadlineMs ? LIVE_PEER_EXTRA_MS : 0;
    return this.endMs(Math.max(deadlineMs, heard.agendaMs), nowMs) + extraMs;
  }

  /** When to stop waiting for a Pdelay answer that the item at `timeNs` needs. */
  answerEndMs(port: number, timeNs: number, nowMs: number): number {
    if (port !== this.answerWait.port || timeNs !== this.answerWait.timeNs) {
      const sinceMs = Math.max(this.clock.wallMsOf(timeNs), (this.ports[port] as Heard).answerMs);
      this.answerWait = { port, timeNs, sinceMs };
    }
    return this.endMs(this.answerWait.sinceMs, nowMs);
  }

  /** A model time before which no Sync can still be on its way. */
  quietBeforeNs(nowMs: number): number {
    const sinceMs = nowMs - this.lengthMs(nowMs);
    if (this.stalledUntilMs > sinceMs) return -Infinity;
    let quietNs = this.clock.modelNs(sinceMs);
    for (const heard of this.ports) if (heard.agendaMs > sinceMs) quietNs = Math.min(quietNs, heard.agendaSentNs);
    return quietNs;
  }

  private endMs(sinceMs: number, nowMs: number): number {
    return Math.max(sinceMs, this.stalledUntilMs) + this.lengthMs(nowMs);
  }

  /** On an overloaded host messages come in convoys, with gaps as long as the lag, so the grace grows with it. */
  private lengthMs(nowMs: number): number {
    return GRACE_MS + Math.min(2 * this.lag.recentPeakMs(nowMs), MAX_LAG_ALLOWANCE_MS);
  }
}
