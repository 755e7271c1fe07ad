import { minOf } from '../physics/distribution.ts';
import type { InstanceView } from '../ptp/views.ts';
import type { NodeConfig, PortConfig } from '../scenario/model.ts';
import type { Item } from './agenda.ts';
import type { Chassis } from './chassis.ts';
import { type ElectionOutlook, electionOutlookOf } from './election-outlook.ts';
import { mayRequest, maySend } from './link-traffic.ts';
import type { RunningNode } from './running-node.ts';

/** What lookahead needs to know of its device. */
export interface Powered {
  readonly node: RunningNode;
  readonly on: boolean;
  readonly nextSwitchNs: number;
}

/**
 * Tells a live host when a device may next send, and what it must have received before it may go on. It works from
 * the ports' present roles, and leaves early Pdelay out.
 */
export class Lookahead {
  /** By port: whether anything but early Pdelay ever comes in by it, or goes out by it. */
  readonly hears: readonly boolean[];
  readonly sends: readonly boolean[];
  /** By port: whether delay requests go out by it that do not run early. */
  readonly requests: readonly boolean[];
  private readonly leastResidenceNs: number;
  /** Promises that can go round a loop must gain something on each link, even one with no delay. */
  private readonly leastStepNs: number;

  constructor(
    private readonly chassis: Chassis,
    private readonly device: Powered,
  ) {
    const { config, world } = chassis;
    const { network } = world;
    this.hears = config.ports.map(
      (port) => port.kind === 'link' && maySend(network, network.nodes[port.peerNode] as NodeConfig, port.peerPort),
    );
    this.sends = config.ports.map((_, port) => maySend(network, config, port));
    this.requests = config.ports.map((_, port) => mayRequest(network, config, port));
    this.leastResidenceNs = Math.floor(minOf(config.residenceNs));
    this.leastStepNs = network.announce || network.domains.length > 1 ? 1 : 0;
  }

  /** The least promise that the first item needs on this port, or -Infinity if nothing there can affect it. */
  neededPromiseNs(port: number): number {
    if (!this.hears[port]) return -Infinity;
    const { agenda } = this.chassis;
    const { nextSwitchNs } = this.device;
    const item = agenda.nextNs < nextSwitchNs ? agenda.first : undefined;
    if (item?.timer?.kind === 'relay') return -Infinity;
    const atNs = item ? item.atNs : nextSwitchNs;
    const sentNs = atNs - this.leastDelayNs(port, atNs);
    // A message that leaves then would arrive at the item's very time. The agenda's rule for ties says which is first.
    const wouldWin = item && (sentNs < item.madeNs || (sentNs === item.madeNs && !(item.arrival && item.port <= port)));
    return wouldWin ? sentNs + 1 : sentNs;
  }

  /**
   * What the device can promise on this port, given the promises that it holds, by port. An answer needs a request, so
   * the port's own peer counts only from `noRequestBeforeNs`. Otherwise each end's promise would wait for the other's.
   */
  promiseNs(port: number, heldNs: readonly number[], noRequestBeforeNs: number): number {
    let promiseNs = this.nextSendNs(port);
    const startsServing = this.awaitsPrimary && this.chassis.config.instances[1]?.roles[port] === 'transmitter';
    if (startsServing) promiseNs = Math.min(promiseNs, this.firstStandbySyncNs(heldNs));
    for (let from = 0; from < heldNs.length; from++) {
      if (!this.hears[from] && this.chassis.config.ports[from]?.kind === 'link') continue;
      const sentNs = Math.max(heldNs[from] as number, from === port ? noRequestBeforeNs : -Infinity);
      promiseNs = Math.min(promiseNs, this.answerNs(from, port, sentNs + this.leastDelayNs(from, sentNs)));
    }
    return promiseNs;
  }

  /** The earliest send on this port that needs no further message. */
  nextSendNs(port: number): number {
    const { items } = this.chassis.agenda;
    let nextNs = this.restartNs;
    for (let index = items.length - 1; index >= 0 && (items[index] as Item).atNs < nextNs; index--) {
      nextNs = Math.min(nextNs, this.sendNsOf(items[index] as Item, port));
    }
    return nextNs;
  }

