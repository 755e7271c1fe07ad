import type { Instant } from '../ptp/instant.ts';
import type { PtpSystem } from '../ptp/views.ts';
import type { NodeConfig } from '../scenario/model.ts';
import { isEvent, isPdelay } from '../wire/message-types.ts';
import type { Message, MessageType } from '../wire/types.ts';
import type { Agenda } from './agenda.ts';
import type { DeviceHost, LinkStamp, TimeSource } from './contract.ts';
import { MessageCounter } from './counters.ts';
import type { EarlyPdelay } from './early-pdelay.ts';
import type { EmulatedPhy } from './emulated-phy.ts';
import { type PortQueue, portQueueOf } from './port-queue.ts';
import type { World } from './world.ts';

export type Complete = (egress: Instant) => Message;

/** Puts messages on the wire with their link stamps, and gives the protocol code their transmit timestamps. */
export class Transmitter {
  readonly sent = new MessageCounter();
  /** What the stamps say of the work in hand. The protocol code sends, and knows nothing of these. */
  index = 0;
  hop = 0;
  source: TimeSource | undefined = undefined;
  private readonly external: readonly boolean[];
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
  send(system: PtpSystem, port: number, message: Message, complete: Complete | undefined): void {
    const type = message.messageType;
    this.sent.add(type);
    if (this.external[port]) {
      const leftNs = this.host.sendExternal(port, message);
      if (typeof leftNs === 'number' && isEvent(type)) this.stampExternal(system, port, message, leftNs);
      return;
    }
    const sync = type === 'Sync';
    const { index, agenda } = this;
    const queue = this.queues[port];
    // Pdelay is timestamped after the queue at both ends, so a wait would change nothing that it measures.
    const sentNs = agenda.nowNs + (queue && !isPdelay(type) ? queue(type, index, agenda.nowNs) : 0);
    const stamp = { sentNs, index, hop: sync ? this.hop : 0, source: sync ? this.source : undefined };
    if (sentNs === agenda.nowNs) this.depart(system, port, message, type, stamp, complete);
    else this.departLater(system, port, message, stamp, complete);
  }

  stampExternal(system: PtpSystem, port: number, message: Message, leftNs: number): void {
    system.transmitted(port, message, this.phy.egressTimestamp(port, message.messageType, leftNs, 0));
  }

  private departLater(system: PtpSystem, port: number, message: Message, stamp: LinkStamp, complete?: Complete): void {
    this.agenda.addAction(stamp.sentNs, this.agenda.nowNs, port, () => {
      this.index = stamp.index;
      this.depart(system, port, message, message.messageType, stamp, complete);
    });
  }

  private depart(
    system: PtpSystem,
    port: number,
    message: Message,
    type: MessageType,
    stamp: LinkStamp,
    complete: Complete | undefined,
  ): void {
    const { host, phy } = this;
    const { sentNs, index } = stamp;
    if (complete) {
      host.send(port, complete(phy.egressTimestamp(port, type, sentNs, index)), stamp);
      return;
    }
    const early = type === 'Pdelay_Req' ? this.early[port] : undefined;
    early?.hold({ atNs: sentNs, message, index }, true);
    host.send(port, message, stamp);
    if (early || !isEvent(type)) return;
    system.transmitted(port, message, phy.egressTimestamp(port, type, sentNs, index));
  }
}
