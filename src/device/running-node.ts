// A node from one start to the next stop: its protocol code, the platform that this runs on, and its probes.
import { type Instant, plus } from '../ptp/instant.ts';
import type {
  Countdown,
  OnTimestamp,
  Platform,
  SourceReading,
  SyncResult,
  SyncToken,
  Timer,
  Wait,
} from '../ptp/platform.ts';
import { createSystem } from '../ptp/system.ts';
import type { InstanceView, PtpSystem, Refusal } from '../ptp/views.ts';
import type { Message } from '../wire/types.ts';
import type { ServedTime } from './contract.ts';
import type { Incoming } from './hardware/agenda.ts';
import type { Chassis } from './hardware/chassis.ts';
import type { HeldResult } from './hardware/early-pdelay.ts';
import { SourceWatch } from './hardware/source-watch.ts';
import { ownSourceOf, trueRate, trueTime } from './hardware/time-source.ts';
import { Observer } from './probe/observer.ts';
import { truthOf } from './probe/probe.ts';
import { systemConfig } from './system-config.ts';

export class RunningNode implements Platform {
  readonly system: PtpSystem;
  readonly observer: Observer;
  readonly sourceWatch: SourceWatch | undefined;
  /** By instance: when the latest Sync that it relays leaves, and how long it has then been held. */
  readonly relayedUntilNs: number[];
  readonly residencesNs: (number | undefined)[];
  private steppedNs: number;

  /** A process that joins late has the clock that its node booted with, so a grandmaster's time goes on unbroken. */
  constructor(
    private readonly chassis: Chassis,
    bootNs: number,
    startNs: number,
  ) {
    const { world, config, phy, epoch } = chassis;
    chassis.agenda.nowNs = bootNs;
    const boot = { bootNs, epoch, local: phy.local(bootNs), targetLocal: chassis.targetLocal(bootNs) };
    const settings = systemConfig(world, config, boot);
    this.system = createSystem(
      settings,
      this,
      world.methodsOf(config.id, () => chassis.agenda.nowNs),
    );
    this.observer = new Observer(chassis, this.system, settings.instances, startNs);
    const source = world.source(config.id);
    this.sourceWatch = source && new SourceWatch(source, chassis.agenda, this.system);
    this.relayedUntilNs = config.instances.map(() => -Infinity);
    this.residencesNs = config.instances.map(() => undefined);
    this.steppedNs = world.servedClock(config.id).steppedNs(bootNs);
  }

  receive(port: number, { message, stamp, arrivalNs }: Incoming): Refusal | undefined {
    const { phy, transmitter, config } = this.chassis;
    const type = message.messageType;
    const at = phy.ingressTimestamp(port, type, arrivalNs, stamp.index);
    transmitter.index = stamp.index;
    if (type !== 'Sync') return this.system.receive(port, message, at, undefined);
    // A switch passes it on at once.
    transmitter.source = stamp.source;
    transmitter.hop = stamp.hop + 1;
    const probe =
      this.observer.probes[config.instances.findIndex((each) => each.domainNumber === message.domainNumber)];
    return this.system.receive(port, message, at, probe?.observeArrival(stamp, arrivalNs, message.logMessageInterval));
  }

  handOver(port: number, { atNs, message, index, onTimestamp }: HeldResult): Refusal | undefined {
    const { phy } = this.chassis;
    const type = message.messageType;
    if (onTimestamp) return void onTimestamp(phy.egressTimestamp(port, type, atNs, index));
    return this.system.receive(port, message, phy.ingressTimestamp(port, type, atNs, index), undefined);
  }

  expire(timer: Timer): void {
    const { transmitter, waits } = this.chassis;
    const { token, effects } = timer;
    if (token) {
      const { stamp } = truthOf(token);
      transmitter.index = stamp.index;
      transmitter.source = stamp.source;
      transmitter.hop = stamp.hop + 1;
    } else {
      transmitter.index = waits.indexOf(timer);
      if (effects.sends === 'Sync') this.prepareOwnSync(timer.instance);
    }
    timer.expire();
  }

  now(): Instant {
    return this.chassis.phy.local(this.chassis.agenda.nowNs);
  }

