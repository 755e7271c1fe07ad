import type { DriftTrackingTlv, FollowUp, FollowUpInformationTlv, PortIdentity, Sync } from '../../../wire/types.ts';
import type { ProtocolSettings } from '../../config.ts';
import type { DisciplinedClock } from '../../disciplined-clock.ts';
import { elapsedNs, fromTimestamp, type Instant, plus } from '../../instant.ts';
import { samePort, UNKNOWN_CLOCK, UNKNOWN_STEPS } from '../../messages.ts';
import { PacketSelector } from '../../methods/filter/packet-selector.ts';
import { fromScaledRate, type Rate, rateAtIngress } from '../../methods/rate/carry.ts';
import { RateTracker } from '../../methods/rate/tracker.ts';
import type { SyncToken } from '../../platform.ts';
import type { Domain, Port } from '../port.ts';
import { SyncState } from './sync-state.ts';
import { FIRST_TIME_BASE, phaseChangeNs, type TimeBase } from './time-base.ts';
import { type Arrival, departureOf, type Transit } from './transit.ts';

const NO_RATE: Rate = { offset: 0, driftPerS: 0 };

/** Works out the grandmaster's time and rate from each Sync, and steers the instance's clock to it. */
export class Follower {
  readonly state: SyncState;
  /** The latest rate to the grandmaster. */
  readonly rate = { offset: 0, known: false, latestOffset: undefined as number | undefined };
  latest: Transit | undefined = undefined;
  private readonly settings: ProtocolSettings;
  private readonly syncsRate: RateTracker;
  private readonly selector: PacketSelector | undefined;
  /** Whether the next Sync has the path and time base of those that the selector holds. */
  private comparable = false;
  private sender: PortIdentity | undefined = undefined;
  private grandmaster = UNKNOWN_CLOCK;
  private arrivals = 0;
  private timeBaseIndicator = 0;

  constructor(
    { settings, methods, syncIntervalNs }: Domain,
    private readonly clock: DisciplinedClock,
    timestampSpreadNs: number,
  ) {
    this.settings = settings;
    this.state = new SyncState(settings.syncThresholdNs);
    const estimator = methods.rateEstimator('successive-syncs', settings, syncIntervalNs);
    this.syncsRate = new RateTracker(estimator, settings, timestampSpreadNs);
    this.selector =
      settings.packetSelection && new PacketSelector(settings.packetSelection, 'inward', settings.rateJumpThresholdNs);
  }

  arrive(sync: Sync, ingress: Instant, token: SyncToken): Arrival {
    const { clock } = this;
    const residenceRateOffset = this.residenceRateOffset();
    return {
      sync,
      ingress,
      token,
      serial: this.arrivals++,
      steered: clock.read(ingress),
      steps: clock.steps,
      residenceRateOffset,
    };
  }

  /**
   * A one-step Sync has no `followUp`. `announced` is the grandmaster that Announce names, if any. Until the port has
   * a sound delay, a Sync serves only to measure the rate, which that delay needs, and there is no result.
   */
  resolve(
    port: Port,
    arrival: Arrival,
    followUp: FollowUp | undefined,
    now: Instant,
    intervalNs: number,
    announced: string | undefined,
  ): Transit | undefined {
    const { sync, ingress } = arrival;
    let information: FollowUpInformationTlv | undefined;
    let tracking: DriftTrackingTlv | undefined;
    for (const tlv of (followUp ?? sync).tlvs) {
      if (tlv.type === 'FollowUpInformation') information = tlv;
      else if (tlv.type === 'DriftTracking') tracking = tlv;
    }
    const grandmasterIdentity = tracking?.syncGrandmasterIdentity ?? UNKNOWN_CLOCK;
    const grandmaster = grandmasterIdentity === UNKNOWN_CLOCK ? announced : grandmasterIdentity;
    this.noteTimeBase(port, sync.sourcePortIdentity, grandmaster, information ?? FIRST_TIME_BASE);

    const stated = departureOf(sync, followUp);
    const rate = this.measureRate(port, stated, ingress, information, tracking, intervalNs);
    this.rate.offset = rate.offset;
    const departure = this.selector ? this.selected(this.selector, port, stated, ingress) : stated;
    port.endToEnd?.noteSync(sync.sourcePortIdentity, departure, ingress);
    const linkDelayNs = port.delayNs;
    if (linkDelayNs === undefined) return undefined;

    const estimate = plus(departure, linkDelayNs * (1 + rate.offset));
    const steered = arrival.steps === this.clock.steps ? arrival.steered : this.clock.read(ingress);
    const transit = {
      arrival,
      sync,
      ingress,
      token: arrival.token,
      origin: followUp ? followUp.preciseOriginTimestamp : sync.originTimestamp,
      followUpCorrectionNs: followUp ? followUp.correctionNs : 0,
      information,
      grandmasterIdentity,
      stepsRemoved: tracking ? tracking.syncStepsRemoved : UNKNOWN_STEPS,
      linkDelayNs,
      rate,
      rateKnown: this.rate.known,
      estimate,
      offsetNs: elapsedNs(estimate, steered),
      stepped: false,
      resolvedAt: now,
      residenceRateOffset: rate.offset,
      outstandingSyncs: followUp ? port.matcher.outstanding : 1,
      intervalNs,
    };
    transit.stepped = this.clock.steer(transit, transit.offsetNs, now);
    transit.residenceRateOffset = this.residenceRateOffset();
    this.state.observe(transit.offsetNs);
    this.latest = transit;
    return transit;
  }

  /** Drops all that was learnt of the grandmaster. The clock runs on until the next one's rate is known. */
  forgetTimeBase(): void {
    this.clock.locked = false;
    this.syncsRate.reset();
    this.comparable = false;
  }

  /** Those that come next may be from a grandmaster that has restarted, or too late to compare at the present rate. */
  loseSyncs(): void {
    this.state.lose();
    this.comparable = false;
  }

  /** When the Sync would have left, had it been as quick as the selected one. */
  private selected(selector: PacketSelector, port: Port, departure: Instant, ingress: Instant): Instant {
    if (!this.comparable || !this.rate.known) {
      selector.reset();
      port.endToEnd?.forgetRequests();
    }
    this.comparable = true;
    return plus(departure, selector.excessNs(departure, ingress, this.rate.offset));
  }

  private noteTimeBase(port: Port, sender: PortIdentity, grandmaster: string | undefined, timeBase: TimeBase): void {
    if (this.sender && !samePort(this.sender, sender)) {
      port.syncRate.reset();
      this.syncsRate.reset();
      this.comparable = false;
    }
    this.sender = sender;
    if (grandmaster !== undefined && grandmaster !== this.grandmaster) {
      if (this.grandmaster !== UNKNOWN_CLOCK) this.forgetTimeBase();
      this.grandmaster = grandmaster;
    }
    if (timeBase.gmTimeBaseIndicator === this.timeBaseIndicator) return;
    this.timeBaseIndicator = timeBase.gmTimeBaseIndicator;
    this.comparable = false;
    // A change that is known to be small is left to the servo, like any other offset of its size.
    const changeNs = Math.abs(phaseChangeNs(timeBase));
    if (changeNs === 0 || changeNs > this.settings.servo.stepThresholdNs) this.forgetTimeBase();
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
      this.rate.latestOffset = this.syncsRate.latestOffset;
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
    return rateAtIngress(upstream, neighbor, port.delayNs ?? 0, settings);
  }

  private residenceRateOffset(): number {
    return this.settings.residenceClock === 'synchronized' ? this.clock.rateOffset : this.rate.offset;
  }
}
