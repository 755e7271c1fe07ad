import type { DeviceHost, Sample, StateChange } from '../device/contract.ts';
import { Device } from '../device/device.ts';
import { World } from '../device/world.ts';
import { InputError } from '../errors.ts';
import type { Network, NodeConfig } from '../scenario/model.ts';
import type { Message } from '../wire/types.ts';
import { WakeQueue } from './wake-queue.ts';

export interface SimulationObserver {
  sample(sample: Sample): void;
  stateChange?(change: StateChange): void;
  /** Every message sent. They come out of order, by up to `PDELAY_SLACK_NS` and a turnaround time. */
  frame?(node: number, port: number, message: Message, sentNs: number): void;
}

/** Pdelay rides on a device's other events, and wakes it only when it has fallen this far behind. */
const PDELAY_SLACK_NS = 500e6;

/** The virtual-time host: every device in one process, taken in order of model time. */
export class Simulation {
  readonly devices: readonly Device[];
  private readonly queue: WakeQueue;

  constructor(
    network: Network,
    private readonly observer: SimulationObserver,
  ) {
    const outside = network.nodes.find(({ ports }) => ports.some(({ kind }) => kind === 'external'));
    if (outside) {
      throw new InputError(
        `node ${outside.id} has an external port, which needs real time; expected none, or use \`run\``,
      );
    }
    const world = new World(network);
    this.queue = new WakeQueue(network.nodes.length);
    this.devices = network.nodes.map((config) => new Device(world, config.id, this.hostOf(config)));
    for (const [id, device] of this.devices.entries()) this.schedule(id, device);
  }

  /** Carries out everything up to and including this model time. */
  runUntil(endNs: number): void {
    const { queue, devices } = this;
    for (let id = queue.first; queue.timeOf(id) <= endNs; id = queue.first) {
      const nowNs = queue.timeOf(id);
      const device = devices[id] as Device;
      while (device.nextPdelayNs <= nowNs) device.sendPdelay();
      while (device.nextEventNs <= nowNs) device.step();
      device.holdOverUntil(nowNs);
      this.schedule(id, device);
    }
  }

  private schedule(id: number, device: Device): void {
    this.queue.set(id, Math.min(device.nextEventNs, device.nextHoldoverNs, device.nextPdelayNs + PDELAY_SLACK_NS));
  }

  private hostOf({ id, ports }: NodeConfig): DeviceHost {
    const { observer, queue } = this;
    return {
      send: (port, message, stamp) => {
        const config = ports[port];
        if (config?.kind !== 'link') return;
        observer.frame?.(id, port, message, stamp.sentNs);
        const peer = this.devices[config.peerNode] as Device;
        peer.receive(config.peerPort, message, stamp);
        const nextNs = peer.nextEventNs;
        if (nextNs < queue.timeOf(config.peerNode)) queue.set(config.peerNode, nextNs);
      },
      sendExternal: () => {
        throw new Error('A simulation has no external ports');
      },
      sample: (sample) => observer.sample(sample),
      stateChange: (change) => observer.stateChange?.(change),
    };
  }
}
