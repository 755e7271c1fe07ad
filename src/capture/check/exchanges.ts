import { type Finding, finding } from '../../wire/departure.ts';
import type { RuleName } from '../../wire/rules.ts';
import type { MessageType, Timestamp } from '../../wire/types.ts';
import { type Captured, type Exchange, initiatorOf, isTwoStep, nsBetween, Pairing, portText } from '../pairing.ts';
import { type CaptureFinding, Records, Tally } from './tally.ts';

/** The rest of an exchange this near to either end of a capture may lie outside it. */
const EDGE_NS = 0.5e9;
/** A port that is never answered in so many tries is not just unlucky. */
const LEAST_TRIES = 3;

/** How often a message of one port had the message that belongs with it. */
interface Partners {
  total: number;
  paired: number;
  readonly unpaired: Tally;
  /** Those of `unpaired` that the capture's edges do not explain. */
  readonly lost: Tally;
  about?: { readonly wanted: MessageType; readonly rule: RuleName };
}

/** Checks that each Sync has its Follow_Up and each request its answers, and that these agree. */
export class ExchangeChecks {
  private readonly pairing = new Pairing((exchange) => {
    this.count(exchange);
    this.onClosed(exchange);
  });
  private readonly partners = new Records<Partners>(() => ({
    total: 0,
    paired: 0,
    unpaired: new Tally(),
    lost: new Tally(),
  }));
  private readonly lastResponses = new Records<{ response?: Captured }>(() => ({}));
  private firstSender: string | undefined;
  private hasTwoSenders = false;
  private startTime: Timestamp | undefined;
  private endTime: Timestamp | undefined;

  /** `onClosed` gets each exchange once no more of it is expected, at the latest in `findings`. */
  constructor(private readonly onClosed: (exchange: Exchange) => void) {}

  /** What this message shows at once. */
  add(captured: Captured): Finding[] {
    const sender = portText(captured.message.sourcePortIdentity);
    this.firstSender ??= sender;
    this.hasTwoSenders ||= sender !== this.firstSender && captured.message.messageType !== 'Management';
    this.startTime ??= captured.time;
    this.endTime = captured.time;
    const exchange = this.pairing.add(captured);
    const found = exchange?.kind === 'pdelay' ? checkAnswers(exchange) : [];
    if (captured.message.messageType !== 'Pdelay_Resp') return found;
    const record = this.lastResponses.of(initiatorOf(captured));
    const { sequenceId, sourcePortIdentity } = record.response?.message ?? {};
    record.response = captured;
    if (sourcePortIdentity && sequenceId === captured.message.sequenceId && portText(sourcePortIdentity) !== sender) {
      const both = `${portText(sourcePortIdentity)} and ${sender}`;
      found.push(finding('several-responders', 'sourcePortIdentity', 'one responder on a link', both));
    }
    return found;
  }

  findings(): CaptureFinding[] {
    this.pairing.end();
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

  private count(exchange: Exchange): void {
    if (exchange.kind === 'sync') {
      this.countFollowUp(exchange.sync, exchange.followUp, 'Sync', 'Follow_Up');
      return;
    }
    const { kind, request, response } = exchange;
    this.note(request, response, kind === 'delay' ? 'Delay_Resp' : 'Pdelay_Resp', 'no-response');
    this.note(response, request, kind === 'delay' ? 'Delay_Req' : 'Pdelay_Req', 'unpaired');
    if (kind === 'pdelay') this.countFollowUp(response, exchange.followUp, 'Pdelay_Resp', 'Pdelay_Resp_Follow_Up');
  }

  private countFollowUp(
    event: Captured | undefined,
    followUp: Captured | undefined,
    eventType: MessageType,
    followUpType: MessageType,
  ): void {
    if (event && isTwoStep(event.message)) this.note(event, followUp, followUpType, 'no-follow-up');
    this.note(followUp, event, eventType, 'no-response');
  }

  /** `rule` is broken if this port's message never has its partner. */
  private note(one: Captured | undefined, partner: Captured | undefined, wanted: MessageType, rule: RuleName): void {
    if (!one) return;
    const record = this.partners.of(`${one.message.messageType} ${wanted} ${initiatorOf(one)}`);
    record.about ??= { wanted, rule };
    record.total++;
    if (partner) record.paired++;
    else record.unpaired.add(one);
    if (!partner && !this.isAtEdge(one)) record.lost.add(one);
  }

  private isAtEdge({ time }: Captured): boolean {
    const { startTime, endTime } = this;
    if (!time || !startTime || !endTime) return true;
    return Math.min(Math.abs(nsBetween(startTime, time)), Math.abs(nsBetween(time, endTime))) < EDGE_NS;
  }
}

function checkAnswers({ response, followUp }: Exchange & { kind: 'pdelay' }): Finding[] {
  if (!response || !followUp) return [];
  const [responder, follower] = [response, followUp].map(({ message }) => portText(message.sourcePortIdentity));
  if (responder !== follower) {
    // A second address is a second responder, which has its own rule.
    if (response.route.source !== followUp.route.source) return [];
    return [finding('responder', 'sourcePortIdentity', `${responder}, as in the Pdelay_Resp`, `${follower}`)];
  }
  const turnaroundNs = nsBetween(response.message.requestReceiptTimestamp, followUp.message.responseOriginTimestamp);
  if (turnaroundNs >= 0) return [];
  return [finding('turnaround', 'responseOriginTimestamp', 'one after the receipt', `${-turnaroundNs} ns before it`)];
}
