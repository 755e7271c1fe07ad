import { FLAGS } from '../../wire/flags.ts';
import { NO_INTERVAL } from '../../wire/profiles.ts';
import type { Message } from '../../wire/types.ts';

/** Under unicast the two ends agree on the rates of Sync and Delay_Req beforehand, so messages do not state them. */
export function asUnicast(message: Message): Message {
  const statesNone = message.messageType === 'Sync' || message.messageType === 'Delay_Resp';
  const logMessageInterval = statesNone ? NO_INTERVAL : message.logMessageInterval;
  return { ...message, flags: message.flags | FLAGS.unicast, logMessageInterval };
}

/** A relayed Sync keeps the interval that it came with, and the links behind this port are not unicast. */
export const withSyncInterval = (message: Message, logMessageInterval: number): Message =>
  message.messageType === 'Sync' && message.logMessageInterval === NO_INTERVAL
    ? { ...message, logMessageInterval }
    : message;
