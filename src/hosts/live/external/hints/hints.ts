// Tells the user why no time passes between an external port and the real equipment on it.
import { Eavesdropper } from '../../../../transport/eavesdrop.ts';
import { FLAGS } from '../../../../wire/flags.ts';
import type { Message, MessageType } from '../../../../wire/types.ts';
import { type Hint, mismatchOf, type PortFacts } from './mismatch.ts';
import { routeHint, stallOf } from './stall.ts';

/** A message counts as recent for this long. */
const RECENT_S = 5;
/** The wait before a hint, which is longer than a stack takes to listen, elect and begin sending. */
const PATIENCE_S = 12;
/** The wait before a hint whose cause has been seen, and not only guessed. */
const SHORT_PATIENCE_S = 2;

export interface HintsOwner extends PortFacts {
  linkDelayNs(): number | undefined;
  warn(text: string): void;
}

/** PTP silently ignores a peer with other settings, so this logs each cause of that once. */
export class Hints {
  /** A link that is down has been reported, and needs no hint. */
  linkIsUp = true;
  private readonly given = new Set<string>();
  /** The second in which each type last crossed the port. */
  private readonly sentS = new Map<MessageType, number>();
  private readonly heardS = new Map<MessageType, number>();
  private mismatchS = -Infinity;
  private twoStep = false;
  private nowS = 0;
  private stall: { readonly cause: string | undefined; readonly sinceS: number } = { cause: undefined, sinceS: 0 };
  private eavesdropper: Promise<Eavesdropper | undefined> | undefined;
  private readonly timer = setInterval(() => this.review(), 1000).unref();

  constructor(private readonly owner: HintsOwner) {}

  sent({ messageType }: Message): void {
    this.sentS.set(messageType, this.nowS);
  }

  received(message: Message): void {
    const mismatch = mismatchOf(this.owner, message);
    // Management comes from a tool, which says nothing of the peer.
    if (message.messageType !== 'Management') this.heardS.set(message.messageType, this.nowS);
    if (message.messageType === 'Sync') this.twoStep = (message.flags & FLAGS.twoStep) !== 0;
    if (mismatch) this.mismatched(mismatch);
  }

  mismatched(hint: Hint): void {
    this.mismatchS = this.nowS;
    this.give(hint);
  }

  close(): void {
    clearInterval(this.timer);
    this.stopEavesdropping();
  }

  private async review(): Promise<void> {
    const { owner } = this;
    const nowS = ++this.nowS;
    const recent = (times: Map<MessageType, number>) =>
      new Set([...times].filter(([, atS]) => nowS - atS <= RECENT_S).map(([type]) => type));
    const [sent, heard, everHeard] = [recent(this.sentS), recent(this.heardS), this.heardS.size > 0];
    const isExplained = !this.linkIsUp || nowS - this.mismatchS <= RECENT_S;
    const stall = isExplained
      ? undefined
      : stallOf(owner.config, { sent, heard, everHeard, twoStep: this.twoStep, linkDelayNs: owner.linkDelayNs() });
    if (stall?.cause !== this.stall.cause) this.stall = { cause: stall?.cause, sinceS: nowS };
    const lastedS = nowS - this.stall.sinceS;
    if (stall && heard.size === 0 && lastedS >= SHORT_PATIENCE_S) await this.eavesdrop();
    else this.stopEavesdropping();
    if (stall && lastedS >= PATIENCE_S && !this.given.has('transport')) this.give(stall);
  }

  private async eavesdrop(): Promise<void> {
    const opening = this.eavesdropper ?? Eavesdropper.open(this.owner.config.interface);
    this.eavesdropper = opening;
    const eavesdropper = await opening;
    const route = this.eavesdropper === opening ? eavesdropper?.latest() : undefined;
    if (!route) return;
    // A peer's very first message may be seen here before the port has read it, so only another transport is sure.
    const hint = routeHint(this.owner.config, route);
    if (hint.cause === 'transport' || this.nowS - this.stall.sinceS >= PATIENCE_S) this.give(hint);
  }

  private stopEavesdropping(): void {
    this.eavesdropper?.then((eavesdropper) => eavesdropper?.close());
    this.eavesdropper = undefined;
  }

  private give({ cause, text }: Hint): void {
    if (this.given.has(cause)) return;
    this.given.add(cause);
    this.owner.warn(`${this.owner.config.interface}: ${text}`);
  }
}
