// Cables the tester to a daemon on an emulated clock, and runs both in model time.

import type { DeviceHost, ServedTime } from '../../device/contract.ts';
import { ORIGIN_S } from '../../device/hardware/true-clock.ts';
import { World } from '../../device/hardware/world.ts';
import { constant } from '../../physics/distribution.ts';
import { UTC_OFFSET_S } from '../../ptp/config.ts';
import { instant } from '../../ptp/instant.ts';
import type { Network, NodeConfig, PortConfig, TransportName } from '../../scenario/model.ts';
import { FRAME_NS } from '../../stack/nics.ts';
import type { Programs } from '../../stack/programs/commands.ts';
import { StackDevice } from '../../stack/stack-device.ts';
import { destinationOf, udpPortOf } from '../../transport/destination.ts';
import type { Transport } from '../../transport/types.ts';
import { decodeMessage, encodeMessage } from '../../wire/codec/codec.ts';
import { CABLE_NS, type Timers, type TrueReading } from '../settings.ts';
import type { Subject } from './subject.ts';

const STACK_ADDRESSES: Record<TransportName, string> = {
  ethernet: '02:00:00:00:01:0',
  udp4: '192.0.2.',
  udp6: '2001:db8::',
};

/** The stack's node keeps its number, and so its random draws. The tester is a further node, with an ideal clock. */
function networkOf({ network, node, interfaces, emulated }: Subject): Network {
  const id = network.nodes.length;
  const ports = interfaces.map((_, link): PortConfig => {
    const role = link === 0 && !emulated.onlyLeads ? 'receiver' : 'transmitter';
    return { kind: 'link', role, link, peerNode: id, peerPort: link };
  });
  const tester: NodeConfig = { ...node, id, hop: 0, ports: [], oscillator: [], stack: undefined };
  return {
    ...network,
    // Configured roles would keep ptp4l and ptpd from leading. No other program is told its role, or has a log to go by.
    roles: node.stack.family === 'other' ? 'configured' : 'elected',
    grandmaster: id,
    nodes: [...network.nodes.with(node.id, { ...node, hop: 1, ports, queues: undefined }), tester],
    links: ports.map(() => ({ nodes: [id, node.id], delayNs: constant(CABLE_NS), asymmetryNs: constant(0) })),
    faults: [],
  };
}

export class EmulatedRig {
  readonly transports: readonly [Transport, Transport?];
  readonly trueClock: TrueReading[] = [];
  readonly log: string[] = [];
  readonly timers: Timers = {
    after: (seconds, call) => this.at(this.nowNs + Math.round(seconds * 1e9), call),
    idleS: () => this.nowNs / 1e9,
  };
  private nowNs: number;
  /** The tester's work, in order of time. */
  private readonly events: { readonly atNs: number; call(): void }[] = [];
  private readonly device: StackDevice;
  private readonly source: ServedTime;

  /** It throws an InputError if the program cannot run here. No process starts before `run`. */
  constructor(subject: Subject, programs: Programs) {
    const network = networkOf(subject);
    const { startNs, grandmaster } = network;
    const world = new World(network, undefined, new Set([subject.node.id, grandmaster]));
    this.nowNs = startNs;
    // The probe measures against the tester's own clock. What the grandmaster adds to that is left to the check.
    const local = world.servedClock(grandmaster).read(startNs, 0);
    this.source = { node: grandmaster, local, served: this.now(), rateOffset: 0 };
    const host: DeviceHost = {
      send: (port, message, { sentNs }) => this.at(sentNs + CABLE_NS, () => this.arrive(port, encodeMessage(message))),
      sendExternal: () => undefined,
      sample: ({ timeNs, clockErrorNs }) =>
        this.trueClock.push({ atS: (timeNs - startNs) / 1e9, aheadNs: clockErrorNs }),
      stateChange() {},
      log: ({ line }) => this.log.push(line),
    };
    this.device = new StackDevice(world, subject.node.id, host, {}, programs);
    const cables = subject.interfaces.map((name, port) => this.cable(port, name, subject.transport));
    this.transports = cables as [Transport, Transport?];
  }

  /** Moves model time on until the script ends or the daemon fails, and then ends the daemon. */
  async run(script: Promise<void>): Promise<void> {
    const { device, events } = this;
    let isDone = false;
    const finish = () => {
      isDone = true;
    };
    script.then(finish, finish);
    try {
      // The script goes on by promises, which must all have settled before time moves.
      for (await new Promise(setImmediate); !isDone; await new Promise(setImmediate)) {
        while (device.wakeNs < (events[0]?.atNs ?? Infinity)) device.workUntil(device.wakeNs);
        const event = events.shift();
        this.nowNs = event?.atNs ?? this.nowNs;
        event?.call();
      }
    } finally {
      device.close();
    }
    return script;
  }

  /** UTC, as a host's clock keeps. The daemon's hardware clock starts near the same moment in TAI. */
  private readonly now = () => instant(ORIGIN_S - UTC_OFFSET_S, this.nowNs);

  private at(atNs: number, call: () => void): () => void {
    const event = { atNs, call };
    this.events.splice(this.events.findLastIndex((other) => other.atNs <= atNs) + 1, 0, event);
    return () => {
      event.call = () => {};
    };
  }

  private cable(port: number, name: string, transport: TransportName): Transport {
    let [freeNs, index] = [0, 0];
    return {
      options: { interface: name, transport },
      macAddress: `02:00:00:00:00:0${port + 1}`,
      listener: undefined,
      now: this.now,
      close() {},
      send: (bytes, { onSent } = {}) => {
        const sentNs = Math.max(this.nowNs, freeNs);
        freeNs = sentNs + FRAME_NS;
        const message = decodeMessage(bytes);
        const source = message.messageType === 'Sync' ? this.source : undefined;
        this.device.receive(port, message, { sentNs, index: index++, hop: source ? 1 : 0, source });
        if (onSent) this.at(sentNs, () => onSent(this.now()));
      },
    };
  }

  /** An emulated link carries no addresses, so each frame gets those that its transport prescribes. */
  private arrive(port: number, bytes: Uint8Array): void {
    const { options, listener } = this.transports[port] as Transport;
    listener?.received({
      bytes: Buffer.from(bytes),
      at: this.now(),
      sender: `${STACK_ADDRESSES[options.transport]}${port + 1}`,
      destination: destinationOf(bytes, options),
      unicast: false,
      udpPort: options.transport === 'ethernet' ? undefined : udpPortOf(bytes),
    });
  }
}
