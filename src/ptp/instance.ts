import { FLAGS } from '../wire/flags.ts';
import { isPdelay } from '../wire/message-types.ts';
import { PROFILES } from '../wire/profiles.ts';
import type { Announce, ClockIdentity, FollowUp, Message, Sync } from '../wire/types.ts';
import type { ProtocolSettings } from './config.ts';
import { buildAnnounce, ownAnnouncement, sayTheSame } from './election/announce.ts';
import { Election, NOT_GRANDMASTER_CAPABLE } from './election/election.ts';
import { samePort, UNKNOWN_CLOCK, UNKNOWN_STEPS } from './identity.ts';
import type { Instant } from './instant.ts';
import { Interval, receiptTimeoutNs } from './interval.ts';
import type { AnnounceContent } from './messages.ts';
import type { Phy, PortSettings } from './phy.ts';
import { Port, type PortOwner } from './port.ts';
import { SteeredClock } from './servo/steered-clock.ts';
import { Follower } from './sync/follower.ts';
import { SyncMatcher } from './sync/matcher.ts';
import { SyncSender } from './sync/sender.ts';
import { type Arrival, departureOf, estimateAt, type Transit } from './sync/transit.ts';

export interface InstanceConfig {
  readonly identity: ClockIdentity;
  readonly settings: ProtocolSettings;
  readonly ports: readonly PortSettings[];
  readonly syncIntervalNs: number;
  /** `follower` and `grandmaster` are for configured roles. */
  readonly part: 'elected' | 'grandmaster' | 'follower';
  /** The steered clock's first setting. */
  readonly boot: { readonly local: Instant; readonly time: Instant };
}

/** What an instance asks of whoever keeps its timers. */
export interface InstanceEvents<Tag> {
  /** A two-step Sync has come, and its Follow_Up has not. */
  syncArrived(arrival: Arrival<Tag>): void;
  /** The next Sync is due within `timeoutNs`, or else `syncTimedOut` must be called. */
  syncResolved(transit: Transit<Tag>, timeoutNs: number): void;
  /** The next Announce is due within `timeoutNs`, or else `announceTimedOut` must be called. */
  announceHeard(port: number, timeoutNs: number): void;
  /** There is news for the neighbours, so `announce` should be called soon. `servesTime` may have changed. */
  rolesChanged(): void;
}

export type Refusal = 'other-domain' | 'own-message' | 'unexpected';

/** One PTP instance with any number of ports. It sees messages and its own timestamps, and nothing else. */
export class PtpInstance<Tag> implements PortOwner {
  readonly settings: ProtocolSettings;
  readonly syncIntervalNs: number;
  readonly ports: readonly Port[];
  readonly matchers: readonly SyncMatcher<Tag>[];
  readonly clock: SteeredClock;
  readonly follower: Follower<Tag>;
  readonly sender: SyncSender;
  readonly election: Election;
  private readonly own: AnnounceContent;
  private readonly syncInterval: Interval;
  private readonly announceInterval: Interval;
  /** A new parent's Syncs may still be on their way down the chain, so only Syncs that stop count against it. */
  private parentSentSync = false;

  constructor(
    private readonly config: InstanceConfig,
    readonly phy: Phy,
    private readonly events: InstanceEvents<Tag>,
  ) {
    const { settings, identity, boot } = config;
    this.settings = settings;
    this.syncIntervalNs = config.syncIntervalNs;
    this.syncInterval = new Interval(config.syncIntervalNs);
    this.announceInterval = new Interval(settings.announceIntervalNs);
    this.ports = config.ports.map((port, i) => new Port(i, { clockIdentity: identity, portNumber: i + 1 }, port, this));
    this.matchers = config.ports.map(() => new SyncMatcher());
    this.clock = new SteeredClock(boot.local, boot.time, settings.servo);
    const jumpToleranceNs = Math.max(0, ...config.ports.map((port) => port.jumpToleranceNs));
    this.follower = new Follower(settings, this.clock, config.syncIntervalNs, jumpToleranceNs);
    this.sender = new SyncSender(settings, phy);
    this.own = ownAnnouncement(identity, settings);
    this.election = new Election(this.own, this.ports, config.part === 'elected');
  }

