// Reports a fault that many messages of a capture share as one finding, with a count.
import { type Violation, violation } from '../../wire/check/departure.ts';
import type { RuleName } from '../../wire/check/rules.ts';
import type { MessageType } from '../../wire/types.ts';
import type { SeenMessage } from '../seen.ts';

/** A finding about many messages, at the first frame that shows it. */
export interface CaptureFinding extends Violation {
  readonly frame: number;
  readonly messageType: MessageType;
}

export class FaultCounter {
  count = 0;
  private first: { readonly at: SeenMessage; readonly detail: string } | undefined;

  add(at: SeenMessage, detail = ''): void {
    this.count++;
    if (!this.first || at.frame < this.first.at.frame) this.first = { at, detail };
  }

  /** Nothing if the fault never showed. `total` is the number of messages that could have had it. */
  report(rule: RuleName, field: string, expected: string, total: number): CaptureFinding[] {
    if (!this.first) return [];
    const { at, detail } = this.first;
    const found = `${detail || 'none'} (${this.count} of ${total} from ${at.keys.port})`;
    return [{ frame: at.frame, messageType: at.message.messageType, ...violation(rule, field, expected, found) }];
  }
}
