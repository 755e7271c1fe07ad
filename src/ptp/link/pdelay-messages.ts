import { FLAGS } from '../../wire/flags.ts';
import { NO_INTERVAL, PROFILES } from '../../wire/profiles.ts';
import type { Header, PdelayReq, PdelayResp, PdelayRespFollowUp, Timestamp } from '../../wire/types.ts';
import type { LinkSettings } from '../config.ts';
import { logIntervalOf } from '../interval.ts';
import { changed, NO_TLVS, timingMessage, ZERO } from '../messages.ts';

/** Builds one port's Pdelay messages. An answer is in the domain of its request, and has the same majorSdoId. */
export class PdelayMessages {
  private requestHeader: Header;

  constructor(
    private answerHeader: Header,
    private readonly link: LinkSettings,
    private requests: number,
  ) {
    this.requestHeader = answerHeader;
    this.stateInterval(link.delayIntervalNs);
  }

  stateInterval(intervalNs: number): void {
    const states = PROFILES[this.link.profile].pdelayReqStatesInterval && intervalNs < Infinity;
    this.requestHeader = changed(this.requestHeader, {
      logMessageInterval: states ? logIntervalOf(intervalNs) : NO_INTERVAL,
    });
  }

  /** Stacks differ in the domain and majorSdoId of their Pdelay, and answer only their own kind. */
  requestLike({ domainNumber, majorSdoId }: PdelayReq): void {
    this.requestHeader = changed(this.requestHeader, { domainNumber, majorSdoId });
  }

  request(): PdelayReq {
    return timingMessage('Pdelay_Req', this.requestHeader, this.requests++ & 0xffff, 0, ZERO, 0, NO_TLVS, undefined);
  }

  response(request: PdelayReq, t2: Timestamp, correctionNs: number): PdelayResp {
    const { sequenceId, sourcePortIdentity: to } = request;
    const header = this.headerFor(request);
    return timingMessage('Pdelay_Resp', header, sequenceId, FLAGS.twoStep, t2, correctionNs, NO_TLVS, to);
  }

  followUp(request: PdelayReq, t3: Timestamp, correctionNs: number): PdelayRespFollowUp {
    const { sequenceId, sourcePortIdentity: to } = request;
    const header = this.headerFor(request);
    return timingMessage('Pdelay_Resp_Follow_Up', header, sequenceId, 0, t3, correctionNs, NO_TLVS, to);
  }

  private headerFor({ domainNumber, majorSdoId }: PdelayReq): Header {
    const header = this.answerHeader;
    if (header.domainNumber !== domainNumber || header.majorSdoId !== majorSdoId) {
      this.answerHeader = changed(header, { domainNumber, majorSdoId });
    }
    return this.answerHeader;
  }
}
