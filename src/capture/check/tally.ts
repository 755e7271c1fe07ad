import { type Finding, finding } from '../../wire/departure.ts';
import type { RuleName } from '../../wire/rules.ts';
import type { MessageType } from '../../wire/types.ts';
import { type Captured, portText } from '../pairing.ts';

/** A finding about many messages, at the first frame that shows it. */
export interface CaptureFinding extends Finding {
  readonly frame: number;
  readonly messageType: MessageType;
}

/** Counts the messages of one port that share a fault, so that it is reported once. */
export class Tally {
  count = 0;
  private first: { readonly at: Captured; readonly detail: string } | undefined;

  add(at: Captured, detail = ''): void {
    this.count++;
    if (!this.first || at.frame < this.first.at.frame) this.first = { at, detail };
  }

  /** Nothing if the fault never showed. `total` is the number of messages that could have had it. */
  report(rule: RuleName, field: string, expected: string, total: number): CaptureFinding[] {
    if (!this.first) return [];
    const { at, detail } = this.first;
    const found = `${detail || 'none'} (${this.count} of ${total} from ${portText(at.message.sourcePortIdentity)})`;
    return [{ frame: at.frame, messageType: at.message.messageType, ...finding(rule, field, expected, found) }];
  }
}

/** Far more than the ports of any network. It keeps a capture of random identities from filling the memory. */
const MAX_ENTRIES = 50_000;

/** A record for each key. Once it is full, a new key gets a record that is not kept. */
export class Records<Value> extends Map<string, Value> {
  constructor(private readonly create: () => Value) {
    super();
  }

  of(key: string): Value {
    let value = this.get(key);
    if (value === undefined) {
      value = this.create();
      if (this.size < MAX_ENTRIES) this.set(key, value);
    }
    return value;
  }
}
