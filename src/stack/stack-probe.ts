// Measures a daemon's true clock error, and sets the daemon's own view beside it. No error is taken from its log.
import type { LinkStamp, NodeState, Sample, ServedTime, StackView } from '../device/contract.ts';
import { HOLDOVER, type Incoming, type Item } from '../device/hardware/agenda.ts';
import type { Chassis } from '../device/hardware/chassis.ts';
import { aheadOfRunNs, trueTime } from '../device/hardware/time-source.ts';
import { overdueNsOf, SERVING_AFTER_NS } from '../device/probe/observer.ts';
import { meanOf } from '../physics/distribution.ts';
import { elapsedNs, type Instant, plus } from '../ptp/instant.ts';
import type { NodeConfig } from '../scenario/model.ts';
import { keepsTime } from '../scenario/roles.ts';
import type { Message } from '../wire/types.ts';
import type { Kernel } from './kernel/kernel.ts';
import type { SteeredCounter } from './kernel/steered-counter.ts';
import type { Program, Told } from './programs/program.ts';
import { DaemonFailure } from './sandbox/sandbox.ts';
import { Timescale } from './timescale.ts';

/** So many Syncs in a row that it uses, within `syncThreshold`, put a node in sync, and as many others put it out. */
const SYNCS_TO_CHANGE = 3;
/** A daemon may set its clock's rate before its first step. One that has changed it more often is slewing, so any step is a jump. */
const RATES_BEFORE_SETTING = 3;
/** A daemon whose log is not read has this long to act on a Sync, and then its sample is complete. */
const UNLOGGED_WAIT_NS = 50e6;

export const isReceiver = (state: string | undefined): boolean => state === 'SLAVE' || state === 'UNCALIBRATED';

/** It lasts from one start of the daemon to its end. */
export class StackProbe {
  view: StackView = { portStates: [] };
  /** The stamp of the latest Sync that the node follows. */
  upstream: LinkStamp | undefined;
  delayNs: number | undefined;
  private inSync = false;
  private syncsAgainst = 0;
  /** Until its clock has been right, been served, or been slewed, a first step only sets it. */
  private isSet = false;
  /** The largest step since the last sample or reading. */
  private stepNs = 0;
  private faultStepsNs: number;
  private readonly timescale = new Timescale();
  private grandmasterSinceNs = Infinity;
  /** The sample of the latest Sync, until the daemon has logged its offset or the next one is due. */
  private pending: Sample | undefined;
  private holdover: Item | undefined;
  private readonly overdueNs: (hop: number) => number;

  constructor(
    private readonly chassis: Chassis,
    private readonly kernel: Kernel,
    private readonly program: Pick<Program, 'logsEachSync'>,
  ) {
    const { world, config, host, agenda, phy } = chassis;
    this.overdueNs = overdueNsOf(world.network);
    this.faultStepsNs = phy.clock.steppedNs(agenda.nowNs);
    for (const clock of [kernel.clocks.hardware, kernel.clocks.system]) clock.onStep = (ns) => this.stepped(clock, ns);
    if (world.network.roles === 'configured' && config.id === world.network.grandmaster)
      this.grandmasterSinceNs = -Infinity;
    const intervalNs = host.clockReadings?.intervalNs;
    if (intervalNs && keepsTime(config))
      this.readClockFrom(Math.ceil(agenda.nowNs / intervalNs) * intervalNs, intervalNs);
  }

  /** With configured roles, a daemon that takes itself for a grandmaster is still judged against the scenario's. */
  get state(): NodeState {
    if (!keepsTime(this.chassis.config)) return 'switch';
    return this.isGrandmaster ? 'grandmaster' : this.inSync ? 'in-sync' : 'out-of-sync';
  }

  private get isGrandmaster(): boolean {
    return this.grandmasterSinceNs < Infinity;
  }

  private get clock(): SteeredCounter {
    const { clocks, network } = this.kernel;
    return network.usesHardwareClock ? clocks.hardware : clocks.system;
  }

  /** The time that its Syncs are to be judged against. */
  get source(): ServedTime {
    if (this.upstream?.source) return this.upstream.source;
    const { config, phy, agenda } = this.chassis;
    const { local, time, rateOffset } = this.clock;
    return {
      node: config.id,
      local: plus(local, -phy.phaseNs(agenda.nowNs)),
      served: this.inTimescale(time),
      rateOffset,
    };
  }

