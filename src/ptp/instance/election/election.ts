import { pathOf } from '../../../wire/check/announce.ts';
import type { Announce } from '../../../wire/types.ts';
import { samePort } from '../../messages.ts';
import type { Port } from '../port.ts';
import { type Candidate, compareAnnounces, compareCandidates, comparePorts } from './priority.ts';

const MAX_STEPS = 255;

/** Keeps the best Announce heard on each port and, unless roles are configured, gives the ports their roles. */
export class Election {
  /** The port that time comes in by, or -1. */
  receiverPort: number;
  private readonly heard: (Announce | undefined)[];

  constructor(
    private own: Candidate,
    private readonly ports: readonly Port[],
    readonly elected: boolean,
  ) {
    this.heard = ports.map(() => undefined);
    this.receiverPort = ports.findIndex(({ role }) => role === 'receiver');
  }

  /** The Announce of the port that this node follows. */
  get parent(): Announce | undefined {
    return this.receiverPort < 0 ? undefined : this.heard[this.receiverPort];
  }

  heardOn(port: number): Announce | undefined {
    return this.heard[port];
  }

  /** Moves the receiver role to a passive port, where roles are configured. */
  receiveBy(port: number): void {
    for (const each of this.ports) if (each.role === 'receiver') each.role = 'passive';
    (this.ports[port] as Port).role = 'receiver';
    this.receiverPort = port;
  }

  /** False if the message has been through this node before, or has come too many steps, and so is ignored. */
  receive(port: number, announce: Announce): boolean {
    const held = this.heard[port];
    const sameSender = held !== undefined && samePort(held.sourcePortIdentity, announce.sourcePortIdentity);
    const self = this.own.grandmasterIdentity;
    const looped = announce.grandmasterIdentity === self || pathOf(announce)?.includes(self);
    if (looped || (this.elected && announce.stepsRemoved >= MAX_STEPS)) {
      if (sameSender) this.forget(port);
      return false;
    }
    if (!held || sameSender || compareAnnounces(announce, held) < 0) this.heard[port] = announce;
    this.select();
    return true;
  }

  standAs(own: Candidate): void {
    this.own = own;
    this.select();
  }

  forget(port: number): void {
    this.heard[port] = undefined;
    this.select();
  }

  private select(): void {
    if (this.elected) this.assignRoles();
    // A neighbour that is told of something better falls silent, so what it last said would go stale unnoticed.
    for (const [index, port] of this.ports.entries()) if (port.role === 'transmitter') this.heard[index] = undefined;
  }

  private assignRoles(): void {
    let best: Announce | undefined;
    this.receiverPort = -1;
    for (const [index, announce] of this.heard.entries()) {
      if (!announce || (best ? compareAnnounces(announce, best) : compareCandidates(announce, this.own)) >= 0) continue;
      best = announce;
      this.receiverPort = index;
    }
    const offer = best ? { ...best, stepsRemoved: best.stepsRemoved + 1 } : this.own;
    for (const [index, port] of this.ports.entries()) {
      const rival = this.heard[index];
      const outbid =
        rival && (compareCandidates(rival, offer) || comparePorts(rival.sourcePortIdentity, port.identity)) < 0;
      port.role = index === this.receiverPort ? 'receiver' : outbid ? 'passive' : 'transmitter';
    }
  }
}
