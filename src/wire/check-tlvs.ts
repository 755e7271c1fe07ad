import { encodedMessageLength } from './codec.ts';
import type { Departures } from './departure.ts';
import { FLAGS } from './flags.ts';
import { hexNumber, toHex } from './hex.ts';
import { MESSAGE_TYPES } from './message-types.ts';
import { PROFILES } from './profiles.ts';
import { Reader } from './reader.ts';
import { ORGANIZATION_TLVS, organizationTlvOf, PATH_TRACE, TLV_HEAD_BYTES } from './tlv-types.ts';
import type { Message, ProfileName, Timestamp, Tlv, UnknownTlv } from './types.ts';

const ETHERNET_PAYLOAD_BYTES = 1500;

/** An Announce goes without its path trace once that would not fit in a frame. */
const LONGEST_PATH = Math.floor((ETHERNET_PAYLOAD_BYTES - MESSAGE_TYPES.Announce.lengthBytes - TLV_HEAD_BYTES) / 8);

const WITH_TIME = 'Follow_Up or one-step Sync';

const CARRIERS: Readonly<Record<Exclude<Tlv['type'], 'Unknown'>, string>> = {
  FollowUpInformation: WITH_TIME,
  DriftTracking: WITH_TIME,
  PathTrace: 'Announce',
  MessageIntervalRequest: 'Signaling',
  GptpCapable: 'Signaling',
  GptpCapableIntervalRequest: 'Signaling',
};

export function checkNanoseconds(found: Departures, field: string, { nanoseconds }: Timestamp): void {
  if (nanoseconds >= 1e9) found.add(`${field}.nanoseconds`, 'under 1000000000', nanoseconds);
}

export function checkReserved(found: Departures, field: string, bytes: Uint8Array | undefined): void {
  if (bytes?.some((byte) => byte !== 0)) found.add(field, 'zeros', toHex(bytes));
}

export function checkTlvs(found: Departures, message: Message, profile: ProfileName): void {
  const { messageType, tlvs, padding } = message;
  const carriesTime = messageType === 'Follow_Up' || (messageType === 'Sync' && !(message.flags & FLAGS.twoStep));
  if (carriesTime && PROFILES[profile].followUpInformation) {
    found.unlessEqual('tlvs[0]', 'FollowUpInformation', tlvs[0]?.type ?? 'none');
  }
  if (profile === 'gptp' && message.messageType === 'Announce' && message.stepsRemoved < LONGEST_PATH) {
    if (!tlvs.some((tlv) => tlv.type === 'PathTrace')) found.add('tlvs', 'a PathTrace', 'none');
  }
  if ((messageType === 'Signaling' || messageType === 'Management') && tlvs.length === 0) {
    found.add('tlvs', 'at least one', 'none');
  }
  tlvs.forEach((tlv, index) => {
    checkTlv(found, `tlvs[${index}]`, tlv, carriesTime ? WITH_TIME : messageType);
  });
  const length = encodedMessageLength(message);
  if (padding?.length) found.add('messageLength', length - padding.length, length);
  if (profile === 'gptp' && length > ETHERNET_PAYLOAD_BYTES) {
    found.add('messageLength', `at most ${ETHERNET_PAYLOAD_BYTES}`, length);
  }
}

function checkTlv(found: Departures, field: string, tlv: Tlv, carrier: string): void {
  if (tlv.type === 'Unknown') {
    checkLength(found, `${field}.lengthField`, tlv);
    return;
  }
  if (CARRIERS[tlv.type] !== carrier) found.add(field, `${tlv.type} only in ${CARRIERS[tlv.type]}`, tlv.type);
  if (tlv.type === 'DriftTracking') checkNanoseconds(found, `${field}.syncEgressTimestamp`, tlv.syncEgressTimestamp);
  if ('reserved' in tlv) checkReserved(found, `${field}.reserved`, tlv.reserved);
  if ('tlvType' in tlv && tlv.tlvType !== undefined) {
    found.add(`${field}.tlvType`, hexNumber(ORGANIZATION_TLVS[tlv.type].tlvType, 4), hexNumber(tlv.tlvType, 4));
  }
}

function checkLength(found: Departures, field: string, { tlvType, value }: UnknownTlv): void {
  const from = new Reader(value, 0);
  const meant = value.length >= 6 ? organizationTlvOf(tlvType, from.u24(), from.u24()) : undefined;
  if (meant && value.length !== ORGANIZATION_TLVS[meant].lengthField) {
    found.add(field, `${ORGANIZATION_TLVS[meant].lengthField} for ${meant}`, value.length);
  } else if (tlvType === PATH_TRACE && value.length % 8 !== 0) {
    found.add(field, 'a multiple of 8 for PathTrace', value.length);
  } else if (value.length % 2 !== 0) {
    found.add(field, 'an even number', value.length);
  }
}
