// The emulated links of one node, over its UDP sockets.
import type { LinkStamp } from '../../../../device/contract.ts';
import type { NodeConfig } from '../../../../scenario/model.ts';
import { isEvent } from '../../../../wire/message-types.ts';
import type { Message } from '../../../../wire/types.ts';
import {
  CARRIER,
  type Datagram,
  decodeDatagram,
  encodeDatagram,
  type Progress,
  withoutStamp,
} from '../../protocol/datagram.ts';
import { arbitrary } from '../arbitrary.ts';
import type { RunContext } from '../context.ts';
import { log } from '../log.ts';
import { Reorderer } from './reorder.ts';
import type { NodeSockets } from './sockets.ts';

/** No node of this run stamps a message further ahead than this. */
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
  private readonly session = arbitrary(2 ** 32);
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

  send(port: number, message: Message, stamp: LinkStamp, progress: Progress | undefined): void {
    const link = this.links[port];
    if (!link) return;
    const bare = message === CARRIER || undefined;
    const bytes = encodeDatagram(message, {
      runId: this.run.id,
      node: link.config.peerNode,
      port: link.config.peerPort,
      session: this.session,
      counter: link.counter,
      sentNs: stamp.sentNs,
      index: stamp.index,
      hop: stamp.hop,
      source: stamp.source,
      progress,
      bare,
    });
    const peer = this.run.peers.get(link.config.peerNode);
    if (peer) {
      link.counter = (link.counter + 1) >>> 0;
      if (isEvent(message.messageType)) this.run.outgoing.add(this.sockets.event, bytes, peer.eventPort, peer.host);
      else this.run.outgoing.add(this.sockets.general, bytes, peer.generalPort, peer.host);
    }
    if (!bare && this.captured.has(port) && stamp.sentNs <= this.run.endNs) {
      this.run.emit({ frame: { node: this.config.id, port, sentNs: stamp.sentNs, bytes: withoutStamp(bytes) } });
    }
  }

  /** Sends a promise with no message of the device's. */
  sendBare(port: number, progress: Progress): void {
    this.send(port, CARRIER, { sentNs: progress.promiseNs, index: 0, hop: 0, source: undefined }, progress);
  }

  receive(bytes: Buffer): void {
    const { id, world, clock } = this.run;
    const datagram = decodeDatagram(bytes, id, world.network.nodes.length);
    if (datagram) {
      const { node, port, sentNs, progress } = datagram.stamp;
      const latestNs = clock.modelNs() + MAX_AHEAD_NS + MAX_AHEAD_MS * clock.nsPerMs;
      const link = this.links[port];
      if (
        link &&
        node === this.config.id &&
        sentNs >= world.network.startNs &&
        Math.max(sentNs, progress?.promiseNs ?? 0) < latestNs
      ) {
        link.inbox.push(datagram);
        return;
      }
    }
    // A line at 1, 10, 100 and so on, so that a flood cannot fill the log.
    if (Number.isInteger(Math.log10(++this.junkDatagrams))) {
      log.warn(`Malformed or foreign datagrams dropped by node ${this.config.id}: ${this.junkDatagrams}`);
    }
  }

  close(): void {
    for (const link of this.links) link?.inbox.close();
  }
}
