// Checks one PTP message for conformance with a profile.
import { ACTIONS } from '../management.ts';
import { BASE_PROFILES } from '../profiles.ts';
import type { CheckProfileName, Message, Timestamp } from '../types.ts';
import { refuse } from '../wire-error.ts';
import { checkAnnounce } from './announce.ts';
import { type Departure, type Violation, Violations } from './departure.ts';
import { checkHeader, checkPortIdentity } from './header.ts';
import { PROFILE_CHECKS } from './profile.ts';
import { checkNanoseconds, checkReserved, checkTlvs } from './tlvs.ts';

/** Lists what a strict sender of this profile would have written differently. It judges one message, not an exchange. */
export function checkMessage(message: Message, profile: CheckProfileName): Departure[] {
  if (!Object.hasOwn(BASE_PROFILES, profile)) {
    refuse('profile', profile, `one of ${Object.keys(BASE_PROFILES).join(', ')}`);
  }
  return violationsOf(message, profile).map(({ field, expected, found }) => ({ field, expected, found }));
}

/** The departures of one message, each with its rule. */
export function violationsOf(message: Message, profile: CheckProfileName): Violation[] {
  const found = new Violations();
  checkHeader(found, message, profile);
  const timestamp = timestampOf(message);
  if (timestamp) checkNanoseconds(found, ...timestamp);
  if ('reserved' in message) checkReserved(found, 'reserved', message.reserved);
  if ('requestingPortIdentity' in message) {
    checkPortIdentity(found, 'requestingPortIdentity', message.requestingPortIdentity);
  }
  if (message.messageType === 'Announce') checkAnnounce(found, message, BASE_PROFILES[profile]);
  if (message.messageType === 'Management' && message.actionField > ACTIONS.ACKNOWLEDGE) {
    found.add('action', 'actionField', '0 to 4', message.actionField);
  }
  PROFILE_CHECKS[profile](found, message);
  checkTlvs(found, message, BASE_PROFILES[profile]);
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
