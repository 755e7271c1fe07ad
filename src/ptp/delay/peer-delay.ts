import { PROFILES } from '../../wire/profiles.ts';
import type { PdelayResp, PdelayRespFollowUp, PortIdentity } from '../../wire/types.ts';
import type { ProtocolSettings } from '../config.ts';
import { samePort } from '../identity.ts';
import { elapsedNs, fromTimestamp, type Instant } from '../instant.ts';
import type { PortSettings } from '../phy.ts';
import type { RateEstimator } from '../rate/estimator.ts';
import { RateTracker } from '../rate/tracker.ts';
import { WindowEstimator } from '../rate/window.ts';
import { Exchange } from './exchange.ts';
import type { MeanLinkDelay } from './mean-link-delay.ts';

/** Bounds the backlog of a port that nothing asks for its delay. */
const MAX_UNSETTLED = 1024;

/** The turnaround is on the responder's clock, which runs at 1 + `rateOffset` times the requester's. */
export const measuredDelayNs = (roundTripNs: number, turnaroundNs: number, rateOffset: number): number =>
  (roundTripNs - turnaroundNs / (1 + rateOffset)) / 2;

type KnownRate = Pick<RateEstimator, 'offset' | 'known'>;

/** The rates that scale a responder's turnaround time to the local time base. */
export interface TurnaroundRates {
  neighborRate(now: Instant): KnownRate;
  grandmasterRate(): KnownRate;
}

/**
 * The requester's side of the peer delay mechanism. Answers are filed as they come, and take effect only when
 * `settle` passes their timestamp, so it makes no difference how early they were handed in.
 */
export class PeerDelay {
  asCapable = false;
  lostResponses = 0;
  readonly rate: RateTracker;
  private readonly exchanges: Exchange[] = [];
  private lostInARow = 0;
  private neighbor: PortIdentity | undefined = undefined;

  constructor(
    private readonly port: PortSettings,
    private readonly settings: ProtocolSettings,
    private readonly delay: MeanLinkDelay,
    private readonly rates: TurnaroundRates,
  ) {
    const { window, median } = settings.pdelayRate;
    const config = { window, median, minSpanNs: 0, jumping: false, maxOffsetPpm: Infinity, average: 1 };
    this.rate = new RateTracker(new WindowEstimator(config, port.delayIntervalNs / 4), port.jumpToleranceNs);
  }

  /** The caller sets `t1` once the request has left. */
  begin(sequenceId: number): Exchange {
    const exchange = new Exchange(sequenceId);
    if (this.exchanges.length === MAX_UNSETTLED) this.settle((this.exchanges[1] as Exchange).t1);
    this.exchanges.push(exchange);
    return exchange;
  }

  /** False if the message answers no open request. */
  receive(message: PdelayResp | PdelayRespFollowUp, at: Instant): boolean {
    for (let i = this.exchanges.length - 1; i >= 0; i--) {
      const exchange = this.exchanges[i] as Exchange;
      if (exchange.sequenceId !== message.sequenceId) continue;
      exchange.add(message, at);
      return true;
    }
    return false;
  }

  /** Applies every exchange that was answered by `now`. One still open when the next request left is lost. */
  settle(now: Instant): void {
    const { exchanges } = this;
    while (exchanges.length > 0) {
      const exchange = exchanges[0] as Exchange;
      const next = exchanges.length > 1 ? exchanges[1] : undefined;
      const overdue = next !== undefined && elapsedNs(next.t1, now) >= 0;
      if (exchange.answered && elapsedNs(exchange.answeredAt, overdue ? next.t1 : now) >= 0) this.apply(exchange);
      else if (overdue) this.lose();
      // Wait, unless the newest request seems to have left before this one: then the local clock was stepped back.
      else if (elapsedNs(exchange.t1, (exchanges[exchanges.length - 1] as Exchange).t1) >= 0) return;
      exchanges.shift();
    }
  }

  private apply(exchange: Exchange): void {
    const { t1, t4, responder, requestReceipt: receipt, responseOrigin, responseCorrectionNs } = exchange;
    if (this.neighbor && responder && !samePort(this.neighbor, responder)) this.forgetLink();
    this.neighbor = responder;
    this.lostInARow = 0;
    this.asCapable = true;

    let turnaroundNs = responseCorrectionNs + exchange.followUpCorrectionNs;
    let rate: KnownRate;
    if (responseOrigin && receipt && (receipt.seconds !== 0 || receipt.nanoseconds !== 0)) {
      const t2 = fromTimestamp(receipt, PROFILES[this.port.profile].requestReceiptFractionSign * responseCorrectionNs);
      const t3 = fromTimestamp(responseOrigin, exchange.followUpCorrectionNs);
      turnaroundNs = elapsedNs(t2, t3);
      if (this.settings.pdelayRate.timestamps === 'request') this.rate.observe(t2, t1, this.port.delayIntervalNs);
      else this.rate.observe(t3, t4, this.port.delayIntervalNs);
      rate = this.rates.neighborRate(t4);
    } else {
      // With no timestamps there is no NRR, so the responder is taken to be syntonized (Garner 2006).
      rate = this.rates.grandmasterRate();
    }
    this.delay.add(measuredDelayNs(elapsedNs(t1, t4), turnaroundNs, rate.offset), rate.known);
  }

  private lose(): void {
    this.lostResponses++;
    if (++this.lostInARow <= this.settings.allowedLostResponses) return;
    this.asCapable = false;
    this.forgetLink();
  }

  private forgetLink(): void {
    this.rate.reset();
    this.delay.reset();
  }
}
