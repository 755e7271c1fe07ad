// The PTP instance of one domain. It sees messages and its own timestamps, and nothing else.
import { NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';
import type { ClockIdentity, DelayReq, Management, Message } from '../../wire/types.ts';
import type { SystemConfig } from '../config.ts';
import type { DisciplinedClock } from '../disciplined-clock.ts';
import type { Instant } from '../instant.ts';
import type { Link, PdelayMessage } from '../link/link.ts';
import type { KnownRate } from '../link/peer-delay.ts';
import { answerManagement } from '../management.ts';
import type { SyncToken } from '../platform.ts';
import { estimateAt, type InstanceView } from '../views.ts';
import { dataSetsOf } from './data-sets.ts';
import { Announcer, type ElectionEvents } from './election/announcer.ts';
import { type Domain, Port } from './port.ts';
import { PortSignaling } from './signaling.ts';
import { Follower } from './sync/follower.ts';
import { Origin, type OriginOwner } from './sync/origin.ts';
import { type SyncEvents, SyncReceiver } from './sync/receiver.ts';
import { Relay } from './sync/relay.ts';
import { SyncSender } from './sync/sender.ts';
import type { Arrival, Transit } from './sync/transit.ts';

/** What an instance tells the node's application, and asks of it. */
export interface InstanceOwner {
  syncUsed(instance: number, transit: Transit): void;
  syncsLost(instance: number): void;
  serving(instance: number): void;
  mayServe(instance: number): boolean;
}

export class PtpInstance implements InstanceView, OriginOwner, SyncEvents, ElectionEvents {
  readonly identity: ClockIdentity;
  readonly hasTimeSource: boolean;
  readonly ports: readonly Port[];
  readonly origin: Origin;
  readonly announcer: Announcer;
  private readonly follower: Follower;
  private readonly receiver: SyncReceiver;
  private readonly sender: SyncSender;
  /** A boundary clock has none. */
  private readonly relay: Relay | undefined;
  private readonly signaling: readonly (PortSignaling | undefined)[];
  private egress: readonly Port[] = [];
  /** A new parent's Syncs may still be on their way down the chain, so only Syncs that stop count against it. */
  private parentSentSync = false;

  constructor(
    readonly domain: Domain,
    private readonly system: SystemConfig,
    links: readonly Link[],
    readonly clock: DisciplinedClock,
    private readonly owner: InstanceOwner,
  ) {
    const { settings, platform } = domain;
    this.identity = system.identity;
    this.hasTimeSource = system.hasTimeSource;
    this.ports = links.map((link) => new Port(link, domain, () => this.follower.rate));
    this.follower = new Follower(domain, clock, Math.max(0, ...system.links.map((link) => link.timestampSpreadNs)));
    this.announcer = new Announcer(domain, system.identity, this.ports, this);
    this.receiver = new SyncReceiver(domain, this.announcer.election, this.follower, this);
    this.sender = new SyncSender(settings, platform);
    this.origin = new Origin(domain, this, this.sender);
    this.relay = settings.relay === 'boundary' ? undefined : new Relay(domain, this.sender, () => this.egressPorts());
    const senders = {
      sendSync: (port: Port, log: number) => this.sendSync(port, log),
      sendAnnounce: (port: Port, log: number) => this.announcer.send(port, log),
    };
    this.signaling = this.ports.map((port) =>
      port.config.profile === 'gptp' ? new PortSignaling(domain, port, senders) : undefined,
    );
  }

  get isGrandmaster(): boolean {
    const { part, priority1 } = this.domain;
    if (part !== 'elected') return part === 'grandmaster';
    return this.announcer.election.receiverPort < 0 && priority1 !== NOT_GRANDMASTER_CAPABLE;
  }

  /** Whether the instance sends Syncs of its own. */
  get servesTime(): boolean {
    return this.isGrandmaster ? this.owner.mayServe(this.domain.index) : !this.relay && this.clock.steps > 0;
  }

  get servesSource(): boolean {
    return this.origin.servesSource;
  }

  get inSync(): boolean {
    return this.follower.state.inSync;
  }

  get receivesSyncs(): boolean {
    return this.receiver.timeout.running;
  }

  get latest(): Transit | undefined {
    return this.follower.latest;
  }

  get rateKnown(): boolean {
    return this.follower.rate.known;
  }

  get grandmasterRate(): KnownRate {
    return this.isGrandmaster ? { offset: this.clock.rateOffset, known: true } : this.follower.rate;
  }

  relays(from: number, to: number): boolean {
    const passes = this.relay !== undefined || this.mayStartSyncs;
    return passes && (this.ports[from] as Port).listens && (this.ports[to] as Port).role === 'transmitter';
  }

  /** A boundary clock has no residence time, and a Follow_Up can release a Sync whose residence time has passed. */
  get relaysAtOnce(): boolean {
    return !this.relay || this.ports.some(({ matcher }) => matcher.waiting.length > 0);
  }

  get mayStartSyncs(): boolean {
    return !this.relay && !this.origin.running;
  }

  get waitingSyncs(): SyncToken[] {
    return this.ports.flatMap(({ matcher }) => matcher.waiting.map(({ token }) => token));
  }

  announces(port: number): ReturnType<InstanceView['announces']> {
    const { announcer } = this;
    return { says: announcer.announcement(this.ports[port] as Port), holds: announcer.election.heardOn(port) };
  }

  start(): void {
    this.origin.startAfterInterval();
    if (this.system.sendsAnnounce) this.announcer.start();
    for (const port of this.ports) port.start();
    for (const signaling of this.signaling) signaling?.start();
  }

  /** False if the message was of no use. What each type can lead to is declared in `MESSAGE_EFFECTS`. */
  receive(index: number, message: Exclude<Message, PdelayMessage>, at: Instant, token: SyncToken): boolean {
    const port = this.ports[index] as Port;
    switch (message.messageType) {
      case 'Sync':
        return this.receiver.receiveSync(port, message, at, token);
      case 'Follow_Up':
        return this.receiver.receiveFollowUp(port, message, at);
      case 'Announce':
        return this.announcer.receive(port, message);
      case 'Delay_Req':
        return this.answerDelay(port, message, at);
      case 'Delay_Resp':
        return port.receiveDelayResp(message);
      case 'Signaling':
        return this.signaling[index]?.receive(message) ?? false;
      case 'Management':
        return this.answerManagement(port, message);
    }
  }

  /** The list seldom changes, and is made anew only then. */
  egressPorts(): readonly Port[] {
    let count = 0;
    let same = true;
    for (const port of this.ports) if (port.sharesSyncs && this.egress[count++] !== port) same = false;
    if (!same || count !== this.egress.length) this.egress = this.ports.filter((port) => port.sharesSyncs);
    return this.egress;
  }

  serving(): void {
    this.owner.serving(this.domain.index);
  }

  syncArrived(arrival: Arrival): void {
    this.relay?.arrived(arrival);
  }

  syncResolved(transit: Transit): void {
    this.parentSentSync = true;
    this.origin.stepDown();
    this.owner.syncUsed(this.domain.index, transit);
    if (this.relay) this.relay.resolved(transit);
    else this.origin.startWithinInterval();
  }

  syncTimedOut(): void {
    this.loseSyncs();
    const { election } = this.announcer;
    if (election.elected && this.parentSentSync) this.announcer.forget(election.receiverPort);
  }

  reconsidered(newParent: boolean): void {
    if (newParent) this.parentSentSync = false;
    if (!this.isGrandmaster || this.domain.part !== 'elected') return;
    this.follower.forgetTimeBase();
    this.receiver.timeout.stop();
    this.loseSyncs();
  }

  willAnnounce(afterNs: number): void {
    this.origin.startAfter(afterNs);
  }

  private loseSyncs(): void {
    this.follower.loseSyncs();
    this.owner.syncsLost(this.domain.index);
  }

  /** A bridge repeats its latest Sync, with the time since then as its residence. */
  private sendSync(port: Port, logInterval: number): void {
    if (!port.transmits) return;
    if (this.servesTime) {
      this.origin.refresh();
      this.origin.send(port, logInterval);
    } else if (this.latest && this.receivesSyncs) this.sender.relay(port, this.latest, logInterval);
  }

  /** A bridge serves its latest estimate, run on. */
  private answerDelay(port: Port, request: DelayReq, at: Instant): boolean {
    if (!port.answersDelayReq) return false;
    const time = this.servesTime ? this.clock.read(at) : this.latest && estimateAt(this.latest, at);
    if (time) port.answerDelay(request, time);
    return time !== undefined;
  }

  private answerManagement(port: Port, request: Management): boolean {
    const { own, election } = this.announcer;
    const { ports, inSync } = this;
    const latest = this.receivesSyncs ? this.latest : undefined;
    const dataSets = dataSetsOf(this.domain, port, { own, parent: election.parent, latest, inSync, ports });
    const answers = answerManagement(request, dataSets, port.build.header);
    for (const answer of answers) port.link.send(answer);
    return answers.length > 0;
  }
}
