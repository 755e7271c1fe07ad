// The virtual-time host: every device in one process, as fast as it can go.

import type { DeviceHost, DeviceOptions, LogLine, NetworkDevice } from '../../device/contract.ts';
import { Device } from '../../device/device.ts';
import { type MethodsOf, World } from '../../device/hardware/world.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import type { Programs } from '../../stack/programs/commands.ts';
import { StackDevice } from '../../stack/stack-device.ts';
import { InputError } from '../../support/errors.ts';
import { nameOf } from '../../support/text.ts';
import type { Message } from '../../wire/types.ts';
import { flowsOneWay, NodeOrder } from './node-order.ts';
import { ResultSorter } from './result-sorter.ts';
import type { ResultObserver, Scheduler } from './scheduler.ts';
import { TimeOrder } from './time-order.ts';

export interface SimulationObserver extends ResultObserver {
  /** Every message sent. Pdelay comes out of order, by up to half a second and a turnaround time. */
  frame?(node: number, port: number, message: Message, sentNs: number): void;
  log?(line: LogLine): void;
  /** Set by an observer that never asks a device for its status. It is quicker, with the same results. */
  readonly resultsOnly?: boolean;
}

export type MakeDevice = (world: World, node: number, host: DeviceHost, options: DeviceOptions) => NetworkDevice;

const makeOwnDevice: MakeDevice = (...given) => new Device(...given);

/** The devices of the nodes that outside programs run. */
export function stackDevices({ nodes }: Network, programs: Programs = {}): Map<number, MakeDevice> {
  const make: MakeDevice = (...given) => new StackDevice(...given, programs);
  return new Map(nodes.filter(({ stack }) => stack).map(({ id }) => [id, make]));
}

export class Simulation {
  readonly world: World;
  readonly devices: readonly NetworkDevice[];
  private readonly scheduler: Scheduler;

  constructor(
    network: Network,
    private readonly observer: SimulationObserver,
    methodsOf?: MethodsOf,
    /** By node, where another kind of device stands in place of `Device`. */
    others: ReadonlyMap<number, MakeDevice> = stackDevices(network),
  ) {
    const outside = network.nodes.find(({ ports }) => ports.some(({ kind }) => kind === 'external'));
    if (outside) {
      throw new InputError(
        `node ${nameOf(outside.id, network.nodes)} has an external port, which needs real time; expected none, or use \`run\``,
      );
    }
    const world = new World(network, methodsOf, new Set(others.keys()));
    this.world = world;
    // A capture shows every message in order of time, and another kind of device may act on any message at any time.
    const needsAll = observer.frame !== undefined || others.size > 0;
    const options = { resultsOnly: observer.resultsOnly && !needsAll };
    const byNode = flowsOneWay(network) && !needsAll;
    const sorter = byNode && !observer.anyNodeOrder ? new ResultSorter(observer) : undefined;
    this.devices = network.nodes.map((node) =>
      (others.get(node.id) ?? makeOwnDevice)(world, node.id, this.hostOf(node, sorter ?? observer), options),
    );
    this.scheduler = byNode ? new NodeOrder(network, this.devices, sorter) : new TimeOrder(this.devices);
  }

  /** The step of model time by which `runUntil` is best called. */
  get sliceNs(): number {
    return this.scheduler.sliceNs;
  }

  /** Carries out everything up to and including this model time. */
  runUntil(endNs: number): void {
    this.scheduler.runUntil(endNs);
  }

  /** Call it when something outside the simulation, such as a new fault, may have given devices earlier work. */
  reschedule(): void {
    this.scheduler.reschedule?.();
  }

  /** Ends the processes of any stacks. */
  close(): void {
    for (const device of this.devices) device.close?.();
  }

  private hostOf({ id, ports }: NodeConfig, results: ResultObserver): DeviceHost {
    return {
      send: (port, message, stamp) => {
        const config = ports[port];
        if (config?.kind !== 'link') return;
        this.observer.frame?.(id, port, message, stamp.sentNs);
        this.scheduler.carry(config.peerNode, config.peerPort, message, stamp);
      },
      sendExternal: () => {
        throw new Error('A simulation has no external ports');
      },
      sample: (sample) => results.sample(sample),
      stateChange: (change) => results.stateChange?.(change),
      log: (line) => this.observer.log?.(line),
      clockReadings: results.clockReadings,
    };
  }
}
