import type { DriftTrackingTlv, FollowUp, FollowUpInformationTlv, PortIdentity, Sync } from '../../wire/types.ts';
import type { ProtocolSettings } from '../config.ts';
import { samePort, UNKNOWN_CLOCK, UNKNOWN_STEPS } from '../identity.ts';
import { elapsedNs, fromTimestamp, type Instant, plus } from '../instant.ts';
import type { Port } from '../port.ts';
import { fromScaledRate, type Rate, rateAtIngress } from '../rate/carry.ts';
import { RateTracker } from '../rate/tracker.ts';
import { WindowEstimator } from '../rate/window.ts';
import type { SteeredClock } from '../servo/steered-clock.ts';
import { SyncState } from '../sync-state.ts';
import { type Arrival, departureOf, type Transit } from './transit.ts';

const NO_RATE: Rate = { offset: 0, driftPerS: 0 };

/** For a sender whose messages carry no rate ratio, though this node would accumulate it. */
const FALLBACK_WINDOW = { window: 7, minSpanNs: 0, jumping: false, maxOffsetPpm: Infinity, median: 1, average: 1 };

/** Works out the grandmaster's time and rate from each Sync, and steers the node's clock to it. */
export class Follower<Tag> {
  readonly state: SyncState;
  /** The latest rate to the grandmaster. */
  readonly rate = { offset: 0, known: false };
  /** Whether the clock has been set to the present time base. */
  locked = false;
  latest: Transit<Tag> | undefined = undefined;
  private readonly syncsRate: RateTracker;
  private sender: PortIdentity | undefined = undefined;
  private grandmaster = UNKNOWN_CLOCK;
  private timeBase = 0;

  constructor(
    private readonly settings: ProtocolSettings,
    private readonly clock: SteeredClock,
    syncIntervalNs: number,
    jumpToleranceNs: number,
  ) {
    this.state = new SyncState(settings.syncThresholdNs);
    const window = settings.rateRatio.method === 'successive-syncs' ? settings.rateRatio : FALLBACK_WINDOW;
    this.syncsRate = new RateTracker(new WindowEstimator(window, syncIntervalNs / 4), jumpToleranceNs);
  }

  arrive(sync: Sync, ingress: Instant, tag: Tag): Arrival<Tag> {
    const { clock } = this;
    const residenceRateOffset = this.residenceRateOffset();
    return { sync, ingress, steered: clock.read(ingress), steps: clock.steps, residenceRateOffset, tag };
  }

  /** `announced` is the grandmaster that Announce names, if any. A one-step Sync has no `followUp`. */
  resolve(
    port: Port,
    arrival: Arrival<Tag>,
    followUp: FollowUp | undefined,
    context: { now: Instant; intervalNs: number; announced: string | undefined; outstandingSyncs: number },
  ): Transit<Tag> {
    const { sync, ingress } = arrival;
    let information: FollowUpInformationTlv | undefined;
    let tracking: DriftTrackingTlv | undefined;
    for (const tlv of (followUp ?? sync).tlvs) {
      if (tlv.type === 'FollowUpInformation') information = tlv;
      else if (tlv.type === 'DriftTracking') tracking = tlv;
    }
    const grandmasterIdentity = tracking?.syncGrandmasterIdentity ?? UNKNOWN_CLOCK;
    const grandmaster = grandmasterIdentity === UNKNOWN_CLOCK ? context.announced : grandmasterIdentity;
    this.noteTimeBase(port, sync.sourcePortIdentity, grandmaster, information?.gmTimeBaseIndicator ?? 0);

    const origin = followUp ? followUp.preciseOriginTimestamp : sync.originTimestamp;
    const followUpCorrectionNs = followUp ? followUp.correctionNs : 0;
    const departure = departureOf(sync, followUp);
    if (port.config.delayMechanism === 'e2e') port.endToEnd.noteSync(departure, ingress);
    const rate = this.measureRate(port, departure, ingress, information, tracking, context.intervalNs);
    this.rate.offset = rate.offset;

    const { linkDelayNs } = port;
    const estimate = plus(departure, linkDelayNs * (1 + rate.offset));
    const steered = arrival.steps === this.clock.steps ? arrival.steered : this.clock.read(ingress);
    const offsetNs = elapsedNs(estimate, steered);
    const mustStep = !this.locked || Math.abs(offsetNs) > this.settings.servo.stepThresholdNs;
    const stepped = mustStep && this.rate.known && port.linkDelayKnown;
    if (stepped) {
      this.clock.step(ingress, estimate, rate.offset);
      this.locked = true;
    } else if (!mustStep) {
      this.clock.slew(context.now, offsetNs, context.intervalNs);
    }
    this.state.observe(offsetNs);

    this.latest = {
      arrival,
      origin,
      followUpCorrectionNs,
      information,
      grandmasterIdentity,
      stepsRemoved: tracking ? tracking.syncStepsRemoved : UNKNOWN_STEPS,
      linkDelayNs,
      rate,
      estimate,
      offsetNs,
      stepped,
      resolvedAt: context.now,
      residenceRateOffset: this.residenceRateOffset(),
      outstandingSyncs: context.outstandingSyncs,
      intervalNs: context.intervalNs,
    };
    return this.latest;
  }

  /** Drops all that was learnt of the grandmaster. The clock runs on until the next one's rate is known. */
  forgetTimeBase(): void {
    this.locked = false;
    this.syncsRate.reset();
  }

  private noteTimeBase(port: Port, sender: PortIdentity, grandmaster: string | undefined, timeBase: number): void {
    if (this.sender && !samePort(this.sender, sender)) {
      port.syncRate.reset();
      this.syncsRate.reset();
    }
    this.sender = sender;
    const replaced = grandmaster !== undefined && grandmaster !== this.grandmaster;
    if ((replaced && this.grandmaster !== UNKNOWN_CLOCK) || timeBase !== this.timeBase) this.forgetTimeBase();
    if (replaced) this.grandmaster = grandmaster;
    this.timeBase = timeBase;
  }

  private measureRate(
    port: Port,
    departure: Instant,
    ingress: Instant,
    information: FollowUpInformationTlv | undefined,
    tracking: DriftTrackingTlv | undefined,
    intervalNs: number,
  ): Rate {
    const { settings } = this;
    const { method } = settings.rateRatio;
    if (method === 'none') {
      this.rate.known = true;
      return NO_RATE;
    }
    if (method === 'successive-syncs' || !information || (!tracking && port.config.delayMechanism !== 'p2p')) {
      this.syncsRate.observe(departure, ingress, intervalNs);
      const { estimator } = this.syncsRate;
      this.rate.known = estimator.known;
      return { offset: estimator.offset, driftPerS: 0 };
    }
    if (method === 'sync-nrr' && tracking) {
      port.syncRate.observe(fromTimestamp(tracking.syncEgressTimestamp, 0), ingress, intervalNs);
    } else {
      port.syncRate.reset();
    }
    const neighbor = port.neighborRate(ingress);
    this.rate.known = neighbor.known;
    const upstream = {
      offset: fromScaledRate(information.cumulativeScaledRateOffset),
      driftPerS: tracking && settings.driftTracking ? fromScaledRate(tracking.rateRatioDrift) : 0,
    };
    return rateAtIngress(upstream, neighbor, port.linkDelayNs, settings);
  }

  private residenceRateOffset(): number {
    return this.settings.residenceClock === 'synchronized' ? this.clock.rateOffset : this.rate.offset;
  }
}
