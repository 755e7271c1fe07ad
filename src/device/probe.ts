import { EndpointFilter } from '../physics/endpoint-filter.ts';
import type { ClockTarget } from '../ptp/clock-target.ts';
import { advance, elapsedNs, type Instant } from '../ptp/instant.ts';
import type { SteeredClock } from '../ptp/servo/steered-clock.ts';
import { estimateAt, type Transit } from '../ptp/sync/transit.ts';
import type { NodeConfig } from '../scenario/model.ts';
import type { LinkStamp, Sample, TimeSource } from './contract.ts';
import type { EmulatedPhy } from './emulated-phy.ts';
import type { World } from './world.ts';

/** The truth about a Sync's arrival. The protocol code carries it along unopened. */
export interface SyncTruth {
  readonly stamp: LinkStamp;
  readonly arrivalNs: number;
  readonly local: Instant;
  readonly grandmasterTime: Instant | undefined;
  readonly clockErrorNs: number;
}

/** A ClockTarget, and a way to read its oscillator. */
export interface TargetUnderTest {
  readonly target: ClockTarget;
  local(timeNs: number): Instant;
}

const errorNs = (truth: Instant | undefined, time: Instant): number => (truth ? elapsedNs(truth, time) : Number.NaN);

/** Compares a node's time with its grandmaster's true time. It looks at the protocol's results, and changes none. */
export class Probe {
  /** The latest Sync, whose estimate runs on until the next. */
  latest: Transit<SyncTruth> | undefined = undefined;
  private readonly filter: EndpointFilter;
  /** How far the filter has got, and the error of the running estimate there. */
  private filteredToNs = 0;
  private runningErrorNs = Number.NaN;

  constructor(
    private readonly world: World,
    private readonly config: NodeConfig,
    private readonly phy: EmulatedPhy,
    private readonly clock: SteeredClock,
    private readonly application: TargetUnderTest | undefined,
  ) {
    this.filter = new EndpointFilter(config.endpointFilter);
  }

  observeArrival(stamp: LinkStamp, arrivalNs: number, local: Instant): SyncTruth {
    const grandmasterTime = this.timeOf(stamp.source, arrivalNs);
    return { stamp, arrivalNs, local, grandmasterTime, clockErrorNs: errorNs(grandmasterTime, this.clock.read(local)) };
  }

  syncSample(transit: Transit<SyncTruth>, inSync: boolean): Sample {
    const { stamp, arrivalNs, local, grandmasterTime, clockErrorNs } = transit.arrival.tag;
    const teNs = errorNs(grandmasterTime, estimateAt(transit, local));
    // A filter that followed a step of the time base would ring with it, where a real one is reset.
    if (!this.latest || transit.stepped || Number.isNaN(this.runningErrorNs + teNs)) this.filter.reset(teNs);
    else this.filterUntil(this.latest, arrivalNs, local);
    this.latest = transit;
    this.filteredToNs = arrivalNs;
    this.runningErrorNs = teNs;
    return {
      node: this.config.id,
      hop: stamp.hop,
      grandmaster: stamp.source ? stamp.source.node : Number.NaN,
      sequenceId: transit.arrival.sync.sequenceId,
      timeNs: arrivalNs,
      teNs,
      filteredTeNs: this.filter.outputNs,
      clockErrorNs,
      offsetNs: transit.offsetNs,
      inSync,
      linkDelayNs: transit.linkDelayNs,
      rateRatioPpm: transit.rate.offset * 1e6,
      outstandingSyncs: transit.outstandingSyncs,
      targetErrorNs: this.targetErrorNs(grandmasterTime, arrivalNs),
      targetInSync: inSync && !transit.stepped && (this.application?.target.coupled ?? false),
    };
  }

  /** Judged against the grandmaster that the node last followed. Undefined if it never followed one. */
  holdoverSample(timeNs: number): Sample | undefined {
    const { latest } = this;
    if (!latest) return undefined;
    const { source, hop } = latest.arrival.tag.stamp;
    const local = this.phy.local(timeNs);
    const truth = this.timeOf(source, timeNs);
    if (truth) this.filterUntil(latest, timeNs, local);
    return {
      node: this.config.id,
      hop,
      grandmaster: source ? source.node : Number.NaN,
      sequenceId: Number.NaN,
      timeNs,
      teNs: Number.NaN,
      filteredTeNs: this.filter.outputNs,
      clockErrorNs: errorNs(truth, this.clock.read(local)),
      offsetNs: Number.NaN,
      inSync: false,
      linkDelayNs: Number.NaN,
      rateRatioPpm: Number.NaN,
      outstandingSyncs: Number.NaN,
      targetErrorNs: this.targetErrorNs(truth, timeNs),
      targetInSync: false,
    };
  }

  /** The true rate ratio to the source minus 1, and its drift. */
  trueRate(source: TimeSource, timeNs: number): { ppm: number; driftPpmPerS: number } {
    const [theirs, ours] = [this.world.clock(source.node), this.world.clock(this.config.id)];
    const [theirRate, ourRate] = [1 + theirs.frequencyPpm(timeNs) / 1e6, 1 + ours.frequencyPpm(timeNs) / 1e6];
    const ratio = ((1 + source.rateOffset) * theirRate) / ourRate;
    const driftPpmPerS = ratio * (theirs.driftPpmPerS(timeNs) / theirRate - ours.driftPpmPerS(timeNs) / ourRate);
    return { ppm: (ratio - 1) * 1e6, driftPpmPerS };
  }

  /** Under a steady drift the running estimate's error is a parabola, so three points give the filter's input. */
  private filterUntil(transit: Transit<SyncTruth>, timeNs: number, local: Instant): void {
    const spanNs = timeNs - this.filteredToNs;
    if (spanNs <= 0) return;
    const { source } = transit.arrival.tag.stamp;
    const middleNs = timeNs - Math.floor(spanNs / 2);
    const middleErrorNs = errorNs(this.timeOf(source, middleNs), estimateAt(transit, this.phy.local(middleNs)));
    const endErrorNs = errorNs(this.timeOf(source, timeNs), estimateAt(transit, local));
    this.filter.advance(spanNs, this.runningErrorNs, middleErrorNs, endErrorNs);
    this.filteredToNs = timeNs;
    this.runningErrorNs = endErrorNs;
  }

  private targetErrorNs(truth: Instant | undefined, timeNs: number): number {
    const { application } = this;
    return application ? errorNs(truth, application.target.clock.read(application.local(timeNs))) : Number.NaN;
  }

  private timeOf(source: TimeSource | undefined, timeNs: number): Instant | undefined {
    if (!source) return undefined;
    const local = this.world.clock(source.node).read(timeNs, 0);
    return advance(source.served, source.local, local, elapsedNs(source.local, local) * source.rateOffset);
  }
}
