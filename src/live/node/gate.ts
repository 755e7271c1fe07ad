import type { DeviceDriver } from '../../device/contract.ts';
import type { ModelClock } from '../model-clock.ts';
import type { LagMeter } from './lag.ts';
import type { Lockstep } from './lockstep.ts';
import type { Peer } from './peer.ts';

export const GRACE_MS = 2000;
/** A process that is silent but still there is more likely starved of CPU than frozen for good. */
const CONNECTED_EXTRA_MS = 8000;
const MAX_LAG_ALLOWANCE_MS = 30_000;
/** A peer whose agenda was heard this recently is behind, and not gone. */
const TALKING_MS = 500;
const OPEN = -Infinity;

export interface GateOptions {
  /** By port, with none for an external one. */
  readonly peers: readonly (Peer | undefined)[];
  readonly lockstep: Lockstep | undefined;
  readonly leashNs: number;
}

/**
 * Holds back an agenda item while a late host could still change its outcome. A peer that is behind is waited for,
 * however long that takes. One that stays silent for a grace of wall time is gone, until it is heard again.
 */
export class Gate {
  /** Silence while this process, and maybe the whole machine, stood still says nothing about the peers. */
  private stalledUntilMs = -Infinity;
  private readonly responseWaits: { timeNs: number; sinceMs: number }[] = [];
  /** The timeout that is being held for its grace. */
  private gracedNs = Number.NaN;

  constructor(
    private readonly device: DeviceDriver,
    private readonly options: GateOptions,
    private readonly clock: ModelClock,
    private readonly lag: LagMeter,
  ) {}

  stalled(nowMs: number): void {
    this.stalledUntilMs = nowMs;
  }

  /**
   * If the device's first item is a timeout, the wall time until which it is not worth a look. On a host that lags, the
   * timeout after each Sync is already due, and to ask the peer about each would add to the load that made the lag.
   */
  idleUntilMs(timeNs: number): number {
    const peer = this.options.peers[this.device.nextTimeoutPort];
    return peer && !this.options.lockstep && peer.agendaSentNs <= timeNs ? peer.agendaMs + TALKING_MS : OPEN;
  }

  /** The wall time at which the device's first item may run, if nothing more is heard. */
  opensMs(timeNs: number, nowMs: number): number {
    const { peers, lockstep } = this.options;
    const timingOut = peers[this.device.nextTimeoutPort];
    let opensMs = this.responsesMs(timeNs, nowMs);
    for (const peer of peers) {
      if (!peer) continue;
      const peerMs = lockstep
        ? this.reachMs(peer, peer === timingOut ? timeNs : timeNs - lockstep.windowNs, nowMs)
        : this.leashMs(peer, timeNs, nowMs);
      opensMs = Math.max(opensMs, peerMs);
    }
    if (!lockstep && timingOut && timingOut.agendaSentNs <= timeNs) {
      // Out of lockstep, the peer may itself be ahead of a late Sync, so its word is not enough.
      const graceMs = this.graceEndMs(Math.max(this.clock.wallMsOf(timeNs), timingOut.agendaMs), nowMs);
      opensMs = Math.max(opensMs, graceMs, this.reachMs(timingOut, timeNs, nowMs));
      if (graceMs > nowMs) this.gracedNs = timeNs;
    }
    if (opensMs <= nowMs && this.gracedNs === timeNs) this.lag.excuse(this.clock.modelNs(nowMs));
    return opensMs;
  }

