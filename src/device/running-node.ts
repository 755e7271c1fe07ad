import { createOscillator } from '../physics/oscillator.ts';
import { RandomStream } from '../physics/random.ts';
import { ClockTarget } from '../ptp/clock-target.ts';
import { type InstanceEvents, PtpInstance } from '../ptp/instance.ts';
import type { Instant } from '../ptp/instant.ts';
import type { Port } from '../ptp/port.ts';
import type { Arrival, Transit } from '../ptp/sync/transit.ts';
import type { NodeConfig } from '../scenario/model.ts';
import type { Message } from '../wire/types.ts';
import type { Agenda } from './agenda.ts';
import type { DeviceHost, LinkStamp, NodeState } from './contract.ts';
import { WHOLE_NODE } from './draws.ts';
import { type EmulatedPhy, PHASE_SPREAD_NS } from './emulated-phy.ts';
import { instanceConfig } from './instance-config.ts';
import { Probe, type SyncTruth, type TargetUnderTest } from './probe.ts';
import { TransmitTimers } from './transmit-timers.ts';
import { TrueClock } from './true-clock.ts';
import type { World } from './world.ts';

/** The parts of a device that outlast a stop. */
export interface Chassis {
  readonly world: World;
  readonly config: NodeConfig;
  readonly host: DeviceHost;
  readonly phy: EmulatedPhy;
  readonly agenda: Agenda;
  readonly epoch: Instant;
}

/** A node from one start to the next stop: its PTP instance, that instance's timers, and the probe on it. */
export class RunningNode implements InstanceEvents<SyncTruth> {
  readonly instance: PtpInstance<SyncTruth>;
  readonly probe: Probe;
  readonly timers: TransmitTimers;
  /** The earliest receipt timeout, and its port. */
  deadlineNs = Infinity;
  deadlinePort = -1;
  /** Infinity while Syncs are coming, and for a grandmaster. */
  nextHoldoverNs = Infinity;
  private readonly application: TargetUnderTest | undefined;
  private readonly announceDeadlinesNs: number[];
  private syncDeadlineNs = Infinity;
  private syncPort = -1;
  private nowNs = 0;

  constructor(
    private readonly chassis: Chassis,
    bootNs: number,
  ) {
    const { world, config, phy, agenda, epoch } = chassis;
    this.instance = new PtpInstance(
      instanceConfig(world, config, { bootNs, local: phy.local(bootNs), epoch }),
      phy,
      this,
    );
    this.application = createTarget(chassis, bootNs);
    this.probe = new Probe(world, config, phy, this.instance.clock, this.application);
    this.timers = new TransmitTimers(world.network, config, this.instance, phy, agenda);
    this.announceDeadlinesNs = config.ports.map(() => Infinity);
  }

  get state(): NodeState {
    if (this.instance.isGrandmaster) return 'grandmaster';
    return this.instance.follower.state.inSync ? 'in-sync' : 'out-of-sync';
  }

  /** Whether the node's latest Sync still stands for the present. */
  get following(): boolean {
    return this.syncDeadlineNs < Infinity;
  }

  start(nowNs: number): void {
    this.timers.start(nowNs);
    if (!this.instance.isGrandmaster) this.nextHoldoverNs = nowNs;
  }

  stop(nowNs: number): void {
    this.holdOverUntil(nowNs - 1);
    this.timers.running = false;
    this.nextHoldoverNs = Infinity;
    this.deadlineNs = Infinity;
  }

  /** Takes any message but a Pdelay one, at the model time of its arrival. False if it was of no use. */
  receive(port: Port, message: Message, stamp: LinkStamp, arrivalNs: number): boolean {
    const { phy } = this.chassis;
    const local = phy.local(arrivalNs);
    this.nowNs = arrivalNs;
    if (message.messageType === 'Sync') {
      this.holdOverUntil(arrivalNs - 1);
      const ingress = phy.ingressTimestamp(port.index, 'Sync', local, stamp.index);
      return this.instance.receiveSync(port, message, ingress, this.probe.observeArrival(stamp, arrivalNs, local));
    }
    if (message.messageType !== 'Delay_Req') return this.instance.receive(port, message, local);
    phy.at(arrivalNs, stamp.index);
    return this.instance.receive(port, message, phy.ingressTimestamp(port.index, 'Delay_Req', local, stamp.index));
  }

