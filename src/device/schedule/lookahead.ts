// Works out a device's lookahead from its agenda, its ports' present roles, and the effects that the protocol declares.
import { minOf } from '../../physics/distribution.ts';
import { followUpTrails, switchForwards } from '../../ptp/config.ts';
import type { Timer } from '../../ptp/platform.ts';
import { MESSAGE_EFFECTS } from '../../ptp/system.ts';
import type { InstanceView } from '../../ptp/views.ts';
import type { NodeConfig, PortConfig } from '../../scenario/model.ts';
import type { ElectionOutlook, Lookahead } from '../contract.ts';
import type { Item } from '../hardware/agenda.ts';
import type { Chassis } from '../hardware/chassis.ts';
import { pdelayRunsEarly } from '../hardware/early-pdelay.ts';
import type { World } from '../hardware/world.ts';
import type { Powered } from '../running-node.ts';
import { electionOutlookOf } from './election-outlook.ts';

/** Whether a node ever sends a delay request on this port, other than one that runs early. */
function mayRequest(world: World, node: NodeConfig, port: number): boolean {
  const { delayMechanism } = node.protocol;
  if (delayMechanism !== 'e2e') return delayMechanism === 'p2p' && !pdelayRunsEarly(world, node, port);
  return (
    world.network.roles === 'elected' ||
    node.instances.some(({ roles, fallbackPort }) => roles[port] === 'receiver' || fallbackPort === port)
  );
}

/** Whether a node ever sends anything but early Pdelay on this port. */
const maySend = (world: World, node: NodeConfig, port: number): boolean =>
  world.network.roles === 'elected' ||
  mayRequest(world, node, port) ||
  node.instances.some(({ roles }) => roles[port] === 'transmitter');

export class AgendaLookahead implements Lookahead {
  readonly hears: readonly boolean[];
  readonly sends: readonly boolean[];
  readonly requests: readonly boolean[];
  private readonly leastResidenceNs: number;
  /** Promises that can go round a loop must gain something on each link, even one with no delay. */
  private readonly leastStepNs: number;
  /** Whether nothing that the node relays leaves ahead of a Sync that it already holds. */
  private readonly keepsOrder: boolean;

  constructor(
    private readonly chassis: Chassis,
    private readonly device: Powered,
  ) {
    const { config, world } = chassis;
    const { network } = world;
    this.hears = config.ports.map(
      (port) => port.kind === 'link' && maySend(world, network.nodes[port.peerNode] as NodeConfig, port.peerPort),
    );
    this.sends = config.ports.map((_, port) => maySend(world, config, port));
    this.requests = config.ports.map((_, port) => mayRequest(world, config, port));
    this.leastResidenceNs = Math.floor(minOf(config.residenceNs));
    this.leastStepNs = network.announce || network.domains.length > 1 ? 1 : 0;
    this.keepsOrder = !followUpTrails(config.protocol);
  }

  neededPromiseNs(port: number): number {
    if (!this.hears[port]) return -Infinity;
    const { agenda } = this.chassis;
    const { nextSwitchNs } = this.device;
    const item = agenda.nextNs < nextSwitchNs ? agenda.items[agenda.items.length - 1] : undefined;
    if (item?.timer?.effects.runs === 'prepared') return -Infinity;
    const atNs = item ? item.atNs : nextSwitchNs;
    const sentNs = atNs - this.leastDelayNs(port, atNs);
    // A message that leaves then would arrive at the item's very time. The agenda's rule for ties says which is first.
    const wouldWin =
      item && (sentNs < item.madeNs || (sentNs === item.madeNs && !(item.incoming && item.port <= port)));
    return wouldWin ? sentNs + 1 : sentNs;
  }

  promiseNs(port: number, heldNs: readonly number[], noRequestBeforeNs: number): number {
    let promiseNs = Math.min(this.nextSendNs(port), this.earlyStartNs(port, heldNs));
    for (let from = 0; from < heldNs.length; from++) {
      if (!this.hears[from] && this.chassis.config.ports[from]?.kind === 'link') continue;
      const sentNs = Math.max(heldNs[from] as number, from === port ? noRequestBeforeNs : -Infinity);
      promiseNs = Math.min(promiseNs, this.answerNs(from, port, sentNs + this.leastDelayNs(from, sentNs)));
    }
    return promiseNs;
  }

  nextSendNs(port: number): number {
    const { items } = this.chassis.agenda;
    let nextNs = this.restartNs;
    for (let index = items.length - 1; index >= 0 && (items[index] as Item).atNs < nextNs; index--) {
      nextNs = Math.min(nextNs, this.sendNsOf(items[index] as Item, port));
    }
    return nextNs;
  }

