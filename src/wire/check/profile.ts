// The conformance checks that belong to one profile, such as 802.1AS or G.8275.1.
import { FLAGS } from '../flags.ts';
import { isPdelay } from '../message-types.ts';
import { COMMON_LINK_DELAY_SDO_ID } from '../profiles.ts';
import { ALL_PORTS } from '../signaling.ts';
import type { CheckProfileName, Message, MessageType } from '../types.ts';
import type { Violations } from './departure.ts';

/** A correction of a nanosecond or more is a configured asymmetry, and says nothing of the fraction's sign. */
const isFraction = (ns: number): boolean => ns > 0 && ns < 1;

function checkGptp(found: Violations, message: Message): void {
  const { messageType, correctionNs } = message;
  if (messageType === 'Delay_Req' || messageType === 'Delay_Resp' || messageType === 'Management') {
    const rule = messageType === 'Management' ? 'unused-message' : 'message-type';
    found.add(rule, 'messageType', 'one that 802.1AS uses', messageType);
    return;
  }
  const oneStepSync = messageType === 'Sync' && !(message.flags & FLAGS.twoStep);
  if ('originTimestamp' in message && !oneStepSync) {
    found.unlessEqual('reserved', 'originTimestamp.seconds', 0, message.originTimestamp.seconds);
    found.unlessEqual('reserved', 'originTimestamp.nanoseconds', 0, message.originTimestamp.nanoseconds);
  }
  // The common service gives the fraction the sign of IEEE 1588.
  const isCommon = message.majorSdoId === COMMON_LINK_DELAY_SDO_ID;
  if ('requestingPortIdentity' in message && !isCommon && isFraction(-correctionNs)) {
    found.add('fraction-sign', 'correctionNs', "the timestamp's fraction, from 0 to under 1", correctionNs);
  }
  if (message.messageType === 'Signaling') {
    const { clockIdentity, portNumber } = message.targetPortIdentity;
    found.unlessEqual('target', 'targetPortIdentity.clockIdentity', ALL_PORTS.clockIdentity, clockIdentity);
    found.unlessEqual('target', 'targetPortIdentity.portNumber', ALL_PORTS.portNumber, portNumber);
  }
}

function checkDefault(found: Violations, { messageType, flags, correctionNs, majorSdoId }: Message): void {
  if (
    messageType === 'Pdelay_Resp' &&
    flags & FLAGS.twoStep &&
    majorSdoId !== COMMON_LINK_DELAY_SDO_ID &&
    isFraction(correctionNs)
  ) {
    found.add('fraction-sign', 'correctionNs', "the timestamp's fraction with a minus sign", correctionNs);
  }
}

function checkAutomotive(found: Violations, message: Message): void {
  checkGptp(found, message);
  if (message.messageType === 'Announce') found.add('unused-message', 'messageType', 'no Announce', 'Announce');
}

const TELECOM_LOG_INTERVALS: Readonly<Partial<Record<MessageType, number>>> = {
  Announce: -3,
  Sync: -4,
  Follow_Up: -4,
  Delay_Resp: -4,
};
const TELECOM_CLOCK_CLASSES = [6, 7, 135, 140, 150, 160, 165, 248];

function checkTelecom(found: Violations, message: Message): void {
  const { messageType, domainNumber } = message;
  if (isPdelay(messageType)) found.add('message-type', 'messageType', 'one that G.8275.1 uses', messageType);
  if (domainNumber < 24 || domainNumber > 43) found.add('profile-value', 'domainNumber', '24 to 43', domainNumber);
  const logInterval = TELECOM_LOG_INTERVALS[messageType];
  if (logInterval) found.unlessEqual('profile-rate', 'logMessageInterval', logInterval, message.logMessageInterval);
  if (message.messageType !== 'Announce') return;
  found.unlessEqual('profile-value', 'grandmasterPriority1', 128, message.grandmasterPriority1);
  if (!TELECOM_CLOCK_CLASSES.includes(message.clockClass)) {
    found.add('profile-value', 'clockClass', `one of ${TELECOM_CLOCK_CLASSES.join(', ')}`, message.clockClass);
  }
}

/** What each profile asks of a message beyond the encodings that all share. */
export const PROFILE_CHECKS: Readonly<Record<CheckProfileName, (found: Violations, message: Message) => void>> = {
  gptp: checkGptp,
  default: checkDefault,
  automotive: checkAutomotive,
  'g8275.1': checkTelecom,
};
