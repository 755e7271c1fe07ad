import { createOscillator } from '../../physics/oscillator.ts';
import type { OscillatorSpec } from '../../physics/specs.ts';
import { BUILT_IN_METHODS, type Methods } from '../../ptp/methods/methods.ts';
import { type FaultSpan, spansOf } from '../../scenario/fault-ends.ts';
import type { Fault, Network, NodeConfig } from '../../scenario/model.ts';
import { Channel } from './channel.ts';
import { PowerSchedule } from './power.ts';
import { type ServedClock, SourceClock } from './source-clock.ts';
import { TrueClock } from './true-clock.ts';

/** Gives a node its servo, estimators and filters. `nowNs` tells the model time, for the message if one fails. */
export type MethodsOf = (node: number, nowNs?: () => number) => Methods;

/**
 * The physical truth of a run, which the protocol code never sees: every oscillator, link and power switch, as pure
 * functions of the seed, the fault log and model time. Each process can therefore work out all of it for itself.
 */
export class World {
  faults: readonly FaultSpan[];
  /** In order. Faults that can move a clock and be undone between two regular readings get a reading of all clocks. */
  extraReadingsNs: readonly number[];
  readonly hasTimeSource: boolean;
  /** Each is called when a fault has been added. */
  readonly watchers: (() => void)[] = [];
  /** Each is made when first asked for, as a node process needs only a few. It is never replaced, so a device may keep it. */
  private readonly clocks = new Map<number, TrueClock>();
  private readonly powers = new Map<number, PowerSchedule>();
  private readonly channels = new Map<number, Channel>();
  private readonly servoClocks = new Map<number, TrueClock>();
  private readonly sources = new Map<number, SourceClock>();
  private readonly servedClocks: (ServedClock | undefined)[];

  constructor(
    readonly network: Network,
    readonly methodsOf: MethodsOf = () => BUILT_IN_METHODS,
    /** The nodes that another kind of device than `Device` stands for. */
    readonly otherDevices: ReadonlySet<number> = new Set(),
  ) {
    this.faults = spansOf(network.faults);
    this.extraReadingsNs = peaksOf(this.faults);
    this.hasTimeSource = network.nodes.some(({ timeSource }) => timeSource);
    this.servedClocks = network.nodes.map(() => undefined);
  }

  addFault(fault: Fault): void {
    this.faults = spansOf([...this.faults, fault]);
    this.extraReadingsNs = peaksOf(this.faults);
    for (const channel of this.channels.values()) channel.setFaults(this.faults);
    for (const [node, clock] of this.clocks) clock.setFaults(this.faultsOf(node));
    for (const power of this.powers.values()) power.setFaults(this.faults);
    for (const source of this.sources.values()) source.setFaults(this.faults);
    for (const watcher of this.watchers) watcher();
  }

  clock(node: number): TrueClock {
    return cached(this.clocks, node, () =>
      this.clockOn(this.configOf(node).oscillator, node).setFaults(this.faultsOf(node)),
    );
  }

  /** Of a node whose steered clock has an oscillator of its own, which no fault affects. */
  servoClock(node: number): TrueClock {
    return cached(this.servoClocks, node, () => this.clockOn(this.configOf(node).servoOscillator ?? [], node, 'servo'));
  }

  /** The oscillator behind the time that a node serves as grandmaster: its time source, or else its steered clock's. */
  servedClock(node: number, withoutSource = false): ServedClock {
    if (withoutSource) return this.steeredOn(node);
    this.servedClocks[node] ??= this.source(node) ?? this.steeredOn(node);
    return this.servedClocks[node];
  }

  source(node: number): SourceClock | undefined {
    const { timeSource } = this.configOf(node);
    if (!timeSource) return undefined;
    return cached(this.sources, node, () => {
      const source = this.clockOn(timeSource.oscillator, node, 'time source');
      return new SourceClock(node, source, this.steeredOn(node)).setFaults(this.faults);
    });
  }

  power(node: number): PowerSchedule {
    return cached(this.powers, node, () => new PowerSchedule(this.faults, node));
  }

  /** The direction of a link that leads away from the node `from`. */
  channel(link: number, from: number): Channel {
    const index = 2 * link + (this.network.links[link]?.nodes[0] === from ? 0 : 1);
    return cached(this.channels, index, () => new Channel(this.network, link, from).setFaults(this.faults));
  }

  private steeredOn(node: number): TrueClock {
    return this.configOf(node).servoOscillator ? this.servoClock(node) : this.clock(node);
  }

  private clockOn(specs: readonly OscillatorSpec[], node: number, purpose?: string): TrueClock {
    return new TrueClock(createOscillator(specs, this.network.seed, node, purpose));
  }

  private configOf(node: number): NodeConfig {
    return this.network.nodes[node] as NodeConfig;
  }

  private faultsOf(node: number): FaultSpan[] {
    return this.faults.filter((fault) => 'node' in fault && fault.node === node);
  }
}

/** A stepped clock is furthest off at once, and one in holdover just before its source returns. */
const peaksOf = (faults: readonly FaultSpan[]): number[] =>
  faults
    .flatMap(({ type, atNs, endNs }) => (type === 'phase-step' ? atNs : type === 'source-loss' ? endNs - 1 : []))
    .sort((a, b) => (a < b ? -1 : Number(a > b)));

function cached<Value>(values: Map<number, Value>, key: number, make: () => Value): Value {
  const known = values.get(key);
  if (known) return known;
  const made = make();
  values.set(key, made);
  return made;
}
