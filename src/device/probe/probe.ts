// Compares one instance's time with its grandmaster's true time. It looks at the protocol's results, and changes none.
import { elapsedNs, type Instant } from '../../ptp/instant.ts';
import type { SyncResult, SyncToken } from '../../ptp/platform.ts';
import { type ApplicationView, type ClockView, estimateAt, type InstanceView } from '../../ptp/views.ts';
import type { LinkStamp, Sample, ServedTime } from '../contract.ts';
import type { Chassis } from '../hardware/chassis.ts';
import { aheadOfRunNs, standbyAheadNs, trueTime } from '../hardware/time-source.ts';
import { FilteredTe } from './filtered-te.ts';

/** The truth about a Sync's arrival. The protocol code carries it as the Sync's token, and cannot read it. */
export interface SyncTruth {
  readonly stamp: LinkStamp;
  readonly logMessageInterval: number;
  readonly arrivalNs: number;
  readonly local: Instant;
  readonly grandmasterTime: Instant | undefined;
  /** Of the instance's clock, and of the application's. */
  readonly clockErrorNs: number;
  readonly applicationErrorNs: number;
  readonly absoluteErrorNs: number | undefined;
}

export const truthOf = (token: SyncToken): SyncTruth => token as SyncTruth;

type Draft = { -readonly [Key in keyof Sample]: Sample[Key] };

const errorNs = (truth: Instant | undefined, time: Instant): number => (truth ? elapsedNs(truth, time) : Number.NaN);

export class Probe {
  /** The latest Sync, whose estimate runs on until the next. */
  latest: SyncResult | undefined = undefined;
  /** The clock has been served as a grandmaster's, so even its first setting is a step. */
  hasServed = false;
  private readonly filtered: FilteredTe;
  private sampledNs = 0;

  constructor(
    private readonly chassis: Chassis,
    private readonly index: number,
    private readonly instance: InstanceView,
    private readonly application: ApplicationView,
  ) {
    this.filtered = new FilteredTe(chassis.world, chassis.config, chassis.phy);
  }

  get latestTruth(): SyncTruth | undefined {
    return this.latest && truthOf(this.latest.token);
  }

  private get selected(): boolean {
    return this.application.selected === this.index;
  }

  observeArrival(stamp: LinkStamp, arrivalNs: number, logMessageInterval: number): SyncTruth {
    const { clock } = this.application;
    const local = this.chassis.phy.local(arrivalNs);
    const grandmasterTime = this.timeOf(stamp.source, arrivalNs);
    const clockErrorNs = errorNs(grandmasterTime, this.instance.clock.read(local));
    const applicationErrorNs =
      clock === this.instance.clock ? clockErrorNs : errorNs(grandmasterTime, clock.read(local));
    const absoluteErrorNs = this.absoluteErrorNs(arrivalNs, local);
    return {
      stamp,
      logMessageInterval,
      arrivalNs,
      local,
      grandmasterTime,
      clockErrorNs,
      applicationErrorNs,
      absoluteErrorNs,
    };
  }

  /** `applicationStepped` is whether this Sync stepped the application's clock. */
  syncSample(result: SyncResult, applicationStepped: boolean): Sample {
    const truth = truthOf(result.token);
    const { stamp, arrivalNs, local, grandmasterTime } = truth;
    const { filtered, selected, latest } = this;
    const { inSync } = this.instance;
    const { clock } = selected ? this.application : this.instance;
    const stepped = selected ? applicationStepped : result.stepped;
    const teNs = errorNs(grandmasterTime, estimateAt(result, local));
    const faultStepNs = this.faultStepNs(arrivalNs);
    const source = this.latestTruth?.stamp.source;
    // A filter that followed a step of the time base would ring with it, where a real one is reset.
    if (!latest || !source || result.stepped || !filtered.hasInput || Number.isNaN(teNs)) filtered.reset(teNs);
    else filtered.runUntil(latest, source, arrivalNs);
    filtered.jumpTo(teNs, arrivalNs);
    this.latest = result;
    const sample: Draft = {
      node: this.chassis.config.id,
      hop: stamp.hop,
      grandmaster: stamp.source ? stamp.source.node : Number.NaN,
      sequenceId: result.sync.sequenceId,
      timeNs: arrivalNs,
      teNs,
      filteredTeNs: filtered.outputNs,
      clockErrorNs: selected ? truth.applicationErrorNs : truth.clockErrorNs,
      offsetNs: result.offsetNs,
      inSync,
      linkDelayNs: result.linkDelayNs,
      rateRatioPpm: result.rate.offset * 1e6,
      outstandingSyncs: result.outstandingSyncs,
      targetErrorNs: this.targetErrorNs(grandmasterTime, arrivalNs),
      targetInSync: selected && inSync && !stepped && (this.application.target?.coupled ?? false),
      stepNs: stepped && (clock.steps > 1 || this.hasServed) ? clock.lastStepNs : faultStepNs,
    };
    return this.completed(sample, clock, truth.absoluteErrorNs);
  }

