// Sends and receives one domain's Announce messages, and runs the BMCA on them.
import type { Announce, ClockIdentity } from '../../../wire/types.ts';
import { Interval, receiptTimeoutNs } from '../../interval.ts';
import type { AnnounceContent } from '../../messages.ts';
import { ALL, type TimerEffects } from '../../platform.ts';
import { Alarm } from '../../timers.ts';
import type { Domain, Port } from '../port.ts';
import { buildAnnounce, ownAnnouncement, sayTheSame } from './announce.ts';
import { Election } from './election.ts';

const ANNOUNCE_TIMER: TimerEffects = { sends: 'Announce', on: 'transmitter-ports', runs: 'in-turn' };
const RECEIPT_TIMEOUT: TimerEffects = { sends: 'nothing', runs: 'timeout' };

export interface ElectionEvents {
  /** After each change to what the election holds. */
  reconsidered(newParent: boolean): void;
  /** The neighbours will be told of a change after this long. */
  willAnnounce(afterNs: number): void;
}

/** Runs the BMCA of one domain: it sends and takes Announce messages, and keeps their timers. */
export class Announcer {
  own: AnnounceContent;
  readonly election: Election;
  readonly interval: Interval;
  private readonly periodic: Alarm;
  private readonly triggered: Alarm;
  private readonly receipts: readonly Alarm[];

  constructor(
    private readonly domain: Domain,
    identity: ClockIdentity,
    private readonly ports: readonly Port[],
    private readonly events: ElectionEvents,
  ) {
    const { settings, platform, index } = domain;
    this.own = ownAnnouncement(identity, settings, domain.priority1);
    this.election = new Election(this.own, ports, domain.part === 'elected');
    this.interval = new Interval(settings.announceIntervalNs);
    this.periodic = new Alarm(platform, ANNOUNCE_TIMER, index, ALL, () => {
      this.sendOnAllPorts();
      this.periodic.set(settings.announceIntervalNs);
    });
    this.triggered = new Alarm(platform, ANNOUNCE_TIMER, index, ALL, () => this.sendOnAllPorts());
    this.receipts = ports.map((_, port) => new Alarm(platform, RECEIPT_TIMEOUT, index, port, () => this.forget(port)));
  }

  start(): void {
    this.periodic.set(this.domain.platform.phaseNs('announce-interval', this.periodic));
  }

  /** What the port would announce now, if anything. */
  announcement(port: Port, logInterval = this.interval.log): Announce | undefined {
    const { parent, receiverPort } = this.election;
    if (port.role !== 'transmitter' || port.config.automotive) return undefined;
    if (!parent && this.domain.part === 'follower') {
      // Behind a port that hears no Announce, the node announces itself as the source of the time that it gets.
      if (!this.ports[receiverPort]?.config.automotive) return undefined;
    }
    return buildAnnounce(port.build, this.own, parent, logInterval);
  }

  send(port: Port, logInterval?: number): void {
    const announce = port.link.enabled && this.announcement(port, logInterval);
    if (announce) port.link.send(port.build.numbered(announce));
  }

  /** False if the message was of no use. */
  receive(port: Port, announce: Announce): boolean {
    if (!port.link.enabled) return false;
    const { election } = this;
    let valid = false;
    this.reconsider(() => {
      valid = election.receive(port.index, announce);
    });
    if (election.heardOn(port.index) === announce) {
      const intervalNs = this.interval.statedNs(announce.logMessageInterval);
      this.receipts[port.index]?.set(receiptTimeoutNs(this.domain.settings.announceReceiptTimeout, intervalNs));
    } else if (valid && election.elected && port.config.answersWorseAnnounce) {
      // The neighbour knows of no better grandmaster than this worse one, and need not wait to be told.
      this.trigger();
    }
    return valid;
  }

  forget(port: number): void {
    this.reconsider(() => this.election.forget(port));
  }

  setClockClass(clockClass: number): void {
    if (clockClass === this.own.clockClass) return;
    this.own = { ...this.own, clockClass };
    this.reconsider(() => this.election.standAs(this.own));
    if (!this.election.parent) this.trigger();
  }

  private reconsider(change: () => void): void {
    const { election, ports } = this;
    const { parent, receiverPort } = election;
    const roles = ports.map(({ role }) => role);
    change();
    const newGrandmaster = parent?.grandmasterIdentity !== election.parent?.grandmasterIdentity;
    this.events.reconsidered(newGrandmaster || receiverPort !== election.receiverPort);
    if (!sayTheSame(parent, election.parent) || ports.some(({ role }, index) => role !== roles[index])) this.trigger();
  }

  /** A change takes a residence time at each node, so it travels no faster than the Syncs that follow it. */
  private trigger(): void {
    for (const [port, receipt] of this.receipts.entries()) if (!this.election.heardOn(port)) receipt.stop();
    const afterNs = this.domain.platform.waitNs('announce-delay', this.triggered);
    if (!this.triggered.running) this.triggered.set(afterNs);
    this.events.willAnnounce(afterNs);
  }

  private sendOnAllPorts(): void {
    for (const port of this.ports) if (port.requested.announceNs === undefined) this.send(port);
    this.triggered.count = ++this.periodic.count;
  }
}