  /** The wall time at which to stop waiting for the answers to Pdelay requests from before this model time. */
  responsesMs(timeNs: number, nowMs: number): number {
    const { device } = this;
    for (let port = device.awaitedPdelayPort(timeNs); port >= 0; port = device.awaitedPdelayPort(timeNs)) {
      const peer = this.options.peers[port] as Peer;
      // A new wait counts from now, as the requests may only just have left.
      const earlier = this.responseWaits[port];
      const wait = earlier && device.awaitedPdelayPort(earlier.timeNs) === port ? earlier : { timeNs, sinceMs: nowMs };
      this.responseWaits[port] = wait;
      // Later answers would prolong the wait for ever, if the host has lost the one that is awaited.
      if (peer.responseSentNs < wait.timeNs) wait.sinceMs = Math.max(wait.sinceMs, peer.responseMs);
      peer.expectWord(nowMs);
      const endMs = this.silenceEndMs(peer, wait.sinceMs, nowMs);
      if (endMs > nowMs) return endMs;
      device.giveUpPdelay(port);
      this.lag.excuse(this.clock.modelNs(nowMs));
    }
    return OPEN;
  }

  /** Tells the peers that have asked how far this node, and in lockstep those beyond it, have come. */
  answerPeers(nowMs: number): void {
    const { windowNs = 0, hopNs = Infinity } = this.options.lockstep ?? {};
    for (const asker of this.options.peers) {
      const askedNs = asker?.askedNs;
      if (!asker || askedNs === undefined) continue;
      // A live fault may yet add work for a time well ahead.
      let reachedNs = Math.min(this.device.nextEventNs, Math.max(askedNs, this.clock.modelNs(nowMs) + windowNs));
      for (const other of this.options.peers) {
        if (!other || other === asker) continue;
        this.reachMs(other, askedNs - hopNs, nowMs);
        if (!other.gone) reachedNs = Math.min(reachedNs, other.reachedNs + hopNs);
      }
      asker.answer(reachedNs, nowMs);
    }
  }

  /** What a message from a peer's agenda shows of how far it, and those beyond it, had come. */
  provenBy(sentNs: number): number {
    const { lockstep } = this.options;
    return lockstep ? Math.min(sentNs, sentNs - lockstep.windowNs + lockstep.hopNs) : sentNs;
  }

  /** A model time before which no Sync can still be on its way. */
  quietBeforeNs(nowMs: number): number {
    const sinceMs = nowMs - this.graceMs(nowMs);
    if (this.stalledUntilMs > sinceMs) return -Infinity;
    let quietNs = this.clock.modelNs(sinceMs);
    for (const peer of this.options.peers)
      if (peer && peer.agendaMs > sinceMs) quietNs = Math.min(quietNs, peer.agendaSentNs);
    return quietNs;
  }

  private reachMs(peer: Peer, timeNs: number, nowMs: number): number {
    if (peer.reachedNs >= timeNs || peer.gone) return OPEN;
    peer.ask(timeNs, nowMs);
    const endMs = this.silenceEndMs(peer, peer.silentSinceMs, nowMs);
    if (endMs > nowMs) return endMs;
    peer.gone = true;
    this.lag.excuse(this.clock.modelNs(nowMs));
    return OPEN;
  }

  /** Asks at half the length, so that on a host that keeps up the answer is there before it is needed. */
  private leashMs(peer: Peer, timeNs: number, nowMs: number): number {
    const { leashNs } = this.options;
    const endMs = this.reachMs(peer, timeNs - leashNs / 2, nowMs);
    return peer.reachedNs >= timeNs - leashNs ? OPEN : endMs;
  }

  private silenceEndMs(peer: Peer, sinceMs: number, nowMs: number): number {
    return this.graceEndMs(sinceMs, nowMs) + (peer.isConnected() ? CONNECTED_EXTRA_MS : 0);
  }

  private graceEndMs(sinceMs: number, nowMs: number): number {
    return Math.max(sinceMs, this.stalledUntilMs) + this.graceMs(nowMs);
  }

  /** An overloaded host may leave a process without a turn for as long as the lag, so the grace grows with it. */
  private graceMs(nowMs: number): number {
    return GRACE_MS + Math.min(2 * this.lag.recentPeakMs(nowMs), MAX_LAG_ALLOWANCE_MS);
  }
}
