// Reports a fault that many messages of a capture share as one finding, with a count.
import { type Finding, finding } from '../../wire/check/departure.ts';
import type { RuleName } from '../../wire/check/rules.ts';
import type { MessageType } from '../../wire/types.ts';
import type { Seen } from '../seen.ts';

/** A finding about many messages, at the first frame that shows it. */
export interface CaptureFinding extends Finding {
  readonly frame: number;
  readonly messageType: MessageType;
}

export class Tally {
  count = 0;
  private first: { readonly at: Seen; readonly detail: string } | undefined;

  add(at: Seen, detail = ''): void {
    this.count++;
    if (!this.first || at.frame < this.first.at.frame) this.first = { at, detail };
  }

  /** Nothing if the fault never showed. `total` is the number of messages that could have had it. */
  report(rule: RuleName, field: string, expected: string, total: number): CaptureFinding[] {
    if (!this.first) return [];
    const { at, detail } = this.first;
    const found = `${detail || 'none'} (${this.count} of ${total} from ${at.keys.port})`;
    return [{ frame: at.frame, messageType: at.message.messageType, ...finding(rule, field, expected, found) }];
  }
}
