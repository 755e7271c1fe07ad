import { PROFILES } from '../wire/profiles.ts';
import type { DelayReq, PdelayReq, PdelayResp, PdelayRespFollowUp, PortIdentity } from '../wire/types.ts';
import type { PortRole, ProtocolSettings } from './config.ts';
import { EndToEndDelay } from './delay/end-to-end.ts';
import { createLinkDelayFilter } from './delay/filter.ts';
import { MeanLinkDelay } from './delay/mean-link-delay.ts';
import { PeerDelay, type TurnaroundRates } from './delay/peer-delay.ts';
import { SlidingMedian } from './delay/sliding-median.ts';
import { samePort } from './identity.ts';
import { elapsedNs, fractionNs, type Instant, toTimestamp } from './instant.ts';
import { receiptTimeoutNs } from './interval.ts';
import { MessageBuilder } from './messages.ts';
import type { Phy, PortSettings } from './phy.ts';
import { DriftTrackingEstimator } from './rate/drift-tracking.ts';
import type { RateEstimator } from './rate/estimator.ts';
import { RateTracker } from './rate/tracker.ts';
import { LateSyncGate } from './sync/late-gate.ts';

/** With a host's timestamps, the median of this many delays keeps the late ones out of the mean. */
const HOST_DELAY_WINDOW = 15;

/** What a port needs to know of its instance. */
export interface PortOwner extends Pick<TurnaroundRates, 'grandmasterRate'> {
  readonly settings: ProtocolSettings;
  readonly phy: Phy;
  readonly syncIntervalNs: number;
}

/** One end of a link: its role, its delay and its neighbour's rate. */
export class Port implements TurnaroundRates {
  role: PortRole;
  readonly build: MessageBuilder;
  readonly peerDelay: PeerDelay;
  readonly endToEnd: EndToEndDelay;
  /** NRR from the Drift_Tracking TLVs of Syncs. */
  readonly syncRate: RateTracker;
  /** Only where the host takes the timestamps. */
  readonly lateGate: LateSyncGate | undefined;
  private readonly delay: MeanLinkDelay;
  private readonly syncRateLifeNs: number;

  constructor(
    readonly index: number,
    readonly identity: PortIdentity,
    readonly config: PortSettings,
    private readonly owner: PortOwner,
  ) {
    const { settings } = owner;
    this.role = config.role ?? 'transmitter';
    this.build = new MessageBuilder(identity, config, settings);
    const filter = createLinkDelayFilter(settings.linkDelayFilter);
    const screen = config.external ? new SlidingMedian(HOST_DELAY_WINDOW) : undefined;
    this.delay = new MeanLinkDelay(filter, config.jumpToleranceNs, screen);
    this.peerDelay = new PeerDelay(config, settings, this.delay, this);
    this.endToEnd = new EndToEndDelay(this.delay);
    const estimator = new DriftTrackingEstimator(settings.driftTracking, owner.syncIntervalNs / 4);
    this.syncRateLifeNs = receiptTimeoutNs(settings.syncReceiptTimeout, owner.syncIntervalNs);
    this.syncRate = new RateTracker(estimator, config.jumpToleranceNs);
    this.lateGate = config.external ? new LateSyncGate() : undefined;
  }

  get asCapable(): boolean {
    return this.config.delayMechanism !== 'p2p' || this.peerDelay.asCapable;
  }

  /** 802.1AS sends on a link only while its peer answers Pdelay. 1588 has no such rule. */
  get enabled(): boolean {
    return this.asCapable || this.config.profile !== 'gptp';
  }

  get linkDelayKnown(): boolean {
    return this.config.delayMechanism === 'none' || this.delay.known;
  }

  get linkDelayNs(): number {
    return this.config.delayMechanism === 'none' ? this.config.configuredDelayNs : this.delay.valueNs;
  }

  /** From Syncs where they give it, and otherwise from Pdelay. Just after a jump, the last one measured. */
  neighborRate(now: Instant): RateEstimator {
    const fromSyncs = this.syncRate.estimator;
    const fromPdelay = this.peerDelay.rate.estimator;
    // Pdelay goes on when Syncs stop, and a rate that has stood still since would bias the link delay for minutes.
    if (this.role !== 'receiver' || this.syncRate.ageNs(now) > this.syncRateLifeNs) return fromPdelay;
    return fromSyncs.known || (!fromPdelay.known && fromSyncs.offset !== 0) ? fromSyncs : fromPdelay;
  }

  grandmasterRate(): Pick<RateEstimator, 'offset' | 'known'> {
    return this.owner.grandmasterRate();
  }

  /** Sends a Pdelay_Req, or on a receiver port with the end-to-end mechanism a Delay_Req. */
  requestDelay(): void {
    const { phy } = this.owner;
    if (this.config.delayMechanism === 'p2p') {
      const request = this.build.pdelayReq();
      const exchange = this.peerDelay.begin(request.sequenceId);
      exchange.t1 = phy.sendEvent(this.index, request);
    } else if (this.role === 'receiver') {
      this.endToEnd.request(() => {
        const request = this.build.delayReq();
        return { sequenceId: request.sequenceId, t3: phy.sendEvent(this.index, request) };
      });
    }
  }

  answerPdelay(request: PdelayReq, t2: Instant): void {
    const { phy, settings } = this.owner;
    const gptp = this.config.profile === 'gptp';
    if (!gptp && settings.turnaroundIn === 'correction') {
      const t3 = phy.sendEvent(this.index, this.build.pdelayResp(request, undefined, 0));
      const turnaroundNs = elapsedNs(t2, t3) * (1 + this.grandmasterRate().offset);
      phy.sendGeneral(
        this.index,
        this.build.pdelayRespFollowUp(request, undefined, request.correctionNs + turnaroundNs),
      );
      return;
    }
    const sign = PROFILES[this.config.profile].requestReceiptFractionSign;
    const response = this.build.pdelayResp(request, toTimestamp(t2), sign * fractionNs(t2));
    const t3 = phy.sendEvent(this.index, response);
    const correctionNs = fractionNs(t3) + (gptp ? 0 : request.correctionNs);
    phy.sendGeneral(this.index, this.build.pdelayRespFollowUp(request, toTimestamp(t3), correctionNs));
  }

  /** False if the message answers no open request of this port. */
  receivePdelayAnswer(message: PdelayResp | PdelayRespFollowUp, at: Instant): boolean {
    return samePort(message.requestingPortIdentity, this.identity) && this.peerDelay.receive(message, at);
  }

  /** `t4` is the time that this node serves, as the request came in. */
  answerDelay(request: DelayReq, t4: Instant): void {
    const correctionNs = request.correctionNs - fractionNs(t4);
    this.owner.phy.sendGeneral(this.index, this.build.delayResp(request, toTimestamp(t4), correctionNs));
  }
}
