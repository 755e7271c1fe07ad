import type { Departures } from './departure.ts';
import { FLAGS } from './flags.ts';
import { hexNumber } from './hex.ts';
import { isPdelay, MESSAGE_TYPES } from './message-types.ts';
import { NO_INTERVAL, PROFILES } from './profiles.ts';
import type { Message, ProfileName } from './types.ts';

/** The majorSdoId of the common mean link delay service, whose Pdelay messages serve any profile. */
const COMMON_LINK_DELAY_SDO_ID = 2;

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

export function checkHeader(found: Departures, message: Message, profile: ProfileName): void {
  const wanted = PROFILES[profile];
  const { legacyControlField } = MESSAGE_TYPES[message.messageType];
  if (!(isPdelay(message.messageType) && message.majorSdoId === COMMON_LINK_DELAY_SDO_ID)) {
    found.unlessEqual('majorSdoId', wanted.majorSdoId, message.majorSdoId);
  }
  if (message.minorVersionPTP > 1) found.add('minorVersionPTP', '0 or 1', message.minorVersionPTP);
  found.unlessEqual('minorSdoId', wanted.minorSdoId, message.minorSdoId);
  checkFlags(found, message, profile);
  found.unlessEqual('messageTypeSpecific', 0, message.messageTypeSpecific);
  const controlField = message.minorVersionPTP === 0 ? legacyControlField : wanted.controlField;
  if (message.controlField !== controlField) {
    found.add('controlField', `${controlField} with minorVersionPTP ${message.minorVersionPTP}`, message.controlField);
  }
  if (!statesInterval(message, profile)) {
    found.unlessEqual('logMessageInterval', NO_INTERVAL, message.logMessageInterval);
  } else if (message.logMessageInterval === NO_INTERVAL) {
    found.add('logMessageInterval', 'the logarithm of the interval', NO_INTERVAL);
  }
}

function checkFlags(found: Departures, { messageType, flags }: Message, profile: ProfileName): void {
  if (flags & ~DEFINED_FLAGS) found.add('flags', 'no reserved bit', hexNumber(flags, 4));
  if (flags & FLAGS.twoStep) {
    if (messageType !== 'Sync' && messageType !== 'Pdelay_Resp') found.add('flags.twoStep', 'clear', 'set');
  } else if (messageType === 'Pdelay_Resp' && profile === 'gptp') {
    found.add('flags.twoStep', 'set', 'clear');
  }
  if (messageType !== 'Announce') {
    for (const name of ANNOUNCE_ONLY_FLAGS) if (flags & FLAGS[name]) found.add(`flags.${name}`, 'clear', 'set');
  } else if (flags & FLAGS.leap61 && flags & FLAGS.leap59) {
    found.add('flags.leap59', 'clear with leap61', 'set');
  }
}

function statesInterval({ messageType, flags }: Message, profile: ProfileName): boolean {
  switch (messageType) {
    case 'Sync':
    case 'Follow_Up':
    case 'Delay_Resp':
      return !(flags & FLAGS.unicast);
    case 'Pdelay_Req':
      return PROFILES[profile].pdelayReqStatesInterval;
    default:
      return messageType === 'Announce';
  }
}
