// Unicast on an external port.
import { FLAGS } from '../../../wire/flags.ts';
import { NO_INTERVAL } from '../../../wire/profiles.ts';
import type { Message, MessageType, PortIdentity } from '../../../wire/types.ts';

const STATE_NO_INTERVAL: readonly MessageType[] = ['Sync', 'Follow_Up', 'Delay_Resp'];
/** Far more than can await an answer at once. */
const MAX_REQUESTS = 256;

/** Under unicast the two ends agree on the rates of Sync and Delay_Req beforehand, so messages do not state them. */
export function asUnicast(message: Message): Message {
  const logMessageInterval = STATE_NO_INTERVAL.includes(message.messageType) ? NO_INTERVAL : message.logMessageInterval;
  return { ...message, flags: message.flags | FLAGS.unicast, logMessageInterval };
}

/** A relayed Sync keeps the interval that it came with, and the links behind this port are not unicast. */
export const withSyncInterval = (message: Message, logMessageInterval: number): Message =>
  message.messageType === 'Sync' && message.logMessageInterval === NO_INTERVAL
    ? { ...message, logMessageInterval }
    : message;

const keyOf = (request: MessageType, { clockIdentity, portNumber }: PortIdentity, { sequenceId }: Message): string =>
  `${request} ${clockIdentity} ${portNumber} ${sequenceId}`;

function requestKeyOf(answer: Message): string {
  switch (answer.messageType) {
    case 'Delay_Resp':
      return keyOf('Delay_Req', answer.requestingPortIdentity, answer);
    case 'Pdelay_Resp':
    case 'Pdelay_Resp_Follow_Up':
      return keyOf('Pdelay_Req', answer.requestingPortIdentity, answer);
    case 'Management':
      return keyOf('Management', answer.targetPortIdentity, answer);
    default:
      return '';
  }
}

/** A request that came by unicast is answered by unicast, even on a port that sends all else to a group. */
export class ReturnAddresses {
  private readonly senders = new Map<string, string>();

  /** `sender` is undefined for a message that came by multicast. */
  note(message: Message, sender: string | undefined): void {
    const key = keyOf(message.messageType, message.sourcePortIdentity, message);
    this.senders.delete(key);
    if (sender) this.senders.set(key, sender);
    if (this.senders.size > MAX_REQUESTS) this.senders.delete(this.senders.keys().next().value as string);
  }

  addressFor(message: Message): string | undefined {
    return this.senders.get(requestKeyOf(message));
  }
}
