// The emulated links of one node, over its UDP sockets.

import type { NodeConfig } from '../../../../scenario/model.ts';
import { printable } from '../../../../support/text.ts';
import { encodeMessage } from '../../../../wire/codec/codec.ts';
import { isEvent } from '../../../../wire/message-types.ts';
import {
  countThatFit,
  type Datagram,
  decodeDatagram,
  encodeDatagram,
  type Progress,
  type Stamped,
} from '../../protocol/datagram.ts';
import { arbitrary } from '../arbitrary.ts';
import type { RunContext } from '../context.ts';
import { log } from '../log.ts';
import { Reorderer } from './reorder.ts';
import type { NodeSockets } from './sockets.ts';

/** No node of this run stamps a message further than this beyond the fault horizon. */
const MAX_AHEAD_NS = 60e9;
const MAX_AHEAD_MS = 10_000;

interface LinkEnd {
  readonly config: { readonly peerNode: number; readonly peerPort: number };
  readonly inbox: Reorderer<Datagram>;
  counter: number;
}

export class Links {
  junkDatagrams = 0;
  /** The ports whose frames go to the monitor's capture. */
  captured: ReadonlySet<number> = new Set();
  private readonly session = arbitrary(2 ** 31);
  private readonly links: readonly (LinkEnd | undefined)[];

  constructor(
    private readonly run: RunContext,
    private readonly config: NodeConfig,
    private readonly sockets: NodeSockets,
    deliver: (datagram: Datagram) => void,
  ) {
    this.links = config.ports.map((port) =>
      port.kind === 'link' ? { config: port, inbox: new Reorderer(run.joinedLate, deliver), counter: 0 } : undefined,
    );
  }

  get lostDatagrams(): number {
    return this.links.reduce((sum, link) => sum + (link?.inbox.lost ?? 0), 0);
  }

  /** Sends a turn's messages, `together` or each in a datagram of its own. With none, it sends a bare promise. */
  send(port: number, messages: Stamped[], progress: Progress, together: boolean): void {
    if (this.captured.has(port)) this.capture(port, messages);
    while (messages.length > 1) {
      const count = together ? countThatFit(messages) : 1;
      if (count === messages.length) break;
      this.sendDatagram(port, messages.splice(0, count), undefined);
    }
    this.sendDatagram(port, messages, progress);
  }

  receive(bytes: Uint8Array): void {
    const { id, world } = this.run;
    const datagram = decodeDatagram(bytes, id, world.network.nodes.length);
    const link = datagram?.node === this.config.id && this.links[datagram.port];
    if (link && this.isTimely(datagram)) {
      link.inbox.push(datagram);
      return;
    }
    // A line at 1, 10, 100 and so on, so that a flood cannot fill the log.
    if (Number.isInteger(Math.log10(++this.junkDatagrams))) {
      log.warn(`Malformed or foreign datagrams dropped by node ${printable(this.config.name)}: ${this.junkDatagrams}`);
    }
  }

  close(): void {
    for (const link of this.links) link?.inbox.close();
  }

  private sendDatagram(port: number, messages: readonly Stamped[], progress: Progress | undefined): void {
    const { run, sockets, session } = this;
    const link = this.links[port] as LinkEnd;
    const { config, counter } = link;
    const peer = run.peers.get(config.peerNode);
    if (!peer) return;
    link.counter = (counter + 1) >>> 0;
    const bytes = encodeDatagram({
      runId: run.id,
      node: config.peerNode,
      port: config.peerPort,
      session,
      counter,
      messages,
      progress,
    });
    const first = messages[0];
    if (first && isEvent(first.message.messageType)) run.outgoing.add(sockets.event, bytes, peer.eventPort, peer.host);
    else run.outgoing.add(sockets.general, bytes, peer.generalPort, peer.host);
  }

  private capture(port: number, messages: readonly Stamped[]): void {
    for (const { message, stamp } of messages) {
      if (stamp.sentNs > this.run.endNs) continue;
      this.run.emit({ frame: { node: this.config.id, port, sentNs: stamp.sentNs, bytes: encodeMessage(message) } });
    }
  }

  private isTimely({ messages, progress }: Datagram): boolean {
    const { clock, horizons, world } = this.run;
    const latestNs = horizons.faultNs + MAX_AHEAD_NS + MAX_AHEAD_MS * clock.nsPerMs;
    for (let index = 0; index < messages.length; index++) {
      const { sentNs } = (messages[index] as Stamped).stamp;
      if (sentNs < world.network.startNs || sentNs >= latestNs) return false;
    }
    return !progress || progress.promiseNs < latestNs;
  }
}
