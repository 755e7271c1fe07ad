import type { PdelayResp, PdelayRespFollowUp, PortIdentity } from '../../wire/types.ts';
import { samePort } from '../identity.ts';
import { elapsedNs, type Instant } from '../instant.ts';

const NOT_YET: Instant = { s: 0, ns: 0 };

/** A Pdelay_Req, and whatever has answered it. */
export class Exchange {
  t1 = NOT_YET;
  t4 = NOT_YET;
  response: PdelayResp | undefined = undefined;
  followUp: PdelayRespFollowUp | undefined = undefined;
  responder: PortIdentity | undefined = undefined;
  /** More than one port answered, so neither answer can be trusted. */
  contested = false;
  /** When the last part of the answer came. */
  answeredAt = NOT_YET;

  constructor(readonly sequenceId: number) {}

  /** A repeat of a part that has come is ignored. */
  add(message: PdelayResp | PdelayRespFollowUp, at: Instant): void {
    if (this.responder && !samePort(this.responder, message.sourcePortIdentity)) {
      this.contested = true;
      return;
    }
    if (message.messageType === 'Pdelay_Resp') {
      if (this.response) return;
      this.response = message;
      this.t4 = at;
    } else {
      if (this.followUp) return;
      this.followUp = message;
    }
    if (!this.responder || elapsedNs(this.answeredAt, at) > 0) this.answeredAt = at;
    this.responder = message.sourcePortIdentity;
  }
}
