// A link as one domain sees it: the port's role, its Syncs, and the delay and rate that apply to them.
import type { DelayReq, DelayResp } from '../../wire/types.ts';
import type { InstanceSettings, LinkSettings, PortRole, ProtocolSettings } from '../config.ts';
import { fractionNs, type Instant, toTimestamp } from '../instant.ts';
import { plausibleIntervalNs, receiptTimeoutNs } from '../interval.ts';
import type { Link } from '../link/link.ts';
import { MeanLinkDelay } from '../link/mean-link-delay.ts';
import type { KnownRate } from '../link/peer-delay.ts';
import { blankHeader, MessageBuilder, samePort } from '../messages.ts';
import type { Methods } from '../methods/methods.ts';
import type { RateEstimator } from '../methods/rate/estimator.ts';
import { RateTracker } from '../methods/rate/tracker.ts';
import type { Platform, TimerEffects } from '../platform.ts';
import { RequestTimer } from '../timers.ts';
import type { PortView } from '../views.ts';
import { EndToEndDelay } from './end-to-end.ts';
import { LateSyncGate } from './sync/late-gate.ts';
import { SyncMatcher } from './sync/matcher.ts';
import type { Arrival } from './sync/transit.ts';

const DELAY_REQ_TIMER: TimerEffects = { sends: 'Delay_Req', on: 'own-port-if-listening', runs: 'in-turn' };

/** What the parts of an instance share. */
export interface Domain extends InstanceSettings {
  readonly index: number;
  readonly settings: ProtocolSettings;
  readonly platform: Platform;
  readonly methods: Methods;
}

export class Port implements PortView {
  role: PortRole;
  /** The intervals that the peer has asked for, with Infinity for no messages. They replace the node's own. */
  readonly requested: { syncNs?: number; announceNs?: number; delayNs?: number } = {};
  readonly index: number;
  readonly config: LinkSettings;
  readonly build: MessageBuilder;
  readonly matcher = new SyncMatcher<Arrival>();
  /** NRR from the Drift_Tracking TLVs of Syncs. */
  readonly syncRate: RateTracker;
  readonly endToEnd: EndToEndDelay | undefined;
  readonly lateGate: LateSyncGate | undefined;
  private readonly syncRateLifeNs: number;
  private readonly delayRequests: RequestTimer;

  constructor(
    readonly link: Link,
    private readonly domain: Domain,
    private readonly grandmasterRate: () => KnownRate,
  ) {
    const { settings, methods, syncIntervalNs } = domain;
    const { index, config } = link;
    this.index = index;
    this.config = config;
    this.role = domain.roles[index] as PortRole;
    const header = blankHeader(link.identity, config, domain.domainNumber);
    this.build = new MessageBuilder(header, config, settings.firstSequenceId);
    this.syncRate = new RateTracker(
      methods.rateEstimator('sync-nrr', settings, syncIntervalNs),
      settings,
      config.timestampSpreadNs,
    );
    this.syncRateLifeNs = receiptTimeoutNs(settings.syncReceiptTimeout, syncIntervalNs);
    this.endToEnd =
      config.delayMechanism === 'e2e'
        ? new EndToEndDelay(new MeanLinkDelay(config, settings, methods), settings)
        : undefined;
    this.lateGate = config.softwareTimestamps ? new LateSyncGate() : undefined;
    this.delayRequests = new RequestTimer(domain.platform, DELAY_REQ_TIMER, domain.index, index, () =>
      this.requestDelay(),
    );
  }

  get identity() {
    return this.link.identity;
  }

  get listens(): boolean {
    return this.role === 'receiver' || this.standsBy;
  }

  /** Whether it is one of the two ports that may take turns as the receiver. */
  get standsBy(): boolean {
    const { fallbackPort, roles } = this.domain;
    return fallbackPort !== undefined && (this.index === fallbackPort || roles[this.index] === 'receiver');
  }

  get transmits(): boolean {
    return this.role === 'transmitter' && this.link.enabled;
  }

  /** Whether the Syncs that the node sends on all ports leave by this one. */
  get sharesSyncs(): boolean {
    return this.transmits && this.requested.syncNs === undefined;
  }

  get delayNs(): number | undefined {
    if (this.config.delayMechanism === 'none') return this.config.configuredDelayNs;
    const { delay } = this.endToEnd ?? this.link.peerDelay;
    return delay.known ? delay.valueNs : undefined;
  }

  get answersDelayReq(): boolean {
    return this.role === 'transmitter' && this.endToEnd !== undefined;
  }

  get lostSyncs(): number {
    return this.matcher.lostSyncs;
  }

  start(): void {
    if (this.endToEnd) this.delayRequests.start();
  }

  /** From Syncs where they give it, and otherwise from Pdelay. Just after a jump, the last one measured. */
  neighborRate(now: Instant): RateEstimator {
    const fromSyncs = this.syncRate.estimator;
    const fromPdelay = this.link.peerDelay.rate.estimator;
    // Pdelay goes on when Syncs stop, and a rate that has stood still since would bias the link delay for minutes.
    if (this.role !== 'receiver' || this.syncRate.ageNs(now) > this.syncRateLifeNs) return fromPdelay;
    return fromSyncs.known || (!fromPdelay.known && fromSyncs.offset !== 0) ? fromSyncs : fromPdelay;
  }

  /** `t4` is the time that this node serves, as the request came in. */
  answerDelay(request: DelayReq, t4: Instant): void {
    this.link.send(this.build.delayResp(request, toTimestamp(t4), request.correctionNs - fractionNs(t4)));
  }

  /** False if the message answers no open request of this port. */
  receiveDelayResp(message: DelayResp): boolean {
    if (!samePort(message.requestingPortIdentity, this.identity)) return false;
    if (!this.endToEnd?.receive(message, this.grandmasterRate())) return false;
    if (this.config.obeysDelayRespInterval) {
      // The transmitter states the shortest interval that it allows.
      const { delayIntervalNs } = this.config;
      const leastNs = plausibleIntervalNs(message.logMessageInterval) ?? 0;
      this.requested.delayNs = leastNs > delayIntervalNs ? leastNs : undefined;
      this.delayRequests.setInterval(this.requested.delayNs);
    }
    return true;
  }

  private requestDelay(): void {
    const { endToEnd } = this;
    if (this.role !== 'receiver' || !endToEnd?.mayRequest) return;
    const message = this.build.delayReq();
    const request = endToEnd.open(message.sequenceId);
    this.link.send(message, (t3) => endToEnd.transmitted(request, t3, this.grandmasterRate()));
  }
}
