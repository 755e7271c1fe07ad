// Sends a node's messages, and with the last of a turn on each link its promise: the model time before which it will
// send nothing more there.
import type { LinkStamp, LiveDevice } from '../../../../device/contract.ts';
import type { Message } from '../../../../wire/types.ts';
import type { Stamped } from '../../protocol/datagram.ts';
import type { RunContext } from '../context.ts';
import type { Links } from '../links/links.ts';
import type { Peer } from '../links/peer.ts';
import type { Pacer } from './pacer.ts';

/** A promise is held back if a message that can carry it will leave within this time, to save a datagram. */
const MESSAGE_WAIT_MS = 100;
/**
 * A promise is not held back if the last one expired this long ago. That is less than the lag at which `--speed auto`
 * slows down.
 */
const OVERDUE_MS = 250;

export class Promiser {
  /** When the device itself may next change its roles, as it told the monitor. */
  ownChangeNs = Infinity;
  private renewNs = Infinity;
  /** By port, this turn's messages, and whether all of them are early Pdelay. */
  private readonly waiting: Stamped[][];
  private readonly onlyEarly: boolean[];

  constructor(
    private readonly run: Pick<RunContext, 'clock' | 'horizons' | 'flowWindowNs'>,
    private readonly device: LiveDevice,
    private readonly pacer: Pacer,
    private readonly peers: readonly (Peer | undefined)[],
    private readonly links: Pick<Links, 'send'>,
  ) {
    this.waiting = peers.map(() => []);
    this.onlyEarly = peers.map(() => true);
  }

  send(port: number, message: Message, stamp: LinkStamp): void {
    const isEarly = this.device.runsEarly(port, message);
    if (isEarly && message.messageType === 'Pdelay_Req') this.peers[port]?.requested(stamp.sentNs);
    if (!isEarly) this.onlyEarly[port] = false;
    this.waiting[port]?.push({ message, stamp });
  }

  /** Gives the wall time at which a promise that could be renewed will expire. */
  endTurn(nowMs: number): number {
    const { peers } = this;
    const { reachedNs } = this.pacer;
    this.renewNs = Infinity;
    for (let port = 0; port < peers.length; port++) {
      const peer = peers[port];
      if (peer) this.endTurnOn(port, peer, reachedNs, nowMs);
    }
    return this.pacer.wakeMs(this.renewNs);
  }

  private endTurnOn(port: number, peer: Peer, reachedNs: number, nowMs: number): void {
    const { told } = peer;
    const { faultNs } = this.run.horizons;
    const { dueNs } = this.pacer;
    const { lookahead } = this.device;
    const possibleNs = lookahead.sends[port] ? this.possiblePromiseNs(port, peer) : -Infinity;
    const nextRequestNs = lookahead.requests[port] ? lookahead.nextRequestNs(port) : -Infinity;
    const messages = this.waiting[port] as Stamped[];
    // A promise that went ahead of its Sync would wake every node up to the next Sync.
    const waits =
      possibleNs <= told.promiseNs || (this.onlyEarly[port] && this.canWaitForMessage(port, told.promiseNs, nowMs));
    const promiseNs = waits ? told.promiseNs : Math.min(possibleNs, faultNs);
    const requestPromiseNs = Math.max(told.requestPromiseNs, Math.min(nextRequestNs, faultNs));
    if (
      messages.length > 0 ||
      (promiseNs > told.promiseNs && told.promiseNs <= dueNs) ||
      (requestPromiseNs > told.requestPromiseNs && told.requestPromiseNs <= dueNs) ||
      reachedNs > told.reachedNs + this.run.flowWindowNs / 2 ||
      peer.needsDatagram
    ) {
      this.links.send(port, messages, peer.tell(promiseNs, requestPromiseNs, reachedNs), this.pacer.gridNs > 0);
      this.waiting[port] = [];
      this.onlyEarly[port] = true;
    }
    this.planRenewal(peer.told.promiseNs, possibleNs);
    this.planRenewal(peer.told.requestPromiseNs, nextRequestNs);
  }

  /** Wakes the node when a promise expires. One that has expired already will be renewed by the message that it waits for. */
  private planRenewal(toldNs: number, possibleNs: number): void {
    const canWait = toldNs > this.pacer.dueNs || toldNs >= this.run.horizons.faultNs;
    if (possibleNs > toldNs && canWait && toldNs < this.renewNs) this.renewNs = toldNs;
  }

  private possiblePromiseNs(port: number, peer: Peer): number {
    const { device, ownChangeNs } = this;
    const { roleNs } = this.run.horizons;
    // A change in the horizon's last nanosecond may send at once, on any port.
    const isLastMoment = ownChangeNs === roleNs - 1 && device.nextEventNs <= ownChangeNs;
    const promiseNs = device.lookahead.promiseNs(port, this.pacer.heldNs, peer.requestPromiseNs);
    return Math.min(promiseNs, isLastMoment ? ownChangeNs : roleNs);
  }

  private canWaitForMessage(port: number, toldNs: number, nowMs: number): boolean {
    const { clock } = this.run;
    return (
      !this.pacer.isBlocked &&
      this.pacer.gridNs === 0 &&
      clock.wallMsOf(this.device.lookahead.nextSendNs(port)) <= nowMs + MESSAGE_WAIT_MS &&
      clock.wallMsOf(toldNs) > nowMs - OVERDUE_MS
    );
  }
}
