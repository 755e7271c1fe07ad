import { checkHeader } from './check-header.ts';
import { checkNanoseconds, checkReserved, checkTlvs } from './check-tlvs.ts';
import { type Departure, Departures } from './departure.ts';
import { FLAGS } from './flags.ts';
import { isPdelay } from './message-types.ts';
import { PROFILES } from './profiles.ts';
import type { Message, ProfileName, Timestamp } from './types.ts';
import { refuse } from './wire-error.ts';

/** Lists what a strict sender of this profile would have written differently. It judges one message, not an exchange. */
export function checkMessage(message: Message, profile: ProfileName): Departure[] {
  if (!Object.hasOwn(PROFILES, profile)) refuse('profile', profile, '"gptp" or "default"');
  const found = new Departures();
  checkHeader(found, message, profile);
  const timestamp = timestampOf(message);
  if (timestamp) checkNanoseconds(found, ...timestamp);
  if ('reserved' in message) checkReserved(found, 'reserved', message.reserved);
  if (profile === 'gptp') checkGptpBody(found, message);
  else checkDefaultBody(found, message);
  checkTlvs(found, message, profile);
  return found.list;
}

/** The name and value of the timestamp in a message's body. */
export function timestampOf(message: Message): [field: string, value: Timestamp] | undefined {
  if ('originTimestamp' in message) return ['originTimestamp', message.originTimestamp];
  if ('preciseOriginTimestamp' in message) return ['preciseOriginTimestamp', message.preciseOriginTimestamp];
  if ('receiveTimestamp' in message) return ['receiveTimestamp', message.receiveTimestamp];
  if ('requestReceiptTimestamp' in message) return ['requestReceiptTimestamp', message.requestReceiptTimestamp];
  if ('responseOriginTimestamp' in message) return ['responseOriginTimestamp', message.responseOriginTimestamp];
  return undefined;
}

function checkGptpBody(found: Departures, message: Message): void {
  const { messageType, correctionNs } = message;
  if (messageType === 'Delay_Req' || messageType === 'Delay_Resp' || messageType === 'Management') {
    found.add('messageType', 'one that 802.1AS uses', messageType);
    return;
  }
  const oneStepSync = messageType === 'Sync' && !(message.flags & FLAGS.twoStep);
  if ('originTimestamp' in message && !oneStepSync) {
    found.unlessEqual('originTimestamp.seconds', 0, message.originTimestamp.seconds);
    found.unlessEqual('originTimestamp.nanoseconds', 0, message.originTimestamp.nanoseconds);
  }
  if (isPdelay(messageType)) found.unlessEqual('domainNumber', 0, message.domainNumber);
  if ('requestingPortIdentity' in message && (correctionNs < 0 || correctionNs >= 1)) {
    found.add('correctionNs', "the timestamp's fraction, from 0 to under 1", correctionNs);
  }
  if (message.messageType === 'Signaling') {
    found.unlessEqual('targetPortIdentity.clockIdentity', 'f'.repeat(16), message.targetPortIdentity.clockIdentity);
    found.unlessEqual('targetPortIdentity.portNumber', 0xffff, message.targetPortIdentity.portNumber);
  }
}

function checkDefaultBody(found: Departures, message: Message): void {
  const { correctionNs } = message;
  if (message.messageType === 'Pdelay_Resp' && message.flags & FLAGS.twoStep && correctionNs > 0 && correctionNs < 1) {
    found.add('correctionNs', "the timestamp's fraction with a minus sign", correctionNs);
  }
  if (message.messageType === 'Management' && message.actionField > 4) {
    found.add('actionField', '0 to 4', message.actionField);
  }
}
