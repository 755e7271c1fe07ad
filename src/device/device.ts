import { instant } from '../ptp/instant.ts';
import type { Port } from '../ptp/port.ts';
import type { NodeConfig } from '../scenario/model.ts';
import { isPdelay } from '../wire/message-types.ts';
import type { Message, MessageType, PdelayReq, PdelayResp, PdelayRespFollowUp } from '../wire/types.ts';
import { Agenda } from './agenda.ts';
import { corrupt } from './channel.ts';
import type {
  DeviceDriver,
  DeviceHost,
  DeviceOptions,
  DeviceStatus,
  DropReason,
  LinkStamp,
  NodeState,
} from './contract.ts';
import { MessageCounter } from './counters.ts';
import { DrawnDuration } from './draws.ts';
import { EmulatedPhy } from './emulated-phy.ts';
import { PdelayLane } from './pdelay-lane.ts';
import { type Chassis, RunningNode } from './running-node.ts';
import { measuredStatus } from './status.ts';
import { ORIGIN_S } from './true-clock.ts';
import type { World } from './world.ts';

type PdelayMessage = PdelayReq | PdelayResp | PdelayRespFollowUp;

/** One emulated device: its links, its power switch, and the node that runs while it is on. Both hosts drive this. */
export class Device implements DeviceDriver {
  private readonly config: NodeConfig;
  private readonly chassis: Chassis;
  private readonly phy: EmulatedPhy;
  private readonly agenda = new Agenda();
  private readonly lanes: (PdelayLane | undefined)[];
  private readonly turnarounds: DrawnDuration[];
  private readonly received = new MessageCounter();
  private readonly dropped: Record<DropReason, number> = {
    'link-fault': 0,
    malformed: 0,
    'other-domain': 0,
    'own-message': 0,
    unexpected: 0,
  };
  private node: RunningNode;
  private nextLane: PdelayLane | undefined = undefined;
  /** How many switches of the power schedule have been carried out. */
  private switches: number;
  private state: NodeState | undefined = undefined;
  private latestNs: number;
  private externalMessages = 0;

  constructor(
    private readonly world: World,
    id: number,
    private readonly host: DeviceHost,
    { joinNs = 0, epoch = instant(ORIGIN_S, 0) }: DeviceOptions = {},
  ) {
    const { nodes, seed, startNs } = world.network;
    const config = nodes[id] as NodeConfig;
    this.config = config;
    this.phy = new EmulatedPhy(world, config, host);
    this.chassis = { world, config, host, phy: this.phy, agenda: this.agenda, epoch };
    this.lanes = config.ports.map((port, index) =>
      port.kind === 'link' && config.protocol.delayMechanism === 'p2p'
        ? new PdelayLane(world, config, index, port)
        : undefined,
    );
    this.turnarounds = config.ports.map(
      (_, port) => new DrawnDuration(config.turnaroundNs, { seed, node: id, port }, 'turnaround'),
    );
    this.latestNs = Math.max(startNs, joinNs);
    this.switches = world.power(id).switchesBy(this.latestNs);
    // A process that joins late has the clock that its node booted with, so a grandmaster's time goes on unbroken.
    this.node = new RunningNode(
      this.chassis,
      this.switches === 0 ? startNs : world.power(id).switchNs(this.switches - 1),
    );
    if (this.on) this.start(this.latestNs);
    this.agenda.add(this.latestNs, () => {});
  }

  get nextPdelayNs(): number {
    const nextNs = this.nextLane && this.on ? this.nextLane.nextNs : Infinity;
    return nextNs < this.nextSwitchNs ? nextNs : Infinity;
  }

  get nextEventNs(): number {
    return Math.min(this.agenda.nextNs, this.node.deadlineNs, this.nextSwitchNs);
  }

  get nextTimeoutPort(): number {
    return this.node.deadlineNs < Math.min(this.agenda.nextNs, this.nextSwitchNs) ? this.node.deadlinePort : -1;
  }

  get nextHoldoverNs(): number {
    const { nextHoldoverNs } = this.node;
    return nextHoldoverNs === Infinity || nextHoldoverNs >= this.nextEventNs ? Infinity : nextHoldoverNs;
  }

  private get on(): boolean {
    return this.switches % 2 === 0;
  }

  private get nextSwitchNs(): number {
    return this.world.power(this.config.id).switchNs(this.switches);
  }

