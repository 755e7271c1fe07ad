// Takes each device through a slice of many Syncs, from the grandmaster down, in a network that `flowsOneWay`.
//
// In order of time, every other device works between two Syncs of one. In a large network its state has then left the
// processor's cache, and what it kept of the last Sync has outlived a garbage collection and been copied.
import type { LinkStamp, NetworkDevice } from '../../device/contract.ts';
import { meanOf } from '../../physics/distribution.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { isPdelay } from '../../wire/message-types.ts';
import type { Message } from '../../wire/types.ts';
import type { ResultSorter } from './result-sorter.ts';
import type { Scheduler } from './scheduler.ts';

/** Enough to repay the fetching of a device into the cache, and few enough for their messages to stay in it. */
const MESSAGES_PER_SLICE = 32;

interface SentMessage {
  readonly port: number;
  readonly message: Message;
  readonly stamp: LinkStamp;
}

const shortestIntervalNs = ({ syncIntervalNs, pdelayIntervalNs, protocol }: NodeConfig): number =>
  Math.min(meanOf(syncIntervalNs), meanOf(pdelayIntervalNs), protocol.announceIntervalNs);

/**
 * Whether no node's work can depend on how far a node downstream of it has come. That takes one tree of configured
 * roles, nothing but Pdelay going upstream, and Pdelay answers that use nothing that the responder has learnt.
 */
export const flowsOneWay = ({ roles, nodes, domains }: Network): boolean =>
  domains.length === 1 &&
  roles === 'configured' &&
  nodes.every(({ protocol }) => protocol.delayMechanism !== 'e2e' && protocol.turnaroundIn !== 'correction');

export class NodeOrder implements Scheduler {
  readonly sliceNs: number;
  private readonly order: readonly number[];
  /** What each node's one upstream neighbour has sent it in this slice, in order of time. */
  private readonly inboxes: SentMessage[][];
  private reachedNs: number;

  constructor(
    { nodes, startNs }: Network,
    private readonly devices: readonly NetworkDevice[],
    private readonly sorter: ResultSorter | undefined,
  ) {
    const intervalNs = nodes.reduce((least, node) => Math.min(least, shortestIntervalNs(node)), Infinity);
    this.sliceNs = Math.ceil(MESSAGES_PER_SLICE * intervalNs);
    this.order = nodes.toSorted((a, b) => a.hop - b.hop).map(({ id }) => id);
    this.inboxes = nodes.map(() => []);
    this.reachedNs = startNs;
  }

  carry(node: number, port: number, message: Message, stamp: LinkStamp): void {
    if (isPdelay(message.messageType)) (this.devices[node] as NetworkDevice).receive(port, message, stamp);
    else (this.inboxes[node] as SentMessage[]).push({ port, message, stamp });
  }

  runUntil(endNs: number): void {
    do {
      this.reachedNs = Math.min(this.reachedNs + this.sliceNs, endNs);
      for (const id of this.order) this.advance(id);
      this.sorter?.flush();
    } while (this.reachedNs < endNs);
  }

  private advance(id: number): void {
    const device = this.devices[id] as NetworkDevice;
    const inbox = this.inboxes[id] as SentMessage[];
    // Each is handed over at the time that it was sent, so that the device's agenda fills as it would in order of time.
    let latestSentNs = -Infinity;
    for (const { port, message, stamp } of inbox) {
      // A Follow_Up usually leaves with its Sync, and then no work lies between them.
      if (stamp.sentNs > latestSentNs) this.workUntil(device, stamp.sentNs - 1);
      latestSentNs = stamp.sentNs;
      device.receive(port, message, stamp);
    }
    inbox.length = 0;
    this.workUntil(device, this.reachedNs);
  }

  private workUntil(device: NetworkDevice, endNs: number): void {
    const { sorter } = this;
    if (!sorter) return void device.workUntil(endNs);
    for (sorter.nowNs = device.wakeNs; sorter.nowNs <= endNs; sorter.nowNs = device.wakeNs)
      device.workUntil(sorter.nowNs);
  }
}
