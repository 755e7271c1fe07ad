// One emulated device: its links, its power switch, and the node that runs while it is on. Both hosts drive this.
import { instant } from '../ptp/instant.ts';
import type { Timer } from '../ptp/platform.ts';
import type { NodeConfig } from '../scenario/model.ts';
import { isPdelay } from '../wire/message-types.ts';
import type { Message } from '../wire/types.ts';
import type { DeviceHost, DeviceOptions, DeviceStatus, LinkStamp, LiveDevice, Lookahead } from './contract.ts';
import type { Agenda, Incoming, Item } from './hardware/agenda.ts';
import { Chassis } from './hardware/chassis.ts';
import { type EarlyPdelay, unreadPdelayPorts } from './hardware/early-pdelay.ts';
import type { PowerSchedule } from './hardware/power.ts';
import { Reception } from './hardware/reception.ts';
import { ORIGIN_S } from './hardware/true-clock.ts';
import type { World } from './hardware/world.ts';
import { type Powered, RunningNode } from './running-node.ts';
import { AgendaLookahead } from './schedule/lookahead.ts';
import { ConditionWatch, conditionOf, measuredStatus } from './status.ts';

/** Bounds the Pdelay results of a port whose node has nothing else to do for thousands of exchanges. */
const MAX_HELD = 3072;
/** A simulation sends early Pdelay with a device's other work, and wakes the device for it only once it is this overdue. */
const PDELAY_SLACK_NS = 500e6;

export class Device implements LiveDevice, Powered {
  node: RunningNode;
  readonly lookahead: Lookahead;
  private readonly config: NodeConfig;
  private readonly power: PowerSchedule;
  private readonly chassis: Chassis;
  private readonly agenda: Agenda;
  private readonly reception: Reception;
  private readonly early: readonly EarlyPdelay[];
  /** Their Pdelay stops once they are asCapable. */
  private readonly idlePorts: readonly number[];
  private nextEarly: EarlyPdelay | undefined = undefined;
  /** How many switches of the power schedule have been carried out. */
  private switches: number;
  private readonly watch = new ConditionWatch();
  private latestNs: number;

  constructor(
    private readonly world: World,
    id: number,
    host: DeviceHost,
    { joinNs = 0, epoch = instant(ORIGIN_S, 0), resultsOnly = false }: DeviceOptions = {},
  ) {
    const { nodes, startNs } = world.network;
    const config = nodes[id] as NodeConfig;
    this.config = config;
    this.power = world.power(id);
    this.chassis = new Chassis(world, config, host, epoch);
    this.agenda = this.chassis.agenda;
    this.reception = new Reception(this.chassis, (port, incoming) => this.deliver(port, incoming));
    this.early = this.chassis.early.filter((early) => early !== undefined);
    this.idlePorts = resultsOnly ? unreadPdelayPorts(world, config) : [];
    this.lookahead = new AgendaLookahead(this.chassis, this);
    this.latestNs = Math.max(startNs, joinNs);
    this.switches = this.power.switchesBy(this.latestNs);
    const bootNs = this.switches === 0 ? startNs : this.power.switchNs(this.switches - 1);
    this.node = new RunningNode(this.chassis, bootNs, this.latestNs);
    if (this.on) this.start(this.latestNs);
    if (config.timeSource) world.watchers.push(() => this.on && this.node.sourceWatch?.plan());
    // The first step reports the first state.
    this.agenda.addAction(this.latestNs, -Infinity, -1, () => {});
  }

  get on(): boolean {
    return (this.switches & 1) === 0;
  }

  get nextSwitchNs(): number {
    return this.power.switchNs(this.switches);
  }

  get nextPdelayNs(): number {
    const nextNs = this.nextEarly ? this.nextEarly.nextNs : Infinity;
    return nextNs < this.nextSwitchNs ? nextNs : Infinity;
  }

  get nextEventNs(): number {
    return Math.min(this.agenda.nextNs, this.nextSwitchNs);
  }

  get wakeNs(): number {
    return Math.min(this.nextEventNs, this.nextPdelayNs + PDELAY_SLACK_NS);
  }

  workUntil(endNs: number): void {
    for (;;) {
      const { agenda, nextEarly, nextSwitchNs } = this;
      const pdelayNs = nextEarly ? nextEarly.nextNs : Infinity;
      if (pdelayNs <= agenda.nextNs && pdelayNs <= endNs && pdelayNs < nextSwitchNs) this.sendPdelay();
      else if (agenda.nextNs <= endNs || nextSwitchNs <= endNs) this.step();
      else return;
    }
  }

