// Tracks the neighbour on one emulated link. Its promise is the model time before which it will send nothing more.
import { DEAD_AFTER_MS } from '../../protocol/control.ts';
import type { Progress } from '../../protocol/datagram.ts';

/**
 * A datagram is sent at least this often on each link. It shows that the sender is alive, and makes up for a lost one.
 */
const HEARTBEAT_MS = 2500;

/** The neighbour's progress in model time, its promises, and whether it is alive. */
export class Peer {
  /** The peer will send nothing more that leaves before this time. */
  promiseNs: number;
  /** The same for its delay requests alone. */
  requestPromiseNs: number;
  /** The peer has done all its work from before this time. */
  reachedNs: number;
  /** Its process has ended or fallen silent. It is not waited for until it is heard again. */
  isDead = false;
  /** This node ran up to this time while the peer was dead, so the peer's earlier messages count as lost. */
  missedBeforeNs: number;
  /** When the first of this node's early Pdelay requests left that it has not answered yet, or Infinity. */
  unansweredNs = Infinity;
  /** What this node last sent it. */
  told: Progress;
  private requestedNs: number;
  private theirRequestedNs: number;
  private session: number | undefined;
  private timeoutMs = DEAD_AFTER_MS;
  private silentMs = 0;
  private idleMs = 0;

  constructor(
    readonly node: number,
    startNs: number,
  ) {
    this.promiseNs = this.requestPromiseNs = this.reachedNs = this.missedBeforeNs = startNs;
    this.requestedNs = this.theirRequestedNs = startNs - 1;
    this.told = this.tell(startNs, startNs, startNs);
  }

  /** Whether a datagram must go to it, even if there is no message to send and no new promise. */
  get needsDatagram(): boolean {
    return this.idleMs >= HEARTBEAT_MS || this.told.answeredNs !== this.theirRequestedNs;
  }

  /** `session` changes when another process has taken over the peer's node. */
  hear(session: number, progress: Progress | undefined): void {
    if (session !== this.session && this.session !== undefined) this.greet();
    this.session = session;
    this.silentMs = 0;
    this.isDead = false;
    if (!progress) return;
    if (progress.promiseNs > this.promiseNs) this.promiseNs = progress.promiseNs;
    if (progress.requestPromiseNs > this.requestPromiseNs) this.requestPromiseNs = progress.requestPromiseNs;
    if (progress.reachedNs > this.reachedNs) this.reachedNs = progress.reachedNs;
    if (progress.answeredNs >= this.requestedNs) this.unansweredNs = Infinity;
    this.theirRequestedNs = progress.requestedNs;
  }

  /**
   * Forces a datagram to a peer whose process has just joined, and so knows nothing of this node. Its reply also ends
   * the wait for the requests that it missed.
   */
  greet(): void {
    this.idleMs = HEARTBEAT_MS;
    this.timeoutMs = DEAD_AFTER_MS;
  }

  /**
   * Marks the peer dead, as the monitor has lost its process. Datagrams still in flight revive it only for a short
   * timeout.
   */
  lose(): void {
    this.isDead = true;
    this.timeoutMs = HEARTBEAT_MS;
  }

  requested(sentNs: number): void {
    this.requestedNs = sentNs;
    if (!this.isDead && sentNs < this.unansweredNs) this.unansweredNs = sentNs;
  }

  tell(promiseNs: number, requestPromiseNs: number, reachedNs: number): Progress {
    this.idleMs = 0;
    this.told = {
      promiseNs,
      reachedNs,
      requestedNs: this.requestedNs,
      answeredNs: this.theirRequestedNs,
      requestPromiseNs,
    };
    return this.told;
  }

  /** Adds wall time to the heartbeat and silence timers. Returns true if the peer has just timed out. */
  pass(elapsedMs: number): boolean {
    this.idleMs += elapsedMs;
    this.silentMs += elapsedMs;
    if (this.isDead || this.silentMs < this.timeoutMs) return false;
    this.isDead = true;
    return true;
  }

  /** Takes a dead peer to have promised this time, and to owe no answers. */
  goOnWithout(untilNs: number): void {
    this.unansweredNs = Infinity;
    if (untilNs > this.promiseNs) this.promiseNs = this.missedBeforeNs = untilNs;
  }
}
