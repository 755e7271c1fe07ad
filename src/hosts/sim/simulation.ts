// The virtual-time host: every device in one process, as fast as it can go.
import type { DeviceHost, DeviceOptions, NetworkDevice } from '../../device/contract.ts';
import { Device } from '../../device/device.ts';
import { type MethodsOf, World } from '../../device/hardware/world.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { InputError } from '../../support/errors.ts';
import type { Message } from '../../wire/types.ts';
import { flowsOneWay, NodeOrder } from './node-order.ts';
import { ResultSorter } from './result-sorter.ts';
import type { ResultObserver, Scheduler } from './scheduler.ts';
import { TimeOrder } from './time-order.ts';

export interface SimulationObserver extends ResultObserver {
  /** Every message sent. Pdelay comes out of order, by up to half a second and a turnaround time. */
  frame?(node: number, port: number, message: Message, sentNs: number): void;
  /** Set by an observer that never asks a device for its status. It is quicker, with the same results. */
  readonly resultsOnly?: boolean;
}

export type MakeDevice = (world: World, node: number, host: DeviceHost, options: DeviceOptions) => NetworkDevice;

const makeOwnDevice: MakeDevice = (...given) => new Device(...given);

export class Simulation {
  readonly devices: readonly NetworkDevice[];
  private readonly scheduler: Scheduler;

  constructor(
    network: Network,
    private readonly observer: SimulationObserver,
    methodsOf?: MethodsOf,
    /** By node, where another kind of device stands in place of `Device`. */
    others: ReadonlyMap<number, MakeDevice> = new Map(),
  ) {
    const outside = network.nodes.find(({ ports }) => ports.some(({ kind }) => kind === 'external'));
    if (outside) {
      throw new InputError(
        `node ${outside.id} has an external port, which needs real time; expected none, or use \`run\``,
      );
    }
    const world = new World(network, methodsOf, new Set(others.keys()));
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
      clockReadings: results.clockReadings,
    };
  }
}