  get isGrandmaster(): boolean {
    if (this.config.part !== 'elected') return this.config.part === 'grandmaster';
    return this.election.receiverPort < 0 && this.settings.priority1 !== NOT_GRANDMASTER_CAPABLE;
  }

  /** Whether the node sends Syncs of its own. */
  get servesTime(): boolean {
    return this.isGrandmaster || (this.settings.relay === 'boundary' && this.clock.steps > 0);
  }

  grandmasterRate(): { readonly offset: number; readonly known: boolean } {
    return this.isGrandmaster ? { offset: this.clock.rateOffset, known: true } : this.follower.rate;
  }

  /** Why a message is not for this port, if it is not. */
  refusalOf(port: Port, message: Message): Refusal | undefined {
    if (message.sourcePortIdentity.clockIdentity === this.config.identity) return 'own-message';
    const pdelay = isPdelay(message.messageType);
    const domainNumber = pdelay ? port.build.pdelayDomain : this.settings.domainNumber;
    if (message.domainNumber !== domainNumber || message.majorSdoId !== PROFILES[port.config.profile].majorSdoId) {
      return 'other-domain';
    }
    return pdelay && port.config.delayMechanism !== 'p2p' ? 'unexpected' : undefined;
  }

  /** Takes any message but Sync and the Pdelay ones. False if it was of no use. `at` is its time of arrival. */
  receive(port: Port, message: Message, at: Instant): boolean {
    switch (message.messageType) {
      case 'Follow_Up':
        return this.follows(port, message) && this.receiveFollowUp(port, message, at);
      case 'Announce':
        return this.receiveAnnounce(port, message, at);
      case 'Delay_Req': {
        const time = port.role === 'transmitter' && port.config.delayMechanism === 'e2e' && this.servedTime(at);
        if (time) port.answerDelay(message, time);
        return Boolean(time);
      }
      case 'Delay_Resp':
        return (
          samePort(message.requestingPortIdentity, port.identity) && port.endToEnd.receive(message, this.follower.rate)
        );
      default:
        return false;
    }
  }

  /** Brings each port's delay and asCapable up to date. */
  settle(now: Instant): void {
    for (const port of this.ports) port.peerDelay.settle(now);
  }

  /** The ports that a Sync goes out by. */
  egressPorts(): Port[] {
    return this.ports.filter((port) => port.role === 'transmitter' && port.enabled);
  }

  originateSync(now: Instant): void {
    this.settle(now);
    const upstream = this.isGrandmaster ? undefined : this.follower.latest;
    const source = {
      grandmasterIdentity: this.isGrandmaster ? this.config.identity : (upstream?.grandmasterIdentity ?? UNKNOWN_CLOCK),
      stepsRemoved: upstream ? Math.min(upstream.stepsRemoved + 1, UNKNOWN_STEPS) : 0,
    };
    for (const port of this.egressPorts()) this.sender.originate(port, this.clock, this.syncInterval.log, source);
  }

  announce(now: Instant): void {
    const { parent } = this.election;
    if (!parent && this.config.part === 'follower') return;
    for (const port of this.ports) {
      // The receiver port is left alone, as a Sync that is still on its way must not see a later Pdelay result.
      if (port.role !== 'transmitter') continue;
      port.peerDelay.settle(now);
      if (!port.enabled) continue;
      this.phy.sendGeneral(port.index, buildAnnounce(port.build, this.own, parent, this.announceInterval.log));
    }
  }

  syncTimedOut(): void {
    this.follower.state.lose();
    const { election } = this;
    if (election.elected && this.parentSentSync) this.reconsider(() => election.forget(election.receiverPort));
  }

  announceTimedOut(port: number): void {
    this.reconsider(() => this.election.forget(port));
  }

  private follows(port: Port, message: Sync | FollowUp): boolean {
    if (port.role !== 'receiver') return false;
    const parent = port.config.external ? this.election.parent : undefined;
    return !parent || samePort(parent.sourcePortIdentity, message.sourcePortIdentity);
  }

