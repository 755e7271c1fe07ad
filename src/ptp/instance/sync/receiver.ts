// Decides which Syncs an instance takes, pairs them with their Follow_Ups, and notices when they stop.
import { FLAGS } from '../../../wire/flags.ts';
import type { FollowUp, Sync } from '../../../wire/types.ts';
import type { Instant } from '../../instant.ts';
import { Interval, receiptTimeoutNs } from '../../interval.ts';
import { samePort } from '../../messages.ts';
import { ALL, type SyncToken, type TimerEffects } from '../../platform.ts';
import { Alarm } from '../../timers.ts';
import type { Election } from '../election/election.ts';
import type { Domain, Port } from '../port.ts';
import type { Follower } from './follower.ts';
import { type Arrival, departureOf, type Transit } from './transit.ts';

const RECEIPT_TIMEOUT: TimerEffects = { sends: 'nothing', runs: 'timeout' };

export interface SyncEvents {
  /** A two-step Sync has come, and its Follow_Up has not. */
  syncArrived(arrival: Arrival): void;
  syncResolved(transit: Transit): void;
  syncTimedOut(): void;
}

export class SyncReceiver {
  readonly timeout: Alarm;
  private readonly interval: Interval;

  constructor(
    private readonly domain: Domain,
    private readonly election: Election,
    private readonly follower: Follower,
    private readonly events: SyncEvents,
  ) {
    this.interval = new Interval(domain.syncIntervalNs);
    this.timeout = new Alarm(domain.platform, RECEIPT_TIMEOUT, domain.index, ALL, () => events.syncTimedOut());
  }

  /** False, here and for a Follow_Up, if the message was of no use. */
  receiveSync(port: Port, sync: Sync, ingress: Instant, token: SyncToken): boolean {
    if (port.role === 'passive' && port.standsBy) {
      if (port.index === this.domain.fallbackPort && this.timeout.running) return true;
      this.election.receiveBy(port.index);
    }
    const intervalNs = this.interval.statedNs(sync.logMessageInterval);
    const { matcher } = port;
    if (!this.follows(port, sync) || !port.link.asCapable) return false;
    if (!matcher.isFresh(sync, ingress, this.timeoutNs(intervalNs))) return false;
    const arrival = this.follower.arrive(sync, ingress, token);
    if (!(sync.flags & FLAGS.twoStep)) {
      this.resolve(port, arrival, undefined, ingress);
      return true;
    }
    const early = matcher.addSync(arrival, intervalNs);
    if (port.delayNs !== undefined) this.events.syncArrived(arrival);
    if (early) this.receiveFollowUp(port, early, ingress);
    return true;
  }

  receiveFollowUp(port: Port, followUp: FollowUp, now: Instant): boolean {
    if (!this.follows(port, followUp)) return port.standsBy;
    const timeoutNs = this.timeoutNs(this.interval.statedNs(followUp.logMessageInterval));
    const arrival = port.matcher.addFollowUp(followUp, now, timeoutNs);
    if (arrival) this.resolve(port, arrival, followUp, now);
    return true;
  }

  private follows(port: Port, message: Sync | FollowUp): boolean {
    if (port.role !== 'receiver') return false;
    const parent = port.config.syncsOnlyFromParent ? this.election.parent : undefined;
    return !parent || samePort(parent.sourcePortIdentity, message.sourcePortIdentity);
  }

  private resolve(port: Port, arrival: Arrival, followUp: FollowUp | undefined, now: Instant): void {
    const { follower } = this;
    const { sync, ingress } = arrival;
    // A later Sync, by another port or with no Follow_Up to wait for, has been used meanwhile.
    if (follower.latest && arrival.serial < follower.latest.arrival.serial) return;
    const intervalNs = this.interval.statedNs(sync.logMessageInterval);
    const gate = port.lateGate;
    if (gate && !gate.admits(departureOf(sync, followUp), ingress, follower.rate.offset, intervalNs)) return;
    port.matcher.use(arrival, intervalNs);
    const announced = this.election.parent?.grandmasterIdentity;
    const transit = follower.resolve(port, arrival, followUp, now, intervalNs, announced);
    if (!transit) return;
    this.timeout.set(this.timeoutNs(intervalNs));
    this.events.syncResolved(transit);
  }

  private timeoutNs(intervalNs: number): number {
    return receiptTimeoutNs(this.domain.settings.syncReceiptTimeout, intervalNs);
  }
}