  /** A switch passes on the requests of others, so it cannot tell. */
  nextRequestNs(port: number): number {
    if (!this.device.node.system.application) return -Infinity;
    const isRequest = ({ effects: { sends } }: Timer) => sends === 'Delay_Req' || sends === 'Pdelay_Req';
    const nextNs = this.chassis.agenda.firstNs((item) =>
      item.timer ? item.timer.port === port && isRequest(item.timer) : item.isQueued && item.port === port,
    );
    return Math.min(this.restartNs, nextNs);
  }

  electionOutlook(nowNs: number): ElectionOutlook {
    return electionOutlookOf(this.chassis, this.device, nowNs);
  }

  /** Syncs that a timer is due to start may start sooner, one interval after any message. */
  private earlyStartNs(port: number, heldNs: readonly number[]): number {
    const { agenda, config } = this.chassis;
    for (const { timer } of agenda.items) {
      if (timer?.effects.runs !== 'starts-syncs' || !this.sendsOn(timer, port)) continue;
      const heardNs = heldNs.filter((_, from) => this.hears[from]);
      return Math.min(agenda.nextNs, ...heardNs) + Math.floor(minOf(config.syncIntervalNs));
    }
    return Infinity;
  }

  private get restartNs(): number {
    const { on, nextSwitchNs } = this.device;
    if (!on || nextSwitchNs === Infinity) return nextSwitchNs;
    const power = this.chassis.world.power(this.chassis.config.id);
    return power.switchNs(power.switchesBy(nextSwitchNs));
  }

  private leastDelayNs(port: number, aroundNs: number): number {
    const { world, config } = this.chassis;
    const link = config.ports[port] as PortConfig;
    if (link.kind !== 'link') return 0;
    return Math.max(this.leastStepNs, world.channel(link.link, link.peerNode).leastDelayNs(aroundNs));
  }

  private sendNsOf({ atNs, port: itemPort, timer, incoming }: Item, port: number): number {
    if (timer) return this.sendsOn(timer, port) ? atNs : Infinity;
    if (!incoming) return itemPort === port ? atNs : Infinity;
    if (!this.device.node.system.application) return itemPort === port ? Infinity : atNs;
    switch (MESSAGE_EFFECTS[incoming.message.messageType].sends) {
      case 'nothing':
        return Infinity;
      case 'answer':
        return itemPort === port ? atNs : Infinity;
      case 'sync-after-residence':
        return this.relayNs(itemPort, port, atNs, this.leastResidenceNs);
      case 'sync-at-once':
        return this.relayNs(itemPort, port, atNs, 0);
    }
  }

  private sendsOn({ effects, instance, port: ownPort }: Timer, port: number): boolean {
    if (effects.sends === 'nothing') return false;
    const view = this.device.node.system.instances[instance]?.ports[port];
    switch (effects.on) {
      case 'own-port':
        return ownPort === port;
      case 'own-port-if-listening':
        return ownPort === port && view?.listens === true;
      case 'transmitter-ports':
        return view?.role === 'transmitter';
      case 'ports-at-arrival':
        return view?.role === 'transmitter' || this.chassis.world.network.roles === 'elected';
    }
  }

  /** The earliest send on `to` that a message can cause which arrives on `from` at this time or later. */
  private answerNs(from: number, to: number, arrivalNs: number): number {
    const { config, early } = this.chassis;
    const { node, on } = this.device;
    if (!on) return Infinity;
    if (!node.system.application) {
      const passes = config.instances.some(({ roles }) => switchForwards(roles, from, to));
      return passes ? arrivalNs + this.leastResidenceNs : Infinity;
    }
    if (from !== to) return this.relayNs(from, to, arrivalNs, this.leastResidenceNs);
    if (node.system.instances.some(({ ports }) => ports[to]?.answersDelayReq)) return arrivalNs;
    const answersPdelay = config.protocol.delayMechanism === 'p2p' && !early[to];
    return answersPdelay ? arrivalNs + Math.floor(minOf(config.turnaroundNs)) : Infinity;
  }

  private relayNs(from: number, to: number, arrivalNs: number, residenceNs: number): number {
    const { system, relayedUntilNs } = this.device.node;
    let earliestNs = Infinity;
    for (let index = 0; index < system.instances.length; index++) {
      const instance = system.instances[index] as InstanceView;
      if (!instance.relays(from, to)) continue;
      const sendNs = arrivalNs + (instance.relaysAtOnce ? 0 : residenceNs);
      const notBeforeNs = this.keepsOrder ? (relayedUntilNs[index] as number) : -Infinity;
      earliestNs = Math.min(earliestNs, Math.max(sendNs, notBeforeNs));
    }
    return earliestNs;
  }
}
