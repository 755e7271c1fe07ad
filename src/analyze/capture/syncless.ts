// Finds the ports in a capture that should be sending or receiving Syncs, and are not.
import { Moments } from '../../stats/moments.ts';
import type { SeenMessage } from '../../traffic/seen.ts';
import { FLAGS } from '../../wire/flags.ts';
import { FlowRecords } from './flow-table.ts';

/** A port that loses an election gives way within the Announce receipt timeout, and may never send a Sync. */
const START_UP_MESSAGES = 3;

export class Syncless {
  /** By the text of the complaint: when Syncs were expected, and the ports and clocks of which any may send them. */
  private readonly due = new FlowRecords(() => ({ times: new Moments(), senders: new Set<string>() }));
  private readonly senders = new Set<string>();

  add({ message, keys, timeNs }: SeenMessage): void {
    const { port } = keys;
    const { messageType, sourcePortIdentity, domainNumber } = message;
    const inDomain = `${port} in domain ${domainNumber}`;
    if (messageType === 'Sync') this.senders.add(port).add(inDomain).add(sourcePortIdentity.clockIdentity);
    // A unicast client may ask for Announces alone.
    if (messageType === 'Announce' && !(message.flags & FLAGS.unicast))
      this.expect(`${inDomain} announces, and never sends a Sync`, timeNs, inDomain);
    // Only in gPTP does every relay send Syncs under its own name.
    if (message.messageType === 'Pdelay_Resp' && message.majorSdoId === 1) {
      const clock = message.requestingPortIdentity.clockIdentity;
      this.expect(`clock ${clock} measures its links, and no Sync passes any of them`, timeNs, port, clock);
    }
  }

  holes() {
    return [...this.due]
      .filter(
        ([, { times, senders }]) =>
          times.count > START_UP_MESSAGES && ![...senders].some((each) => this.senders.has(each)),
      )
      .map(([why, { times }]) => ({
        span: { fromS: times.min / 1e9, toS: times.max / 1e9 },
        why,
        remedy: 'Filter out its messages if it does not matter',
      }));
  }

  private expect(why: string, timeNs: number, ...senders: string[]): void {
    const due = this.due.of(why);
    due.times.add(timeNs);
    for (const sender of senders) due.senders.add(sender);
  }
}