  /** Judged against the grandmaster that the node last followed. Undefined if it never followed one. */
  holdoverSample(timeNs: number): Sample | undefined {
    const { latest, latestTruth } = this;
    if (!latest || !latestTruth) return undefined;
    const { source, hop } = latestTruth.stamp;
    const { clock } = this.selected ? this.application : this.instance;
    const truth = this.timeOf(source, timeNs);
    if (source) this.filtered.runUntil(latest, source, timeNs);
    const local = this.chassis.phy.local(timeNs);
    const sample: Draft = {
      node: this.chassis.config.id,
      hop,
      grandmaster: source ? source.node : Number.NaN,
      sequenceId: Number.NaN,
      timeNs,
      teNs: Number.NaN,
      filteredTeNs: this.filtered.outputNs,
      clockErrorNs: errorNs(truth, clock.read(local)),
      offsetNs: Number.NaN,
      inSync: this.instance.inSync,
      linkDelayNs: Number.NaN,
      rateRatioPpm: Number.NaN,
      outstandingSyncs: Number.NaN,
      targetErrorNs: this.targetErrorNs(truth, timeNs),
      targetInSync: false,
      stepNs: this.faultStepNs(timeNs),
    };
    return this.completed(sample, clock, this.absoluteErrorNs(timeNs, local));
  }

  /** A grandmaster has no Sync to be judged by. */
  forget(): void {
    this.latest = undefined;
  }

  /** A fault that steps the local clock steps the clock on top of it too. This is its size since the last sample. */
  private faultStepNs(timeNs: number): number {
    const { config, phy } = this.chassis;
    const sinceNs = this.sampledNs;
    if (timeNs <= sinceNs) return 0;
    this.sampledNs = timeNs;
    return this.latest && !config.servoOscillator ? phy.clock.steppedNs(timeNs) - phy.clock.steppedNs(sinceNs) : 0;
  }

  private absoluteErrorNs(timeNs: number, local: Instant): number | undefined {
    const { world, epoch } = this.chassis;
    if (!world.hasTimeSource || (this.index > 0 && !world.network.hotStandby)) return undefined;
    return aheadOfRunNs(epoch, timeNs, this.application.clock.read(local));
  }

  /** Adds the keys that only some samples have. */
  private completed(sample: Draft, clock: ClockView, absoluteErrorNs: number | undefined): Sample {
    const { domains, hotStandby } = this.chassis.world.network;
    if (clock.isAtLimit) sample.atFrequencyLimit = true;
    if (absoluteErrorNs !== undefined) sample.absoluteErrorNs = absoluteErrorNs;
    if (domains.length > 1) sample.domain = domains[this.index]?.number;
    if (hotStandby) sample.selected = this.selected;
    if (sample.selected && this.index > 0) this.referToPrimary(sample);
    return sample;
  }

  /** Against a standby with a source of its own, a node would look right however far it was from the other nodes. */
  private referToPrimary(sample: Draft): void {
    const { world, epoch } = this.chassis;
    const aheadNs = standbyAheadNs(world, epoch, sample.timeNs);
    if (aheadNs === undefined) return;
    sample.grandmaster = world.network.grandmaster;
    for (const key of ['teNs', 'filteredTeNs', 'clockErrorNs', 'targetErrorNs'] as const) sample[key] += aheadNs;
  }

  private targetErrorNs(truth: Instant | undefined, timeNs: number): number {
    const { target } = this.application;
    return target && this.selected ? errorNs(truth, target.clock.read(this.chassis.targetLocal(timeNs))) : Number.NaN;
  }

  private timeOf(source: ServedTime | undefined, timeNs: number): Instant | undefined {
    return source && trueTime(this.chassis.world, source, timeNs);
  }
}
