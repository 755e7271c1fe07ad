// The requester's side of the peer delay mechanism.
import type { PdelayResp, PdelayRespFollowUp, PortIdentity } from '../../wire/types.ts';
import type { LinkSettings, ProtocolSettings } from '../config.ts';
import { elapsedNs, fromTimestamp, type Instant } from '../instant.ts';
import { samePort } from '../messages.ts';
import type { Methods } from '../methods/methods.ts';
import type { RateEstimator } from '../methods/rate/estimator.ts';
import { RateTracker } from '../methods/rate/tracker.ts';
import { Exchange } from './exchange.ts';
import { MeanLinkDelay } from './mean-link-delay.ts';

/** The turnaround is on the responder's clock, which runs at 1 + `rateOffset` times the requester's. */
export const measuredDelayNs = (roundTripNs: number, turnaroundNs: number, rateOffset: number): number =>
  (roundTripNs - turnaroundNs / (1 + rateOffset)) / 2;

export type KnownRate = Pick<RateEstimator, 'offset' | 'known'> & Partial<Pick<RateTracker, 'latestOffset'>>;

/** What the instances know, and a link needs in order to scale a turnaround time. */
export interface TurnaroundRates {
  neighborRate(port: number, now: Instant): KnownRate;
  grandmasterRate(): KnownRate;
}

export class PeerDelay {
  /** Whether exactly one peer answers. */
  answered = false;
  lostResponses = 0;
  readonly rate: RateTracker;
  readonly delay: MeanLinkDelay;
  private exchange: Exchange | undefined = undefined;
  private applied = false;
  /** Two ports answered the last request, so the first answer to this one cannot be taken for the only one. */
  private wasContested = false;
  private lostInARow = 0;
  private neighbor: PortIdentity | undefined = undefined;

  constructor(
    private readonly port: number,
    private readonly link: LinkSettings,
    private readonly settings: ProtocolSettings,
    private readonly rates: TurnaroundRates,
    methods: Methods,
  ) {
    const estimator = methods.rateEstimator('pdelay-nrr', settings, link.delayIntervalNs);
    this.rate = new RateTracker(estimator, settings, link.timestampSpreadNs);
    this.delay = new MeanLinkDelay(link, settings, methods);
  }

  /** Opens the exchange of this request. The one before is lost unless it has been answered. */
  open(sequenceId: number): void {
    if (this.exchange) this.close(this.exchange);
    this.applied = false;
    this.exchange = new Exchange(sequenceId);
  }

  transmitted(sequenceId: number, t1: Instant): void {
    const { exchange } = this;
    if (exchange?.sequenceId !== sequenceId) return;
    exchange.t1 = t1;
    if (exchange.answered && !this.applied && !this.wasContested) this.apply(exchange);
  }

  /** False if the message answers no open request. */
  receive(message: PdelayResp | PdelayRespFollowUp, at: Instant): boolean {
    const { exchange } = this;
    if (exchange?.sequenceId !== message.sequenceId) return false;
    exchange.add(message, at);
    if (exchange.answered && !this.applied && !this.wasContested) this.apply(exchange);
    return true;
  }

  private close(exchange: Exchange): void {
    this.wasContested = exchange.contested;
    if (exchange.answered) {
      if (!this.applied) this.apply(exchange);
      return;
    }
    this.lostResponses++;
    if (++this.lostInARow <= this.settings.allowedLostResponses) return;
    this.answered = false;
    this.forgetLink();
  }

  private apply(exchange: Exchange): void {
    const { t1, t4, responder, requestReceipt: receipt, responseOrigin, responseCorrectionNs } = exchange;
    if (this.neighbor && responder && !samePort(this.neighbor, responder)) this.forgetLink();
    this.neighbor = responder;
    this.applied = true;
    this.lostInARow = 0;
    this.answered = true;

    let turnaroundNs = responseCorrectionNs + exchange.followUpCorrectionNs;
    let rate: KnownRate;
    let latestOffset: number | undefined;
    if (responseOrigin && receipt && (receipt.seconds !== 0 || receipt.nanoseconds !== 0)) {
      const t2 = fromTimestamp(receipt, exchange.receiptFractionNs);
      const t3 = fromTimestamp(responseOrigin, exchange.followUpCorrectionNs);
      turnaroundNs = elapsedNs(t2, t3);
      if (this.settings.pdelayRate.timestamps === 'request') this.rate.observe(t2, t1, this.link.delayIntervalNs);
      else this.rate.observe(t3, t4, this.link.delayIntervalNs);
      rate = this.rates.neighborRate(this.port, t4);
      latestOffset = this.rate.latestOffset;
    } else {
      // With no timestamps there is no NRR, so the responder is taken to be syntonized (Garner 2006).
      rate = this.rates.grandmasterRate();
      latestOffset = rate.latestOffset;
    }
    const roundTripNs = elapsedNs(t1, t4);
    const atLatestRateNs = measuredDelayNs(roundTripNs, turnaroundNs, latestOffset ?? rate.offset);
    this.delay.add(measuredDelayNs(roundTripNs, turnaroundNs, rate.offset), rate.known, atLatestRateNs);
  }

  private forgetLink(): void {
    this.rate.reset();
    this.delay.reset();
  }
}
