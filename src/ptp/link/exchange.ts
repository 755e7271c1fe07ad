import { FLAGS } from '../../wire/flags.ts';
import { correctionRulesOf, PROFILES } from '../../wire/profiles.ts';
import type { PdelayResp, PdelayRespFollowUp, PortIdentity, Timestamp } from '../../wire/types.ts';
import type { Instant } from '../instant.ts';
import { samePort } from '../messages.ts';

const NOT_YET: Instant = { s: 0, ns: 0 };

/** A Pdelay_Req, and what has answered it. Its parts may come in any order. */
export class Exchange {
  t1 = NOT_YET;
  t4 = NOT_YET;
  /** From the Pdelay_Resp. */
  requestReceipt: Timestamp | undefined = undefined;
  responseCorrectionNs = 0;
  /** That correction, as an addition to the receipt timestamp. */
  receiptFractionNs = 0;
  /** From the Pdelay_Resp_Follow_Up. */
  responseOrigin: Timestamp | undefined = undefined;
  followUpCorrectionNs = 0;
  responder: PortIdentity | undefined = undefined;
  private twoStep = true;
  /** More than one port answered, so neither answer can be trusted. */
  contested = false;

  constructor(readonly sequenceId: number) {}

  /** Whether the request has its timestamp, and one port has answered in full. */
  get answered(): boolean {
    return (
      this.t1 !== NOT_YET &&
      this.requestReceipt !== undefined &&
      (this.responseOrigin !== undefined || !this.twoStep) &&
      !this.contested
    );
  }

  /** A repeat of a part that has come is ignored. */
  add(message: PdelayResp | PdelayRespFollowUp, at: Instant): void {
    if (this.responder && !samePort(this.responder, message.sourcePortIdentity)) {
      this.contested = true;
      return;
    }
    if (message.messageType === 'Pdelay_Resp') {
      if (this.requestReceipt) return;
      this.requestReceipt = message.requestReceiptTimestamp;
      this.responseCorrectionNs = message.correctionNs;
      this.receiptFractionNs = PROFILES[correctionRulesOf(message)].requestReceiptFractionSign * message.correctionNs;
      this.twoStep = (message.flags & FLAGS.twoStep) !== 0;
      this.t4 = at;
    } else {
      if (this.responseOrigin) return;
      this.responseOrigin = message.responseOriginTimestamp;
      this.followUpCorrectionNs = message.correctionNs;
    }
    this.responder = message.sourcePortIdentity;
  }
}