  targetNow(): Instant {
    return this.chassis.targetLocal(this.chassis.agenda.nowNs);
  }

  readTimeSource(): SourceReading {
    const { world, config, epoch, agenda } = this.chassis;
    const rate = trueRate(world.servedClock(config.id), 0, world.clock(config.id), agenda.nowNs);
    return { time: trueTime(world, ownSourceOf(config, epoch), agenda.nowNs), ...rate };
  }

  timeSourceSwitches(): number {
    const { world, config, agenda } = this.chassis;
    return world.source(config.id)?.schedule.switchesBy(agenda.nowNs) ?? 0;
  }

  readServoOscillator(): SourceReading {
    const { world, config, agenda } = this.chassis;
    const own = world.servoClock(config.id);
    return { time: own.read(agenda.nowNs, 0), ...trueRate(own, 0, world.clock(config.id), agenda.nowNs) };
  }

  send(port: number, message: Message, onTimestamp: OnTimestamp | undefined): void {
    this.chassis.transmitter.send(port, message, onTimestamp, undefined);
  }

  sendOneStep(port: number, blank: Message, complete: (egress: Instant) => Message): void {
    this.chassis.transmitter.send(port, blank, undefined, complete);
  }

  setTimer(timer: Timer, afterNs: number): Countdown {
    const { agenda, early } = this.chassis;
    const { effects, instance, token } = timer;
    const atNs = agenda.nowNs + Math.round(afterNs);
    const ahead = effects.sends === 'Pdelay_Req' ? early[timer.port] : undefined;
    if (ahead) return ahead.setTimer(timer, atNs);
    if (token && effects.sends === 'Sync') {
      this.relayedUntilNs[instance] = atNs;
      this.residencesNs[instance] = atNs - truthOf(token).arrivalNs;
    }
    return agenda.addTimer(atNs, timer);
  }

  waitNs(wait: Wait, timer: Timer): number {
    const { waits } = this.chassis;
    return waits.of(wait, timer).ns(waits.indexOf(timer));
  }

  phaseNs(wait: Wait, timer: Timer): number {
    const { waits } = this.chassis;
    return waits.of(wait, timer).phaseNs(waits.indexOf(timer));
  }

  residenceLeftNs(token: SyncToken): number {
    const { arrivalNs, stamp } = truthOf(token);
    return arrivalNs + this.chassis.waits.residence.ns(stamp.index) - this.chassis.agenda.nowNs;
  }

  processingNs(token: SyncToken): number {
    return this.chassis.waits.processing.ns(truthOf(token).stamp.index);
  }

  syncUsed(instance: number, result: SyncResult): void {
    this.observer.syncUsed(instance, result);
  }

  private prepareOwnSync(index: number): void {
    const { world, config, agenda, transmitter } = this.chassis;
    const steppedNs = world.servedClock(config.id).steppedNs(agenda.nowNs);
    if (steppedNs !== this.steppedNs) this.system.clockStepped(steppedNs - this.steppedNs);
    this.steppedNs = steppedNs;
    const instance = this.system.instances[index] as InstanceView;
    // A boundary clock that is no longer grandmaster still serves its own time, until it uses a Sync.
    const upstream = instance.isGrandmaster ? undefined : this.observer.probes[index]?.latestTruth?.stamp;
    transmitter.source = upstream ? upstream.source : this.sourceOf(instance);
    transmitter.hop = (upstream?.hop ?? 0) + 1;
  }

  private sourceOf({ clock, servesSource }: InstanceView): ServedTime {
    const { local, time, rateOffset } = clock.counter;
    const { config, epoch, phy, agenda } = this.chassis;
    if (servesSource) return ownSourceOf(config, epoch);
    const phaseNs = config.servoOscillator ? 0 : phy.phaseNs(agenda.nowNs);
    const source = { node: config.id, local: plus(local, -phaseNs), served: time, rateOffset };
    return config.timeSource ? { ...source, withoutSource: true } : source;
  }
}

/** A device's protocol code and power switch, as they stand. */
export interface Powered {
  readonly node: RunningNode;
  readonly on: boolean;
  readonly nextSwitchNs: number;
}