  hear(port: number, { message, stamp }: Incoming): void {
    if (message.messageType === 'Announce') this.timescale.hear(port, message);
    if (message.messageType !== 'Sync' || !this.follows(port)) return;
    this.upstream = stamp;
    this.timescale.follow(port);
    if (keepsTime(this.chassis.config)) this.sampleSync(stamp, message.sequenceId);
  }

  /** A port may be MASTER in a node that cannot be grandmaster, so an elected one is known by a Sync of its own. */
  sends(message: Message): void {
    if (message.messageType === 'Announce') {
      this.timescale.announce(message);
      if (this.view.portStates.length > 0 && !this.view.grandmaster)
        this.read({ grandmaster: message.grandmasterIdentity });
    }
    if (message.messageType !== 'Sync') return;
    if (this.chassis.world.network.roles === 'elected' && this.mayLead) this.setLeading(true);
    if (!this.upstream) this.timescale.serve();
  }

  read({ port, grandmaster, measured }: Told): void {
    const { view } = this;
    if (grandmaster !== undefined && (grandmaster ?? undefined) !== view.grandmaster)
      this.view = { portStates: view.portStates, ...(grandmaster && { grandmaster }) };
    if (port && port.index < this.chassis.config.ports.length && port.state !== view.portStates[port.index]) {
      const portStates = this.chassis.config.ports.map((_, index) => view.portStates[index] ?? 'INITIALIZING');
      this.view = { ...this.view, portStates: portStates.with(port.index, port.state) };
    }
    // No time in the network would then be a reference for the errors.
    if (this.grandmasterSinceNs === -Infinity && isReceiver(port?.state))
      throw new DaemonFailure(
        "is the scenario's grandmaster, but has lost its election. Set roles to elected, or give it the best priorities",
      );
    if (!measured) return;
    this.delayNs = measured.delayNs;
    this.flush({ offsetNs: measured.offsetNs, linkDelayNs: measured.delayNs });
  }

  /** Call it when the daemon has done its work, as its ports change state one after another. */
  followElection(): void {
    if (this.chassis.world.network.roles === 'elected' && !this.mayLead) this.setLeading(false);
  }

  private get mayLead(): boolean {
    const { portStates } = this.view;
    return portStates.includes('MASTER') && !portStates.some(isReceiver);
  }

  private setLeading(leads: boolean): void {
    const { agenda } = this.chassis;
    if (leads === this.isGrandmaster) return;
    this.flush();
    this.isSet ||= agenda.nowNs - this.grandmasterSinceNs >= SERVING_AFTER_NS;
    this.grandmasterSinceNs = leads ? agenda.nowNs : Infinity;
    this.upstream = this.delayNs = undefined;
    this.inSync = false;
    this.holdover?.cancel();
  }

  /** Gives the host the latest Sync's sample. If the daemon has not used that Sync, the sample is one of holdover. */
  flush(reported?: Pick<Sample, 'offsetNs' | 'linkDelayNs'>): void {
    const { pending, chassis } = this;
    if (!pending) return;
    this.pending = undefined;
    const isUsed = reported !== undefined || !this.program.logsEachSync;
    const isGood = isUsed && Math.abs(pending.clockErrorNs) <= chassis.config.protocol.syncThresholdNs;
    this.syncsAgainst = isGood === this.inSync ? 0 : this.syncsAgainst + 1;
    if (this.syncsAgainst === SYNCS_TO_CHANGE) [this.inSync, this.syncsAgainst] = [isGood, 0];
    this.isSet ||= this.inSync;
    if (!isUsed) this.delayNs = undefined;
    const sequenceId = isUsed ? pending.sequenceId : Number.NaN;
    chassis.host.sample({ ...pending, ...reported, sequenceId, inSync: this.inSync, stepNs: this.takeStepNs() });
  }

  private follows(port: number): boolean {
    const { world, config } = this.chassis;
    const chosen = this.view.portStates.findIndex(isReceiver);
    if (this.isGrandmaster) return false;
    return chosen >= 0
      ? port === chosen
      : world.network.roles === 'configured' && config.ports[port]?.role === 'receiver';
  }

