import type { DelayResp } from '../../wire/types.ts';
import { elapsedNs, fromTimestamp, type Instant } from '../instant.ts';
import type { RateEstimator } from '../rate/estimator.ts';
import type { MeanLinkDelay } from './mean-link-delay.ts';

interface Request {
  readonly sequenceId: number;
  /** The latest Sync: when it left, in grandmaster time, and when it arrived. */
  readonly t1: Instant;
  readonly t2: Instant;
  readonly t3: Instant;
}

const MAX_OPEN_REQUESTS = 16;

/** The requester's side of the end-to-end mechanism: a Sync one way, and a Delay_Req the other. */
export class EndToEndDelay {
  private t1: Instant | undefined = undefined;
  private t2: Instant | undefined = undefined;
  private requests: Request[] = [];

  constructor(private readonly delay: MeanLinkDelay) {}

  noteSync(t1: Instant, t2: Instant): void {
    this.t1 = t1;
    this.t2 = t2;
  }

  /** Sends a request with `send` if a Sync has come since the last one: an older Sync would add rate error. */
  request(send: () => { sequenceId: number; t3: Instant }): void {
    const { t1, t2 } = this;
    if (!t1 || !t2) return;
    this.t1 = undefined;
    this.requests = [...this.requests.slice(1 - MAX_OPEN_REQUESTS), { t1, t2, ...send() }];
  }

  /** False if the message answers no open request. */
  receive(message: DelayResp, grandmasterRate: Pick<RateEstimator, 'offset' | 'known'>): boolean {
    const index = this.requests.findIndex(({ sequenceId }) => sequenceId === message.sequenceId);
    const request = this.requests[index];
    if (!request) return false;
    this.requests = this.requests.slice(index + 1);
    const t4 = fromTimestamp(message.receiveTimestamp, -message.correctionNs);
    const roundTripNs = elapsedNs(request.t1, t4) / (1 + grandmasterRate.offset) - elapsedNs(request.t2, request.t3);
    this.delay.add(roundTripNs / 2, grandmasterRate.known);
    return true;
  }
}
