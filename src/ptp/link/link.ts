import { COMMON_LINK_DELAY_SDO_ID, correctionRulesOf, PROFILES } from '../../wire/profiles.ts';
import type { Message, PdelayReq, PdelayResp, PdelayRespFollowUp, PortIdentity } from '../../wire/types.ts';
import type { LinkSettings, ProtocolSettings, SystemConfig } from '../config.ts';
import { elapsedNs, fractionNs, type Instant, toTimestamp } from '../instant.ts';
import { blankHeader, changed, samePort, ZERO } from '../messages.ts';
import type { Methods } from '../methods/methods.ts';
import type { OnTimestamp, Platform, TimerEffects } from '../platform.ts';
import { RequestTimer } from '../timers.ts';
import type { LinkView, Refusal } from '../views.ts';
import { PdelayMessages } from './pdelay-messages.ts';
import { PeerDelay, type TurnaroundRates } from './peer-delay.ts';

export type PdelayMessage = PdelayReq | PdelayResp | PdelayRespFollowUp;

const PDELAY_REQ_TIMER: TimerEffects = { sends: 'Pdelay_Req', on: 'own-port', runs: 'in-turn' };

/** What all domains share of a port: Pdelay, the NRR from that, and asCapable. */
export class Link implements LinkView {
  readonly identity: PortIdentity;
  readonly config: LinkSettings;
  readonly peerDelay: PeerDelay;
  /** The first domain in which the port is not passive. */
  readonly servedDomainNumber: number | undefined;
  /** That of the port's profile. */
  readonly majorSdoId: number;
  private readonly settings: ProtocolSettings;
  private readonly domainNumbers: readonly number[];
  private readonly build: PdelayMessages;
  private readonly requests: RequestTimer;

  constructor(
    readonly index: number,
    system: SystemConfig,
    private readonly platform: Platform,
    private readonly rates: TurnaroundRates,
    methods: Methods,
  ) {
    const config = system.links[index] as LinkSettings;
    const { settings, instances } = system;
    this.config = config;
    this.settings = settings;
    this.majorSdoId = PROFILES[config.profile].majorSdoId;
    this.identity = { clockIdentity: system.identity, portNumber: index + 1 };
    this.peerDelay = new PeerDelay(index, config, settings, rates, methods);

    const gptp = config.profile === 'gptp';
    const own = instances.map(({ domainNumber }) => domainNumber);
    this.servedDomainNumber = instances.find(({ roles }) => roles[index] !== 'passive')?.domainNumber;
    const domainNumber = (config.pdelayFollowsPeer ? this.servedDomainNumber : gptp ? 0 : own[0]) ?? 0;
    const header = blankHeader(this.identity, config, domainNumber);
    const common = gptp && !config.pdelayFollowsPeer && instances.length > 1;
    this.domainNumbers = gptp ? [0, ...own] : own;
    this.build = new PdelayMessages(
      common ? changed(header, { majorSdoId: COMMON_LINK_DELAY_SDO_ID }) : header,
      config,
      settings.firstSequenceId,
    );
    this.requests = new RequestTimer(platform, PDELAY_REQ_TIMER, 0, index, () => this.request());
  }

  get refusedDelayNs(): number | undefined {
    const { meanLinkDelayThreshNs } = this.settings;
    if (meanLinkDelayThreshNs === undefined || this.config.automotive) return undefined;
    const { known, valueNs } = this.peerDelay.delay;
    return known && valueNs > meanLinkDelayThreshNs ? valueNs : undefined;
  }

  get asCapable(): boolean {
    if (this.config.delayMechanism !== 'p2p' || this.config.automotive) return true;
    return this.peerDelay.answered && this.refusedDelayNs === undefined;
  }

  /** 802.1AS sends on a link only while it is asCapable. 1588 has no such rule. */
  get enabled(): boolean {
    return this.asCapable || this.config.profile !== 'gptp';
  }

  get lostResponses(): number {
    return this.peerDelay.lostResponses;
  }

  start(): void {
    if (this.config.delayMechanism === 'p2p') this.requests.start();
  }

  /** At the peer's request. Undefined goes back to the port's own interval, and Infinity stops its requests. */
  setInterval(intervalNs: number | undefined): void {
    if (this.config.delayMechanism !== 'p2p') return;
    this.requests.setInterval(intervalNs);
    this.build.stateInterval(intervalNs ?? this.config.delayIntervalNs);
  }

  send(message: Message, onTimestamp?: OnTimestamp): void {
    this.platform.send(this.index, message, onTimestamp);
  }

  receive(message: PdelayMessage, at: Instant): Refusal | undefined {
    const { profile, delayMechanism } = this.config;
    const { majorSdoId } = message;
    const ours = majorSdoId === this.majorSdoId || (profile === 'gptp' && majorSdoId === COMMON_LINK_DELAY_SDO_ID);
    if (!ours || !this.domainNumbers.includes(message.domainNumber)) return 'other-domain';
    if (delayMechanism !== 'p2p') return 'unexpected';
    if (message.messageType === 'Pdelay_Req') return void this.answer(message, at);
    const used = samePort(message.requestingPortIdentity, this.identity) && this.peerDelay.receive(message, at);
    return used ? undefined : 'unexpected';
  }

  /** An exchange begins with its transmit timestamp, or at once where that may come after the answer. */
  private request(): void {
    const { peerDelay } = this;
    const { softwareTimestamps } = this.config;
    const request = this.build.request();
    if (softwareTimestamps) peerDelay.open(request.sequenceId);
    this.send(request, (t1) => {
      if (!softwareTimestamps) peerDelay.open(request.sequenceId);
      peerDelay.transmitted(request.sequenceId, t1);
    });
  }

  private answer(request: PdelayReq, t2: Instant): void {
    const { build, config } = this;
    if (config.pdelayFollowsPeer) build.requestLike(request);
    if (config.profile !== 'gptp' && this.settings.turnaroundIn === 'correction') {
      this.send(build.response(request, ZERO, 0), (t3) => {
        const turnaroundNs = elapsedNs(t2, t3) * (1 + this.rates.grandmasterRate().offset);
        this.send(build.followUp(request, ZERO, request.correctionNs + turnaroundNs));
      });
      return;
    }
    const rules = correctionRulesOf(request);
    const sign = PROFILES[rules].requestReceiptFractionSign;
    this.send(build.response(request, toTimestamp(t2), sign * fractionNs(t2)), (t3) => {
      this.send(
        build.followUp(request, toTimestamp(t3), fractionNs(t3) + (rules === 'gptp' ? 0 : request.correctionNs)),
      );
    });
  }
}
