// A daemon's network interfaces: the way from its sockets to the emulated links, and the time that this takes.
import type { Chassis } from '../device/hardware/chassis.ts';
import { RandomStream } from '../physics/random.ts';
import { type Instant, plus, toTimestamp } from '../ptp/instant.ts';
import { decodeMessage, messageLengthOf, WireError } from '../wire/codec/codec.ts';
import { FLAGS } from '../wire/flags.ts';
import { isEvent } from '../wire/message-types.ts';
import type { Message, MessageType } from '../wire/types.ts';
import type { Departure } from './kernel/calls.ts';
import { DaemonFailure } from './sandbox/sandbox.ts';
import type { StackProbe } from './stack-probe.ts';

/** From the wire to a socket. The daemon's own work takes no model time. */
export const RECEIVE_NS = 20_000;
/** From a socket to the wire is this and up to as much again, so that timestamps fall anywhere between ticks. */
const TRANSMIT_NS = 8000;
/** About the time of a short frame at 1 Gbit/s. */
export const FRAME_NS = 1000;
/** Nodes behind one switch share its ports, so each numbers its messages from an index of its own. */
const INDEXES_PER_NODE = 2 ** 36;

function decoded(ptp: Buffer): Message {
  try {
    return decodeMessage(ptp.subarray(0, messageLengthOf(ptp)));
  } catch (error) {
    throw error instanceof WireError
      ? new DaemonFailure(`sends a message that is not valid PTP: ${error.message}`)
      : error;
  }
}

export class Nics {
  private readonly ports: {
    readonly latencies: Partial<Record<MessageType, { readonly stream: RandomStream; count: number }>>;
    freeNs: number;
  }[];

  constructor(private readonly chassis: Chassis) {
    this.ports = chassis.config.ports.map(() => ({ latencies: {}, freeNs: 0 }));
  }

  /** An interface beyond the node's ports has no cable, though its messages get their timestamps. */
  transmit(nic: number, ptp: Buffer, { left, oneStepTime }: Departure, probe: StackProbe): void {
    const { agenda, transmitter, world, config, phy } = this.chassis;
    const message = decoded(ptp);
    const type = message.messageType;
    const port = this.ports[nic];
    const isOneStep = oneStepTime && message.messageType === 'Sync' && !(message.flags & FLAGS.twoStep);
    const onTimestamp = isEvent(type) && !isOneStep ? left : undefined;
    if (!port) return void onTimestamp?.(phy.local(agenda.nowNs));
    probe.sends(message);
    port.latencies[type] ??= {
      stream: new RandomStream(world.network.seed, config.id, nic, `latency ${type}`),
      count: 0,
    };
    const own = port.latencies[type];
    const index = config.id * INDEXES_PER_NODE + own.count++;
    const atNs = Math.max(port.freeNs, agenda.nowNs + Math.round(TRANSMIT_NS * (1 + own.stream.uniform(index))));
    port.freeNs = atNs + FRAME_NS;
    const complete = isOneStep
      ? (egress: Instant) => ({ ...message, originTimestamp: toTimestamp(plus(oneStepTime(egress), 0.5)) })
      : undefined;
    agenda.addAction(atNs, agenda.nowNs, nic, () => {
      transmitter.index = index;
      transmitter.hop = (probe.upstream?.hop ?? 0) + 1;
      if (type === 'Sync') transmitter.source = probe.source;
      transmitter.send(nic, message, onTimestamp, complete);
    });
  }
}
