// Checks the header of one message against its profile.

import { FLAGS } from '../flags.ts';
import { hexNumber } from '../hex.ts';
import { MESSAGE_TYPES } from '../message-types.ts';
import { BASE_PROFILES, COMMON_LINK_DELAY_SDO_ID, isOfCommonService, NO_INTERVAL, PROFILES } from '../profiles.ts';
import { ALL_PORTS } from '../signaling.ts';
import type { CheckProfileName, ClockIdentity, Message, PortIdentity, ProfileName } from '../types.ts';
import type { Violations } from './departure.ts';

const DEFINED_FLAGS = Object.values(FLAGS).reduce((all: number, bit) => all | bit, 0);

// ptpTimescale is not among them, as 802.1AS stacks set it in every message.
const ANNOUNCE_ONLY_FLAGS = [
  'leap61',
  'leap59',
  'utcOffsetValid',
  'timeTraceable',
  'frequencyTraceable',
  'synchronizationUncertain',
] as const;

const ZERO_IDENTITY = '0'.repeat(16);

export function checkHeader(found: Violations, message: Message, profile: CheckProfileName): void {
  const { messageType, controlField } = message;
  checkDomain(found, message, BASE_PROFILES[profile]);
  if (message.minorVersionPTP > 1) found.add('minor-version', 'minorVersionPTP', '0 or 1', message.minorVersionPTP);
  checkFlags(found, message, profile);
  found.unlessEqual('reserved', 'messageTypeSpecific', 0, message.messageTypeSpecific);
  // Working stacks send either value with either minorVersionPTP.
  const legacy = MESSAGE_TYPES[messageType].legacyControlField;
  if (controlField !== 0 && controlField !== legacy) {
    found.add('control-field', 'controlField', legacy === 0 ? 0 : `0 or ${legacy}`, controlField);
  }
  // A management tool is no port, and a clock answers it from port 0.
  if (messageType !== 'Management') checkPortIdentity(found, 'sourcePortIdentity', message.sourcePortIdentity);
  checkInterval(found, message, profile);
}

export function checkClockIdentity(found: Violations, field: string, identity: ClockIdentity): void {
  if (identity === ALL_PORTS.clockIdentity) found.add('port-identity', field, "one clock's identity", identity);
  if (identity === ZERO_IDENTITY) found.add('zero-identity', field, 'a unique identity', identity);
}

export function checkPortIdentity(found: Violations, field: string, { clockIdentity, portNumber }: PortIdentity): void {
  checkClockIdentity(found, `${field}.clockIdentity`, clockIdentity);
  if (portNumber === 0 || portNumber === ALL_PORTS.portNumber) {
    found.add('port-identity', `${field}.portNumber`, '1 to 65534', portNumber);
  }
}

function checkDomain(found: Violations, message: Message, base: ProfileName): void {
  const { majorSdoId, minorSdoId, domainNumber } = message;
  const wanted = PROFILES[base];
  // Other bodies, such as the ITU-T, give their profiles an sdoId of their own, and use the encodings of 1588.
  const ofOtherBody = base === 'default' && majorSdoId > COMMON_LINK_DELAY_SDO_ID;
  if (!isOfCommonService(message)) {
    found.unlessEqual(ofOtherBody ? 'other-sdo-id' : 'major-sdo-id', 'majorSdoId', wanted.majorSdoId, majorSdoId);
  }
  found.unlessEqual('other-sdo-id', 'minorSdoId', wanted.minorSdoId, minorSdoId);
  const highest = ofOtherBody ? 239 : 127;
  if (domainNumber > highest) found.add('domain', 'domainNumber', `0 to ${highest}`, domainNumber);
}

function checkFlags(found: Violations, { messageType, flags }: Message, profile: CheckProfileName): void {
  const isGptp = BASE_PROFILES[profile] === 'gptp';
  if (flags & ~DEFINED_FLAGS) found.add('flags', 'flags', 'no reserved bit', hexNumber(flags, 4));
  if (flags & FLAGS.twoStep) {
    if (messageType !== 'Sync' && messageType !== 'Pdelay_Resp') found.add('flags', 'flags.twoStep', 'clear', 'set');
  } else if (messageType === 'Pdelay_Resp' && isGptp) {
    found.add('two-step', 'flags.twoStep', 'set', 'clear');
  }
  if (flags & FLAGS.unicast && profile !== 'default' && messageType !== 'Management') {
    found.add('unicast', 'flags.unicast', 'clear', 'set');
  }
  if (flags & FLAGS.alternateMaster && isGptp) found.add('alternate-master', 'flags.alternateMaster', 'clear', 'set');
  if (messageType !== 'Announce') {
    for (const name of ANNOUNCE_ONLY_FLAGS)
      if (flags & FLAGS[name]) found.add('flags', `flags.${name}`, 'clear', 'set');
  } else if (flags & FLAGS.leap61 && flags & FLAGS.leap59) {
    found.add('leap-flags', 'flags.leap59', 'clear with leap61', 'set');
  }
}

function checkInterval(found: Violations, message: Message, profile: CheckProfileName): void {
  const { messageType, logMessageInterval } = message;
  const use = intervalUse(message, profile);
  if (use === 'none') found.unlessEqual('interval-field', 'logMessageInterval', NO_INTERVAL, logMessageInterval);
  if (use === 'stated' && logMessageInterval === NO_INTERVAL) {
    // A receiver sets its timeouts and its rate of requests by the others.
    const rule = messageType === 'Pdelay_Req' || messageType === 'Follow_Up' ? 'interval-field' : 'interval-missing';
    found.add(rule, 'logMessageInterval', 'the logarithm of the interval', NO_INTERVAL);
  }
}

function intervalUse({ messageType, flags, majorSdoId }: Message, profile: CheckProfileName) {
  const isUnicast = flags & FLAGS.unicast;
  switch (messageType) {
    case 'Sync':
    case 'Delay_Resp':
      return isUnicast ? 'none' : 'stated';
    case 'Follow_Up':
    case 'Announce':
      return isUnicast ? 'either' : 'stated';
    case 'Pdelay_Req':
      if (profile === 'automotive' || majorSdoId === COMMON_LINK_DELAY_SDO_ID) return 'either';
      return PROFILES[BASE_PROFILES[profile]].pdelayReqStatesInterval ? 'stated' : 'none';
    default:
      return 'none';
  }
}