  receiveSync(port: Port, sync: Sync, ingress: Instant, tag: Tag): boolean {
    this.settle(ingress);
    const matcher = this.matchers[port.index] as SyncMatcher<Tag>;
    const intervalNs = this.syncInterval.statedNs(sync.logMessageInterval);
    const timeoutNs = this.syncTimeoutNs(sync);
    if (!this.follows(port, sync) || !port.asCapable || !matcher.isFresh(sync, ingress, timeoutNs)) return false;
    const arrival = this.follower.arrive(sync, ingress, tag);
    if (!(sync.flags & FLAGS.twoStep)) {
      this.resolve(port, arrival, undefined, ingress);
      return true;
    }
    const early = matcher.addSync(arrival, intervalNs);
    this.events.syncArrived(arrival);
    if (early) this.receiveFollowUp(port, early, ingress);
    return true;
  }

  private receiveFollowUp(port: Port, followUp: FollowUp, now: Instant): true {
    const matcher = this.matchers[port.index] as SyncMatcher<Tag>;
    const arrival = matcher.addFollowUp(followUp, now, this.syncTimeoutNs(followUp));
    if (arrival) this.resolve(port, arrival, followUp, now);
    return true;
  }

  private resolve(port: Port, arrival: Arrival<Tag>, followUp: FollowUp | undefined, now: Instant): void {
    const matcher = this.matchers[port.index] as SyncMatcher<Tag>;
    const intervalNs = this.syncInterval.statedNs(arrival.sync.logMessageInterval);
    const gate = port.lateGate;
    const { sync, ingress } = arrival;
    if (gate && !gate.admits(departureOf(sync, followUp), ingress, this.follower.rate.offset, intervalNs)) return;
    matcher.use(arrival, intervalNs);
    const announced = this.election.parent?.grandmasterIdentity;
    const outstandingSyncs = followUp ? matcher.outstanding : 1;
    const transit = this.follower.resolve(port, arrival, followUp, { now, intervalNs, announced, outstandingSyncs });
    this.parentSentSync = true;
    this.events.syncResolved(transit, this.syncTimeoutNs(arrival.sync));
  }

  private syncTimeoutNs({ logMessageInterval }: Sync | FollowUp): number {
    return receiptTimeoutNs(this.settings.syncReceiptTimeout, this.syncInterval.statedNs(logMessageInterval));
  }

  private receiveAnnounce(port: Port, announce: Announce, now: Instant): boolean {
    port.peerDelay.settle(now);
    if (!port.enabled) return false;
    const { election } = this;
    let valid = false;
    this.reconsider(() => {
      valid = election.receive(port.index, announce);
    });
    if (election.heardOn(port.index) === announce) {
      const intervalNs = this.announceInterval.statedNs(announce.logMessageInterval);
      this.events.announceHeard(port.index, receiptTimeoutNs(this.settings.announceReceiptTimeout, intervalNs));
    } else if (valid && election.elected && !port.config.external) {
      // The neighbour knows of no better grandmaster than this worse one, and need not wait to be told.
      this.events.rolesChanged();
    }
    return valid;
  }

  private reconsider(change: () => void): void {
    const { election } = this;
    const { parent, receiverPort } = election;
    const roles = this.ports.map(({ role }) => role);
    change();
    if (
      receiverPort !== election.receiverPort ||
      parent?.grandmasterIdentity !== election.parent?.grandmasterIdentity
    ) {
      this.parentSentSync = false;
    }
    if (this.isGrandmaster) {
      this.follower.state.lose();
      this.follower.forgetTimeBase();
    }
    if (!sayTheSame(parent, election.parent) || this.ports.some(({ role }, index) => role !== roles[index])) {
      this.events.rolesChanged();
    }
  }

  /** The grandmaster's time as this node would serve it. A bridge runs its latest estimate on. */
  private servedTime(local: Instant): Instant | undefined {
    if (this.servesTime) return this.clock.read(local);
    const { latest } = this.follower;
    return latest && estimateAt(latest, local);
  }
}
