// Puts messages on the wire with their link stamps, and gives the protocol code their transmit timestamps.
import { Queue } from '../../physics/queue.ts';
import { RandomStream } from '../../physics/random.ts';
import type { Instant } from '../../ptp/instant.ts';
import type { OnTimestamp } from '../../ptp/platform.ts';
import type { NodeConfig } from '../../scenario/model.ts';
import { isPdelay } from '../../wire/message-types.ts';
import type { Message, MessageType } from '../../wire/types.ts';
import type { DeviceHost, LinkStamp, ServedTime } from '../contract.ts';
import type { Agenda } from './agenda.ts';
import { MessageCounter } from './counters.ts';
import type { EarlyPdelay } from './early-pdelay.ts';
import type { EmulatedPhy } from './emulated-phy.ts';
import type { World } from './world.ts';

/** The wait of each message at one egress port. */
type PortQueue = (type: MessageType, index: number, nowNs: number) => number;

/** Undefined for a port with no queue. */
function portQueueOf(world: World, { id, ports, queues }: NodeConfig, index: number): PortQueue | undefined {
  const port = ports[index];
  if (!queues || port?.kind !== 'link') return undefined;
  const { links, seed } = world.network;
  const queue = new Queue(links[port.link]?.nodes[0] === id ? queues.downstream : queues.upstream);
  const streams: Partial<Record<MessageType, RandomStream>> = {};
  return (type, messageIndex, nowNs) => {
    streams[type] ??= new RandomStream(seed, id, index, `queue ${type}`);
    return Math.round(queue.waitNs(streams[type], messageIndex, world.channel(port.link, id).loadAt(nowNs)));
  };
}

type Complete = (egress: Instant) => Message;

export class Transmitter {
  readonly sent = new MessageCounter();
  /** The link stamp of what is sent next. The device sets these before it calls the protocol code, which cannot see them. */
  index = 0;
  hop = 0;
  source: ServedTime | undefined = undefined;
  private readonly external: readonly boolean[];
  /** The messages on external ports whose transmit timestamps the host has yet to give. */
  private unstamped = new WeakMap<Message, OnTimestamp>();
  private readonly queues: readonly (PortQueue | undefined)[];

  constructor(
    world: World,
    config: NodeConfig,
    private readonly host: DeviceHost,
    private readonly phy: EmulatedPhy,
    private readonly agenda: Agenda,
    private readonly early: readonly (EarlyPdelay | undefined)[],
  ) {
    this.external = config.ports.map(({ kind }) => kind === 'external');
    this.queues = config.ports.map((_, port) => portQueueOf(world, config, port));
  }

  /** With `complete`, the message is one-step. */
  send(port: number, message: Message, onTimestamp: OnTimestamp | undefined, complete: Complete | undefined): void {
    const type = message.messageType;
    this.sent.add(type);
    if (this.external[port]) {
      if (onTimestamp) this.unstamped.set(message, onTimestamp);
      const leftNs = this.host.sendExternal(port, message);
      if (typeof leftNs === 'number') this.stampExternal(port, message, leftNs);
      return;
    }
    const sync = type === 'Sync';
    const { index, agenda } = this;
    const queue = this.queues[port];
    // Pdelay is timestamped after the queue at both ends, so a wait would change nothing that it measures.
    const sentNs = agenda.nowNs + (queue && !isPdelay(type) ? queue(type, index, agenda.nowNs) : 0);
    const stamp = { sentNs, index, hop: sync ? this.hop : 0, source: sync ? this.source : undefined };
    if (sentNs === agenda.nowNs) this.depart(port, message, stamp, onTimestamp, complete);
    else this.departLater(port, message, stamp, onTimestamp, complete);
  }

  stampExternal(port: number, message: Message, leftNs: number): void {
    const onTimestamp = this.unstamped.get(message);
    this.unstamped.delete(message);
    onTimestamp?.(this.phy.egressTimestamp(port, message.messageType, leftNs, 0));
  }

  /** The protocol code has stopped, and must not be called again. */
  forgetUnstamped(): void {
    this.unstamped = new WeakMap();
  }

  private departLater(...[port, message, stamp, ...rest]: Parameters<Transmitter['depart']>): void {
    this.agenda.addAction(stamp.sentNs, this.agenda.nowNs, port, () => {
      this.index = stamp.index;
      this.depart(port, message, stamp, ...rest);
    });
  }

  private depart(
    port: number,
    message: Message,
    stamp: LinkStamp,
    onTimestamp?: OnTimestamp,
    complete?: Complete,
  ): void {
    const { host, phy } = this;
    const { sentNs, index } = stamp;
    const type = message.messageType;
    const early = type === 'Pdelay_Req' ? this.early[port] : undefined;
    early?.hold({ atNs: sentNs, message, index, onTimestamp });
    host.send(port, complete ? complete(phy.egressTimestamp(port, type, sentNs, index)) : message, stamp);
    if (onTimestamp && !early) onTimestamp(phy.egressTimestamp(port, type, sentNs, index));
  }
}
