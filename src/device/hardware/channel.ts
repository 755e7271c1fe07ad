// One direction of a link. What it does to a message is a pure function, which both ends can work out.
import { draw } from '../../physics/distribution.ts';
import { RandomStream } from '../../physics/random.ts';
import { type FaultSpan, joins, lasts } from '../../scenario/fault-ends.ts';
import type { Fault, LinkConfig, Network } from '../../scenario/model.ts';
import { decodeMessage, encodeMessage, WireError } from '../../wire/codec/codec.ts';
import { isPdelay } from '../../wire/message-types.ts';
import type { Message, MessageType } from '../../wire/types.ts';

/** One copy of a message that a link delivers. */
export interface Delivery {
  delayNs: number;
  /** Where in the message a bit is flipped, from 0 to 1. */
  corruptAt?: number;
}

interface LinkFault {
  readonly fault: Fault;
  readonly endNs: number;
  /** Whether this channel runs from the first node of the fault's link to the second. */
  readonly downstream: boolean;
  readonly streams: Map<MessageType, RandomStream>;
  readonly ordinal: number;
}

const applies = (
  { downstream }: LinkFault,
  { messages, direction }: Extract<Fault, { probability: number }>,
  type: MessageType,
): boolean => (messages?.includes(type) ?? true) && direction !== (downstream ? 'upstream' : 'downstream');

export class Channel {
  readonly meanDelayNs: number;
  /** The delay of every message while `faultless`. */
  readonly delayNs: number;
  faultless = true;
  private readonly effects: LinkFault[] = [];
  private readonly seed: number;
  private readonly nodes: LinkConfig['nodes'];

  constructor(
    network: Network,
    private readonly link: number,
    private readonly from: number,
  ) {
    const { nodes, delayNs, asymmetryNs } = network.links[link] as LinkConfig;
    const [a, b] = nodes;
    this.seed = network.seed;
    this.meanDelayNs = Math.round(draw(delayNs, new RandomStream(this.seed, a, b, 'link delay'), 0));
    const asymmetry = Math.round(draw(asymmetryNs, new RandomStream(this.seed, a, b, 'link asymmetry'), 0));
    this.delayNs = Math.max(0, this.meanDelayNs + (from === a ? asymmetry : -asymmetry));
    this.nodes = nodes;
  }

  /** Takes all of the network's faults, in place of those that it knew. */
  setFaults(faults: readonly FaultSpan[]): this {
    const { nodes, from } = this;
    this.effects.length = 0;
    for (const [ordinal, fault] of faults.entries()) {
      const link = ('link' in fault && fault.link) || nodes;
      if ('node' in fault || !lasts(fault) || !joins(link, nodes)) continue;
      this.effects.push({ fault, endNs: fault.endNs, downstream: from === link[0], streams: new Map(), ordinal });
    }
    this.effects.sort((x, y) => x.fault.atNs - y.fault.atNs);
    this.faultless = this.effects.length === 0;
    return this;
  }

  /** The load that a fault puts on the queue that feeds this channel, if one does. */
  loadAt(timeNs: number): number | undefined {
    let load: number | undefined;
    for (const { fault, endNs, downstream } of this.effects) {
      if (fault.type !== 'load' || timeNs < fault.atNs || timeNs >= endNs) continue;
      if (fault.direction !== (downstream ? 'upstream' : 'downstream')) load = fault.load;
    }
    return load;
  }

  /** The shortest delay of a message that leaves or arrives at about this time. Only asymmetry makes one shorter. */
  leastDelayNs(aroundNs: number): number {
    let leastNs = this.delayNs;
    for (const { fault, endNs } of this.effects) {
      const isNear = fault.atNs - 2 * this.meanDelayNs <= aroundNs && aroundNs <= endNs + 2 * this.meanDelayNs;
      if (fault.type !== 'asymmetry' || !isNear) continue;
      leastNs = Math.min(leastNs, Math.max(0, this.meanDelayNs - Math.abs(Math.round(fault.asymmetryNs))));
    }
    return leastNs;
  }

  deliveries(
    { messageType: type, domainNumber }: Pick<Message, 'messageType' | 'domainNumber'>,
    index: number,
    sentNs: number,
  ): Delivery[] {
    let baseNs = this.delayNs;
    const copies: Delivery[] = [{ delayNs: 0 }];
    const original = copies[0] as Delivery;
    for (const effect of this.effects) {
      const { fault, endNs, downstream } = effect;
      if (sentNs < fault.atNs || sentNs >= endNs) continue;
      if (fault.type === 'cut') return [];
      if (fault.type === 'asymmetry') baseNs = this.meanDelayNs + (downstream ? 1 : -1) * Math.round(fault.asymmetryNs);
      if (!('probability' in fault) || !applies(effect, fault, type)) continue;
      // Pdelay serves all domains, and so belongs to none.
      if (fault.domain !== undefined && (fault.domain !== domainNumber || isPdelay(type))) continue;
      const stream = this.streamOf(effect, type);
      if (stream.uniform(index) >= fault.probability) continue;
      if (fault.type === 'loss') return [];
      if (fault.type === 'duplicate') copies.push({ delayNs: original.delayNs + fault.delayNs });
      else if (fault.type === 'corrupt') original.corruptAt = stream.uniform(index, 1);
      else for (const copy of copies) copy.delayNs += fault.delayNs;
    }
    for (const copy of copies) copy.delayNs = Math.round(copy.delayNs + Math.max(0, baseNs));
    return copies;
  }

  /** Where the faults that have begun by this time, and not ended, would flip a bit of a message. Each is from 0 to 1. */
  flips(type: MessageType, index: number, timeNs: number): number[] {
    return this.effects.flatMap((effect) => {
      const { fault, endNs } = effect;
      if (fault.type !== 'corrupt' || timeNs < fault.atNs || timeNs >= endNs || !applies(effect, fault, type))
        return [];
      const stream = this.streamOf(effect, type);
      return stream.uniform(index) < fault.probability ? stream.uniform(index, 1) : [];
    });
  }

  private streamOf({ streams, ordinal }: LinkFault, type: MessageType): RandomStream {
    const stream = streams.get(type) ?? new RandomStream(this.seed, this.from, this.link, `fault ${ordinal} ${type}`);
    streams.set(type, stream);
    return stream;
  }
}

/** The message with one bit flipped, as if the frame check had missed it. Undefined if it no longer decodes as its type. */
export function corrupt(message: Message, at: number): Message | undefined {
  const bytes = encodeMessage(message);
  const bit = Math.floor(at * bytes.length * 8);
  bytes[bit >> 3] = (bytes[bit >> 3] as number) ^ (1 << (bit & 7));
  try {
    const decoded = decodeMessage(bytes);
    // One of another type would have the wrong link stamp for the probe.
    return decoded.messageType === message.messageType ? decoded : undefined;
  } catch (error) {
    if (error instanceof WireError) return undefined;
    throw error;
  }
}
