import { Queue } from '../physics/queue.ts';
import { RandomStream } from '../physics/random.ts';
import type { NodeConfig } from '../scenario/model.ts';
import type { MessageType } from '../wire/types.ts';
import type { World } from './world.ts';

/** The wait of each message at one egress port. */
export type PortQueue = (type: MessageType, index: number, nowNs: number) => number;

/** Undefined for a port with no queue. */
export function portQueueOf(world: World, { id, ports, queues }: NodeConfig, index: number): PortQueue | undefined {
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