  /** Acts on the earliest receipt timeout. */
  timeOut(): void {
    this.nowNs = this.deadlineNs;
    if (this.deadlineNs === this.syncDeadlineNs) {
      this.syncDeadlineNs = Infinity;
      this.nextHoldoverNs = this.nowNs;
      this.application?.target.decouple();
      this.instance.syncTimedOut();
    } else {
      this.announceDeadlinesNs[this.deadlinePort] = Infinity;
      this.instance.announceTimedOut(this.deadlinePort);
    }
    this.findDeadline();
  }

  holdOverUntil(timeNs: number): void {
    for (; this.nextHoldoverNs <= timeNs; this.nextHoldoverNs += Math.round(this.instance.syncIntervalNs)) {
      this.instance.settle(this.chassis.phy.local(this.nextHoldoverNs));
      const sample = this.probe.holdoverSample(this.nextHoldoverNs);
      if (sample) this.chassis.host.sample(sample);
    }
  }

  syncArrived(arrival: Arrival<SyncTruth>): void {
    this.timers.syncArrived(arrival);
  }

  syncResolved(transit: Transit<SyncTruth>, timeoutNs: number): void {
    const { instance, application, nowNs } = this;
    const { inSync } = instance.follower.state;
    this.nextHoldoverNs = Infinity;
    this.syncDeadlineNs = nowNs + Math.round(timeoutNs);
    this.syncPort = instance.election.receiverPort;
    this.findDeadline();
    this.chassis.host.sample(this.probe.syncSample(transit, inSync));
    const reference = { clock: instance.clock, inSync, intervalNs: transit.intervalNs };
    application?.target.update(reference, this.chassis.phy.local(nowNs), application.local(nowNs));
    this.timers.syncResolved(transit, nowNs);
  }

  announceHeard(port: number, timeoutNs: number): void {
    this.announceDeadlinesNs[port] = this.nowNs + Math.round(timeoutNs);
    this.findDeadline();
  }

  rolesChanged(): void {
    const { instance } = this;
    if (instance.isGrandmaster) {
      this.holdOverUntil(this.nowNs - 1);
      this.nextHoldoverNs = Infinity;
      this.syncDeadlineNs = Infinity;
      this.application?.target.decouple();
      this.probe.latest = undefined;
    } else if (!this.following && this.nextHoldoverNs === Infinity) {
      this.nextHoldoverNs = this.nowNs;
    }
    for (const { index } of instance.ports) {
      if (!instance.election.heardOn(index)) this.announceDeadlinesNs[index] = Infinity;
    }
    this.findDeadline();
    this.timers.rolesChanged(this.nowNs);
  }

  private findDeadline(): void {
    this.deadlineNs = this.syncDeadlineNs;
    this.deadlinePort = this.syncPort;
    for (let port = 0; port < this.announceDeadlinesNs.length; port++) {
      const deadlineNs = this.announceDeadlinesNs[port] as number;
      if (deadlineNs >= this.deadlineNs) continue;
      this.deadlineNs = deadlineNs;
      this.deadlinePort = port;
    }
  }
}

function createTarget({ world, config, phy }: Chassis, bootNs: number): TargetUnderTest | undefined {
  const { clockTarget, protocol, id } = config;
  if (!clockTarget) return undefined;
  const { oscillator } = clockTarget;
  const own = oscillator && new TrueClock(createOscillator(oscillator, world.network.seed, id, 'clock target'), []);
  // Its counter starts at a phase of its own, as the node's does, so that it is not right by chance.
  const phaseNs = PHASE_SPREAD_NS * new RandomStream(world.network.seed, id, WHOLE_NODE, 'target phase').uniform(0);
  const local = (timeNs: number): Instant => (own ? own.read(timeNs, phaseNs) : phy.local(timeNs));
  return { target: new ClockTarget(clockTarget, protocol.servo, !own, local(bootNs)), local };
}
