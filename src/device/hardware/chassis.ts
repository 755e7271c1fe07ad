import { createOscillator } from '../../physics/oscillator.ts';
import { RandomStream } from '../../physics/random.ts';
import type { Instant } from '../../ptp/instant.ts';
import type { NodeConfig } from '../../scenario/model.ts';
import type { DeviceHost } from '../contract.ts';
import { Agenda } from './agenda.ts';
import { EarlyPdelay, pdelayRunsEarly } from './early-pdelay.ts';
import { EmulatedPhy, PHASE_SPREAD_NS } from './emulated-phy.ts';
import { Transmitter } from './transmitter.ts';
import { TrueClock } from './true-clock.ts';
import { DrawnWaits, WHOLE_NODE } from './waits.ts';
import type { World } from './world.ts';

/** The hardware of a device: the parts that outlast a stop of its protocol code. */
export class Chassis {
  readonly agenda = new Agenda();
  readonly phy: EmulatedPhy;
  readonly waits: DrawnWaits;
  /** By port, where Pdelay runs early. */
  readonly early: readonly (EarlyPdelay | undefined)[];
  readonly transmitter: Transmitter;
  private readonly targetClock: TrueClock | undefined;
  private readonly targetPhaseNs: number;

  constructor(
    readonly world: World,
    readonly config: NodeConfig,
    readonly host: DeviceHost,
    readonly epoch: Instant,
  ) {
    const { network } = world;
    const { seed } = network;
    const { id, ports, clockTarget } = config;
    this.phy = new EmulatedPhy(world, config);
    this.waits = new DrawnWaits(network, config);
    this.early = ports.map((_, port) =>
      pdelayRunsEarly(world, config, port) ? new EarlyPdelay(port, this.agenda) : undefined,
    );
    this.transmitter = new Transmitter(world, config, host, this.phy, this.agenda, this.early);
    const oscillator = clockTarget?.oscillator;
    this.targetClock = oscillator && new TrueClock(createOscillator(oscillator, seed, id, 'clock target'));
    // Its counter starts at a phase of its own, as the node's does, so that it is not right by chance.
    this.targetPhaseNs = PHASE_SPREAD_NS * new RandomStream(seed, id, WHOLE_NODE, 'target phase').uniform(0);
  }

  /** The oscillator of the ClockTarget. */
  targetLocal(timeNs: number): Instant {
    if (this.targetClock) return this.targetClock.read(timeNs, this.targetPhaseNs);
    const { id, servoOscillator } = this.config;
    return servoOscillator ? this.world.servoClock(id).read(timeNs, 0) : this.phy.local(timeNs);
  }
}