  /** The earliest delay request on this port. A switch passes on those of others, so it cannot tell. */
  nextRequestNs(port: number): number {
    if (!this.device.node.system.application) return -Infinity;
    // An action that sends is a message in the port's queue, which may be a request.
    const next = this.chassis.agenda.items.findLast(({ timer, action, port: own }) =>
      timer ? timer.port === port && (timer.kind === 'delay' || timer.kind === 'pdelay') : action && own === port,
    );
    return Math.min(this.restartNs, next?.atNs ?? Infinity);
  }

  /** For a device that has run every item from before `nowNs`. */
  electionOutlook(nowNs: number): ElectionOutlook {
    const { node, on, nextSwitchNs } = this.device;
    return electionOutlookOf(this.chassis, node, on, nextSwitchNs, nowNs);
  }

  /** Whether this is a standby grandmaster that will start its Syncs once a Sync of the primary has locked it. */
  private get awaitsPrimary(): boolean {
    const { world, agenda } = this.chassis;
    return world.network.hotStandby && agenda.items.some(({ timer }) => timer?.kind === 'start-up');
  }

  private firstStandbySyncNs(heldNs: readonly number[]): number {
    const { agenda, config } = this.chassis;
    const heardNs = heldNs.filter((_, port) => this.hears[port]);
    return Math.min(agenda.nextNs, ...heardNs) + Math.floor(minOf(config.syncIntervalNs));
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

  private sendNsOf({ atNs, port: itemPort, timer, arrival }: Item, port: number): number {
    if (arrival) {
      const type = arrival.message.messageType;
      if (!this.device.node.system.application) return itemPort === port ? Infinity : atNs;
      if (type === 'Pdelay_Req' || type === 'Delay_Req') return itemPort === port ? atNs : Infinity;
      if (type !== 'Sync' && type !== 'Follow_Up') return Infinity;
      return this.relayNs(itemPort, port, atNs, type === 'Follow_Up');
    }
    if (!timer) return itemPort === port ? atNs : Infinity;
    if (timer.kind === 'sync-receipt' || timer.kind === 'announce-receipt') return Infinity;
    const view = this.device.node.system.instances[timer.instance]?.ports[port];
    if (timer.port >= 0) return timer.port === port && (timer.kind !== 'delay' || view?.listens) ? atNs : Infinity;
    // A Sync leaves by the ports that were transmitters as it came.
    const mayHaveBeen = timer.ingress !== undefined && this.chassis.world.network.roles === 'elected';
    return view?.role === 'transmitter' || mayHaveBeen ? atNs : Infinity;
  }

  /** The earliest send on `to` that a message can cause which arrives on `from` at this time or later. */
  private answerNs(from: number, to: number, arrivalNs: number): number {
    const { config, early } = this.chassis;
    const { node, on } = this.device;
    if (!on) return Infinity;
    if (!node.system.application) {
      const passes = config.instances.some(
        ({ roles }) => roles[from] !== roles[to] && ![roles[from], roles[to]].includes('passive'),
      );
      return passes ? arrivalNs + this.leastResidenceNs : Infinity;
    }
    if (from !== to) return this.relayNs(from, to, arrivalNs, false);
    const { delayMechanism } = config.protocol;
    if (delayMechanism === 'p2p') return early[to] ? Infinity : arrivalNs + Math.floor(minOf(config.turnaroundNs));
    const serves = node.system.instances.some(({ ports }) => ports[to]?.role === 'transmitter');
    return delayMechanism === 'e2e' && serves ? arrivalNs : Infinity;
  }

  private relayNs(from: number, to: number, arrivalNs: number, isFollowUp: boolean): number {
    const { node } = this.device;
    const { relay, forwarding } = this.chassis.config.protocol;
    const { instances } = node.system;
    let earliestNs = Infinity;
    for (let index = 0; index < instances.length; index++) {
      const instance = instances[index] as InstanceView;
      if (!instance.ports[from]?.listens) continue;
      if (instance.ports[to]?.role !== 'transmitter' || !instance.reactsToSyncs) continue;
      // A Follow_Up can release a Sync whose residence time has passed.
      const atOnce = relay === 'boundary' || isFollowUp || instance.awaitsFollowUp;
      const sendNs = arrivalNs + (atOnce ? 0 : this.leastResidenceNs);
      const notBeforeNs = forwarding === 'hold' ? (node.relayedUntilNs[index] as number) : -Infinity;
      earliestNs = Math.min(earliestNs, Math.max(sendNs, notBeforeNs));
    }
    return earliestNs;
  }
}