  /** The hardware clock needs no offset. */
  private inTimescale(time: Instant): Instant {
    return this.kernel.network.usesHardwareClock ? time : { s: time.s + this.timescale.offsetS, ns: time.ns };
  }

  private now(): Instant {
    const { phy, agenda } = this.chassis;
    return this.inTimescale(this.clock.at(phy.local(agenda.nowNs)));
  }

  private sampleSync(stamp: LinkStamp, sequenceId: number): void {
    this.flush();
    const { agenda } = this.chassis;
    const sample = this.sampleOf(stamp, sequenceId);
    this.pending = sample;
    if (!this.program.logsEachSync)
      agenda.addAction(agenda.nowNs + UNLOGGED_WAIT_NS, HOLDOVER, -1, () => this.pending === sample && this.flush());
    this.holdover?.cancel();
    this.holdOverFrom(agenda.nowNs + this.overdueNs(stamp.hop), stamp);
  }

  private holdOverFrom(atNs: number, stamp: LinkStamp): void {
    const { agenda, host, world } = this.chassis;
    const { nodes, grandmaster } = world.network;
    this.holdover = agenda.addAction(atNs, HOLDOVER, -1, () => {
      this.flush();
      [this.inSync, this.syncsAgainst, this.delayNs] = [false, 0, undefined];
      host.sample({ ...this.sampleOf(stamp, Number.NaN), stepNs: this.takeStepNs() });
      this.holdOverFrom(atNs + Math.round(meanOf((nodes[grandmaster] as NodeConfig).syncIntervalNs)), stamp);
    });
  }

  /** TE is the error of a node's estimate of the grandmaster's time, which a daemon keeps to itself. */
  private sampleOf({ hop, source }: LinkStamp, sequenceId: number): Sample {
    const { world, config, agenda, epoch } = this.chassis;
    const unknown = Number.NaN;
    return {
      node: config.id,
      hop,
      grandmaster: source?.node ?? unknown,
      sequenceId,
      timeNs: agenda.nowNs,
      teNs: unknown,
      filteredTeNs: unknown,
      clockErrorNs: source ? elapsedNs(trueTime(world, source, agenda.nowNs), this.now()) : unknown,
      offsetNs: unknown,
      inSync: this.inSync,
      linkDelayNs: unknown,
      rateRatioPpm: unknown,
      outstandingSyncs: unknown,
      targetErrorNs: unknown,
      targetInSync: false,
      ...(world.hasTimeSource && { absoluteErrorNs: aheadOfRunNs(epoch, agenda.nowNs, this.now()) }),
    };
  }

  private stepped(clock: SteeredCounter, ns: number): void {
    if (clock !== this.clock) return;
    const isJump = this.isSet || this.isGrandmaster || clock.rateChanges > RATES_BEFORE_SETTING;
    if (isJump && Math.abs(ns) > Math.abs(this.stepNs)) this.stepNs = ns;
    this.isSet = true;
  }

  /** The daemon's own step or that of a fault, whichever is larger. */
  private takeStepNs(): number {
    const { phy, agenda } = this.chassis;
    const { stepNs, faultStepsNs } = this;
    this.stepNs = 0;
    this.faultStepsNs = phy.clock.steppedNs(agenda.nowNs);
    const faultNs = this.faultStepsNs - faultStepsNs;
    return Math.abs(faultNs) > Math.abs(stepNs) ? faultNs : stepNs;
  }

  private readClockFrom(atNs: number, intervalNs: number): void {
    const { agenda, host, config, epoch } = this.chassis;
    agenda.addAction(atNs, -Infinity, -1, () => {
      this.readClockFrom(atNs + intervalNs, intervalNs);
      if (!this.isGrandmaster && !this.upstream && !this.isSet) return;
      const aheadNs = aheadOfRunNs(epoch, atNs, this.now());
      const stepNs = this.isGrandmaster ? this.takeStepNs() : 0;
      host.clockReadings?.take({ node: config.id, timeNs: atNs, aheadNs, ...(stepNs !== 0 && { stepNs }) });
    });
  }
}
