import { createOscillator } from '../physics/oscillator.ts';
import type { Fault, Network, NodeConfig } from '../scenario/model.ts';
import { Channel } from './channel.ts';
import { PowerSchedule } from './power.ts';
import { TrueClock } from './true-clock.ts';

/** The truth about a run: every oscillator and link, as pure functions of the seed, the fault log and model time. */
export class World {
  faults: readonly Fault[];
  /** Each is made when first asked for, as a node process needs only a few. */
  private clocks: (TrueClock | undefined)[] = [];
  private powers: (PowerSchedule | undefined)[] = [];
  private channels: (Channel | undefined)[] = [];

  constructor(readonly network: Network) {
    this.faults = network.faults;
    this.clear();
  }

  addFault(fault: Fault): void {
    this.faults = [...this.faults, fault];
    this.clear();
  }

  clock(node: number): TrueClock {
    return this.clocks[node] ?? this.createClock(node);
  }

  power(node: number): PowerSchedule {
    this.powers[node] ??= new PowerSchedule(this.faults, node);
    return this.powers[node];
  }

  /** The direction of a link that leads away from the node `from`. */
  channel(link: number, from: number): Channel {
    const index = 2 * link + (this.network.links[link]?.nodes[0] === from ? 0 : 1);
    this.channels[index] ??= new Channel(this.network, this.faults, link, from);
    return this.channels[index];
  }

  private createClock(node: number): TrueClock {
    const { nodes, seed } = this.network;
    const oscillator = createOscillator((nodes[node] as NodeConfig).oscillator, seed, node);
    const clock = new TrueClock(
      oscillator,
      this.faults.filter((fault) => 'node' in fault && fault.node === node),
    );
    this.clocks[node] = clock;
    return clock;
  }

  private clear(): void {
    const { nodes, links } = this.network;
    this.clocks = nodes.map(() => undefined);
    this.powers = nodes.map(() => undefined);
    this.channels = links.flatMap(() => [undefined, undefined]);
  }
}
