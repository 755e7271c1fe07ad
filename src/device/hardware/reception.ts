import { isSwitch } from '../../ptp/config.ts';
import type { Refusal } from '../../ptp/views.ts';
import type { ExternalPortConfig } from '../../scenario/model.ts';
import { isPdelay } from '../../wire/message-types.ts';
import type { Message } from '../../wire/types.ts';
import type { DropReason, LinkStamp } from '../contract.ts';
import type { Incoming } from './agenda.ts';
import { type Channel, corrupt } from './channel.ts';
import type { Chassis } from './chassis.ts';
import { MessageCounter } from './counters.ts';
import type { PowerSchedule } from './power.ts';
import { configuredSourceOf } from './time-source.ts';
import type { DrawnDuration } from './waits.ts';

/** Takes messages off the wire. It applies a link's delay and faults, and keeps each message for its time. */
export class Reception {
  readonly received = new MessageCounter();
  readonly dropped: Record<DropReason, number> = {
    'link-fault': 0,
    malformed: 0,
    'other-domain': 0,
    'own-message': 0,
    unexpected: 0,
  };
  private readonly power: PowerSchedule;
  /** By port, the direction of its link that leads here. */
  private readonly channels: readonly (Channel | undefined)[];
  private readonly passesOn: boolean;
  private externalSyncs = 0;

  constructor(
    private readonly chassis: Chassis,
    /** Gives a message to the protocol code. */
    private readonly deliver: (port: number, incoming: Incoming) => void,
  ) {
    const { world, config } = chassis;
    this.power = world.power(config.id);
    this.channels = config.ports.map((port) =>
      port.kind === 'link' ? world.channel(port.link, port.peerNode) : undefined,
    );
    this.passesOn = isSwitch(config.protocol);
  }

  fromLink(port: number, message: Message, stamp: LinkStamp): void {
    const channel = this.channels[port];
    if (!channel) return;
    if (channel.faultless) {
      this.arrive(port, message, stamp, stamp.sentNs + channel.delayNs);
      return;
    }
    const deliveries = channel.deliveries(message, stamp.index, stamp.sentNs);
    if (deliveries.length === 0) this.dropped['link-fault']++;
    for (const { delayNs, corruptAt } of deliveries) {
      const copy = corruptAt === undefined ? message : corrupt(message, corruptAt);
      if (copy) this.arrive(port, copy, stamp, stamp.sentNs + delayNs);
      else this.dropped.malformed++;
    }
  }

  fromOutside(port: number, message: Message, arrivalNs: number): void {
    const { world, config, epoch } = this.chassis;
    const isSync = message.messageType === 'Sync';
    // Downstream draws are keyed by a Sync's index, and its Follow_Up shares it.
    if (isSync) this.externalSyncs++;
    const relayed = (config.ports[port] as ExternalPortConfig).relayedFrom !== undefined;
    const source = relayed && isSync ? configuredSourceOf(world, epoch, arrivalNs) : undefined;
    const stamp = { sentNs: arrivalNs, index: this.externalSyncs, hop: relayed ? config.hop : 1, source };
    this.arrive(port, message, stamp, arrivalNs);
  }

  count(refusal: Refusal | undefined): void {
    if (refusal) this.dropped[refusal]++;
  }

  private arrive(port: number, message: Message, stamp: LinkStamp, arrivalNs: number): void {
    if (!this.power.isOn(arrivalNs)) return;
    const type = message.messageType;
    this.received.add(type);
    const { agenda, waits } = this.chassis;
    const { index } = stamp;
    const early = isPdelay(type) ? this.chassis.early[port] : undefined;
    if (early && type !== 'Pdelay_Req') {
      early.hold({ atNs: arrivalNs, message, index, onTimestamp: undefined });
      return;
    }
    // A message has its timestamp from its arrival, but may take a while to reach the protocol code, which acts at once.
    let atNs = arrivalNs;
    if (this.passesOn) atNs += waits.residence.ns(index);
    else if (type === 'Pdelay_Req' && this.channels[port]) atNs += (waits.turnarounds[port] as DrawnDuration).ns(index);
    const incoming = { message, stamp, arrivalNs };
    if (!early) {
      agenda.addIncoming(atNs, port, incoming);
      return;
    }
    const { nowNs } = agenda;
    agenda.nowNs = atNs;
    this.deliver(port, incoming);
    agenda.nowNs = nowNs;
  }
}
