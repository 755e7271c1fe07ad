// Checks that in a capture each Sync has its Follow_Up, and each delay request its answers.
import { type Violation, violation } from '../../wire/check/departure.ts';
import type { RuleName } from '../../wire/check/rules.ts';
import type { MessageType } from '../../wire/types.ts';
import type { CompletePdelay, PartialExchange } from '../pairing.ts';
import { Records } from '../records.ts';
import { isTwoStep, nsBetween, type SeenMessage } from '../seen.ts';
import { type CaptureFinding, FaultCounter } from './tally.ts';

/** The rest of an exchange this near to either end of a capture may lie outside it. */
const EDGE_NS = 0.5e9;
/** A port is reported as never answered only after this many requests. */
const LEAST_TRIES = 3;

/** How often a message of one port had the message that belongs with it. */
interface Partners {
  total: number;
  paired: number;
  readonly unpaired: FaultCounter;
  /** Those of `unpaired` that the capture's edges do not explain. */
  readonly lost: FaultCounter;
  about?: { readonly wanted: MessageType; readonly rule: RuleName };
}

/** Also checks that the parts of each exchange agree. */
export class ExchangeChecks {
  private readonly partners = new Records<Partners>(() => ({
    total: 0,
    paired: 0,
    unpaired: new FaultCounter(),
    lost: new FaultCounter(),
  }));
  private readonly lastResponses = new Records<{ response?: SeenMessage }>(() => ({}));
  private firstSender: string | undefined;
  private hasTwoSenders = false;
  private endNs = Number.NaN;

  /** What this message shows at once. */
  add(seen: SeenMessage): Violation[] {
    const { message } = seen;
    const { port } = seen.keys;
    this.firstSender ??= port;
    this.hasTwoSenders ||= port !== this.firstSender && message.messageType !== 'Management';
    this.endNs = seen.timeNs;
    if (message.messageType !== 'Pdelay_Resp') return [];
    const record = this.lastResponses.of(seen.keys.flow);
    const last = record.response;
    record.response = seen;
    if (last?.message.sequenceId !== message.sequenceId || last.keys.port === port) return [];
    return [
      violation('several-responders', 'sourcePortIdentity', 'one responder on a link', `${last.keys.port} and ${port}`),
    ];
  }

  findings(): CaptureFinding[] {
    return [...this.partners.values()].flatMap(({ about, total, paired, unpaired, lost }) => {
      if (!about) return [];
      const expected = `a ${about.wanted}`;
      if (paired > 0 || total < LEAST_TRIES) {
        // A request may go unanswered while the peer is down, but a follow-up message is the sender's own duty.
        const isMostlyLost = about.rule === 'no-follow-up' && lost.count >= LEAST_TRIES && lost.count > total / 2;
        return lost.report(isMostlyLost ? about.rule : 'unpaired', 'pairing', expected, total);
      }
      // With no other port in the capture, the cable may be open, or only one direction captured.
      const rule = about.rule === 'no-response' && !this.hasTwoSenders ? 'unpaired' : about.rule;
      return unpaired.report(rule, 'pairing', expected, total);
    });
  }

  count({ kind, sync, request, response, followUp }: PartialExchange): void {
    const mechanism = kind === 'delay' ? 'Delay' : 'Pdelay';
    this.note(request, response, `${mechanism}_Resp`, 'no-response');
    this.note(response, request, `${mechanism}_Req`, 'unpaired');
    if (kind === 'delay') return;
    const event = sync ?? response;
    if (event && isTwoStep(event.message))
      this.note(event, followUp, sync ? 'Follow_Up' : 'Pdelay_Resp_Follow_Up', 'no-follow-up');
    this.note(followUp, event, kind === 'sync' ? 'Sync' : 'Pdelay_Resp', 'no-response');
  }

  /** `rule` is broken if this port's message never has its partner. */
  private note(
    one: SeenMessage | undefined,
    partner: SeenMessage | undefined,
    wanted: MessageType,
    rule: RuleName,
  ): void {
    if (!one) return;
    const record = this.partners.of(`${one.message.messageType} ${wanted} ${one.keys.flow}`);
    record.about ??= { wanted, rule };
    record.total++;
    if (partner) record.paired++;
    else record.unpaired.add(one);
    if (!partner && Math.min(Math.abs(one.timeNs), Math.abs(this.endNs - one.timeNs)) >= EDGE_NS) record.lost.add(one);
  }
}

export function checkAnswers({ response, followUp }: CompletePdelay): Violation[] {
  if (!followUp) return [];
  if (response.keys.port !== followUp.keys.port) {
    // A second address is a second responder, which has its own rule.
    if (response.route.source !== followUp.route.source) return [];
    return [
      violation('responder', 'sourcePortIdentity', `${response.keys.port}, as in the Pdelay_Resp`, followUp.keys.port),
    ];
  }
  const turnaroundNs = nsBetween(response.message.requestReceiptTimestamp, followUp.message.responseOriginTimestamp);
  if (turnaroundNs >= 0) return [];
  return [violation('turnaround', 'responseOriginTimestamp', 'one after the receipt', `${-turnaroundNs} ns before it`)];
}