  runsEarly(port: number, message: Message): boolean {
    return this.chassis.early[port] !== undefined && isPdelay(message.messageType);
  }

  receive(port: number, message: Message, stamp: LinkStamp): void {
    this.reception.fromLink(port, message, stamp);
  }

  receiveExternal(port: number, message: Message, arrivalNs: number): void {
    this.reception.fromOutside(port, message, arrivalNs);
  }

  transmittedExternal(port: number, message: Message, leftNs: number): void {
    if (!this.on) return;
    this.agenda.nowNs = Math.max(leftNs, this.latestNs);
    this.chassis.transmitter.stampExternal(port, message, leftNs);
  }

  sendPdelay(): void {
    const early = this.nextEarly;
    if (!early) return;
    const { agenda } = this;
    const { nowNs } = agenda;
    agenda.nowNs = early.nextNs;
    if (this.idlePorts.includes(early.port) && this.node.system.links[early.port]?.asCapable) early.cancel();
    else this.node.expire(early.timer as Timer);
    agenda.nowNs = nowNs;
    this.findNextEarly();
    while (early.heldCount > MAX_HELD) this.handOver(early);
  }

  step(): void {
    const { agenda } = this;
    const switchNs = this.nextSwitchNs;
    const atNs = Math.min(agenda.nextNs, switchNs);
    if (atNs === Infinity) return;
    const item = atNs === switchNs ? undefined : agenda.take();
    agenda.nowNs = atNs;
    if (item?.timer?.effects.runs === 'prepared') {
      // A live host may run this ahead of earlier arrivals, so it must leave all else as it is.
      this.node.expire(item.timer);
    } else {
      if (atNs > this.latestNs) this.catchUp(atNs);
      if (item) this.carryOut(item);
      else this.switchPower(atNs);
      if (this.on) this.node.observer.updateHoldover(atNs);
      this.reportState();
    }
  }

  status(): DeviceStatus {
    const { id } = this.config;
    return {
      node: id,
      timeNs: this.latestNs,
      ...measuredStatus(this.chassis, this.node, this.on),
      temperatureC: this.world.clock(id).temperatureC(this.latestNs),
      sent: { ...this.chassis.transmitter.sent.counts },
      received: { ...this.reception.received.counts },
      dropped: { ...this.reception.dropped },
    };
  }

  /** Gives the protocol code the early Pdelay results, and the host the clock readings, from before this time. */
  private catchUp(timeNs: number): void {
    this.latestNs = timeNs;
    for (const early of this.early) while (early.dueNs < timeNs) this.handOver(early);
    if (this.on) this.node.observer.readClockBefore(timeNs);
  }

  private handOver(early: EarlyPdelay): void {
    this.reception.count(this.node.handOver(early.port, early.take()));
  }

  private carryOut({ timer, incoming, action, port }: Item): void {
    if (timer) this.node.expire(timer);
    else if (action) action();
    else if (incoming && this.on) this.deliver(port, incoming);
  }

  private deliver(port: number, incoming: Incoming): void {
    this.reception.count(this.node.receive(port, incoming));
    // The peer may have asked for another Pdelay interval.
    if (incoming.message.messageType === 'Signaling') this.findNextEarly();
  }

  private reportState(): void {
    const { chassis, node, on } = this;
    if (!this.watch.hasChanged(node.system, on)) return;
    chassis.host.stateChange({ node: this.config.id, timeNs: this.latestNs, ...conditionOf(chassis, node.system, on) });
  }

  private switchPower(atNs: number): void {
    this.switches++;
    if (this.on) {
      this.node = new RunningNode(this.chassis, atNs, atNs);
      this.start(atNs);
    } else {
      this.agenda.keepOnlyIncoming();
      this.chassis.transmitter.forgetUnstamped();
      for (const early of this.early) early.cancel();
    }
  }

  private start(atNs: number): void {
    this.agenda.nowNs = atNs;
    this.chassis.waits.boot = this.switches >> 1;
    this.node.system.start();
    this.node.sourceWatch?.expire();
    this.findNextEarly();
  }

  private findNextEarly(): void {
    let next: EarlyPdelay | undefined;
    for (const early of this.early) if (!next || early.nextNs < next.nextNs) next = early;
    this.nextEarly = next;
  }
}