  receive(port: number, message: Message, stamp: LinkStamp): void {
    const config = this.config.ports[port];
    if (config?.kind !== 'link') return;
    const type = message.messageType;
    const lane = this.lanes[port];
    lane?.heardPeer();
    if (type === 'Pdelay_Resp_Follow_Up') lane?.answered(stamp.index);

    const channel = this.world.channel(config.link, config.peerNode);
    if (channel.faultless) {
      this.arrive(port, message, type, stamp, stamp.sentNs + channel.delayNs);
      return;
    }
    const deliveries = channel.deliveries(type, stamp.index, stamp.sentNs);
    if (deliveries.length === 0) this.dropped['link-fault']++;
    for (const { delayNs, corruptAt } of deliveries) {
      const copy = corruptAt === undefined ? message : corrupt(message, corruptAt);
      if (copy) this.arrive(port, copy, type, stamp, stamp.sentNs + delayNs);
      else this.dropped.malformed++;
    }
  }

  receiveExternal(port: number, message: Message, arrivalNs: number): void {
    const type = message.messageType;
    // Downstream draws are keyed by a Sync's index, and its Follow_Up shares it.
    if (type === 'Sync') this.externalMessages++;
    this.arrive(
      port,
      message,
      type,
      { sentNs: arrivalNs, index: this.externalMessages, hop: 1, source: undefined },
      arrivalNs,
    );
  }

  sendPdelay(): void {
    const lane = this.nextLane;
    if (!lane) return;
    this.phy.at(lane.nextNs, lane.index);
    lane.advance();
    this.findNextLane();
    this.portOf(lane.port).requestDelay();
  }

  awaitedPdelayPort(timeNs: number): number {
    return this.on ? this.lanes.findIndex((lane) => lane?.awaitsAnswerBefore(timeNs)) : -1;
  }

  giveUpPdelay(port: number): void {
    this.lanes[port]?.giveUp();
  }

  step(): void {
    const atNs = this.nextEventNs;
    if (atNs === Infinity) return;
    if (atNs === this.nextSwitchNs) this.switchPower(atNs);
    else if (atNs === this.agenda.nextNs) this.agenda.runNext();
    else this.node.timeOut();

    if (atNs > this.latestNs) this.latestNs = atNs;
    const state = this.on ? this.node.state : 'stopped';
    if (state === this.state) return;
    this.state = state;
    this.host.stateChange({ node: this.config.id, timeNs: this.latestNs, state });
  }

  holdOverUntil(timeNs: number): void {
    const untilNs = Math.min(timeNs, this.nextEventNs - 1);
    if (this.node.nextHoldoverNs > untilNs) return;
    this.node.holdOverUntil(untilNs);
    this.latestNs = Math.max(this.latestNs, Math.floor(untilNs));
  }

  status(): DeviceStatus {
    const { id } = this.config;
    return {
      node: id,
      timeNs: this.latestNs,
      state: this.on ? this.node.state : 'stopped',
      ...measuredStatus(this.node, id, this.on),
      temperatureC: this.world.clock(id).temperatureC(this.latestNs),
      sent: { ...this.phy.sent.counts },
      received: { ...this.received.counts },
      dropped: { ...this.dropped },
    };
  }

  private arrive(port: number, message: Message, type: MessageType, stamp: LinkStamp, arrivalNs: number): void {
    if (!this.world.power(this.config.id).isOn(arrivalNs)) return;
    this.received.add(type);
    const refusal = this.node.instance.refusalOf(this.portOf(port), message);
    if (refusal) {
      this.dropped[refusal]++;
    } else if (isPdelay(type)) {
      this.receivePdelay(this.portOf(port), message as PdelayMessage, stamp.index, arrivalNs);
    } else {
      this.agenda.add(arrivalNs, () => {
        if (this.on && !this.node.receive(this.portOf(port), message, stamp, arrivalNs)) this.dropped.unexpected++;
      });
    }
  }

  private receivePdelay(port: Port, message: PdelayMessage, index: number, arrivalNs: number): void {
    const { phy } = this;
    const local = phy.local(arrivalNs);
    if (message.messageType === 'Pdelay_Req') {
      phy.at(arrivalNs + (this.turnarounds[port.index] as DrawnDuration).ns(index), index);
      port.answerPdelay(message, phy.ingressTimestamp(port.index, 'Pdelay_Req', local, index));
      return;
    }
    const at =
      message.messageType === 'Pdelay_Resp' ? phy.ingressTimestamp(port.index, 'Pdelay_Resp', local, index) : local;
    if (!port.receivePdelayAnswer(message, at)) this.dropped.unexpected++;
  }

  private switchPower(atNs: number): void {
    this.switches++;
    if (this.on) {
      this.node = new RunningNode(this.chassis, atNs);
      this.start(atNs);
    } else {
      this.node.stop(atNs);
    }
  }

  private start(atNs: number): void {
    this.node.start(atNs);
    for (const lane of this.lanes) lane?.start(atNs);
    this.findNextLane();
  }

  private findNextLane(): void {
    let next: PdelayLane | undefined;
    for (const lane of this.lanes) if (lane && (!next || lane.nextNs < next.nextNs)) next = lane;
    this.nextLane = next;
  }

  private portOf(index: number): Port {
    return this.node.instance.ports[index] as Port;
  }
}
