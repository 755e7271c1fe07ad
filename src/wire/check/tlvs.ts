// Checks the TLVs of one message, and reserved and nanosecond fields, for conformance.
import { encodedMessageLength } from '../codec/codec.ts';
import { FieldReader } from '../codec/reader.ts';
import { ORGANIZATION_TLVS, organizationTlvOf, PATH_TRACE } from '../codec/tlvs.ts';
import { FLAGS } from '../flags.ts';
import { hexNumber, toHex } from '../hex.ts';
import { ETHERNET_PAYLOAD_BYTES } from '../message-types.ts';
import { PROFILES } from '../profiles.ts';
import type { Message, ProfileName, Timestamp, Tlv, UnknownTlv } from '../types.ts';
import type { Violations } from './departure.ts';

const WITH_TIME = 'Follow_Up or one-step Sync';

const CARRIERS: Readonly<Record<Exclude<Tlv['type'], 'Unknown'>, string>> = {
  FollowUpInformation: WITH_TIME,
  DriftTracking: WITH_TIME,
  PathTrace: 'Announce',
  MessageIntervalRequest: 'Signaling',
  GptpCapable: 'Signaling',
  GptpCapableIntervalRequest: 'Signaling',
};

const ONCE_ONLY = [
  ['FollowUpInformation', 'follow-up-information'],
  ['DriftTracking', 'follow-up-information'],
  ['PathTrace', 'path-trace'],
] as const;

export function checkNanoseconds(found: Violations, field: string, { nanoseconds }: Timestamp): void {
  if (nanoseconds >= 1e9) found.add('timestamp', `${field}.nanoseconds`, 'under 1000000000', nanoseconds);
}

export function checkReserved(found: Violations, field: string, bytes: Uint8Array | undefined): void {
  if (bytes?.some((byte) => byte !== 0)) found.add('reserved', field, 'zeros', toHex(bytes));
}

export function checkTlvs(found: Violations, message: Message, profile: ProfileName): void {
  const { messageType, tlvs, padding } = message;
  const carriesTime = messageType === 'Follow_Up' || (messageType === 'Sync' && !(message.flags & FLAGS.twoStep));
  if (carriesTime && PROFILES[profile].followUpInformation) {
    found.unlessEqual('follow-up-information', 'tlvs[0]', 'FollowUpInformation', tlvs[0]?.type ?? 'none');
  }
  for (const [type, rule] of ONCE_ONLY) {
    const count = tlvs.filter((tlv) => tlv.type === type).length;
    if (count > 1) found.add(rule, 'tlvs', `one ${type}`, count);
  }
  if ((messageType === 'Signaling' || messageType === 'Management') && tlvs.length === 0) {
    found.add('tlv-missing', 'tlvs', 'at least one', 'none');
  }
  tlvs.forEach((tlv, index) => {
    checkTlv(found, `tlvs[${index}]`, tlv, carriesTime ? WITH_TIME : messageType);
  });
  const length = encodedMessageLength(message);
  if (padding?.length) found.add('message-length', 'messageLength', length - padding.length, length);
  if (profile === 'gptp' && length > ETHERNET_PAYLOAD_BYTES) {
    found.add('message-length', 'messageLength', `at most ${ETHERNET_PAYLOAD_BYTES}`, length);
  }
}

function checkTlv(found: Violations, field: string, tlv: Tlv, carrier: string): void {
  if (tlv.type === 'Unknown') {
    checkLength(found, `${field}.lengthField`, tlv);
    return;
  }
  if (CARRIERS[tlv.type] !== carrier)
    found.add('tlv-place', field, `${tlv.type} only in ${CARRIERS[tlv.type]}`, tlv.type);
  if (tlv.type === 'DriftTracking') checkNanoseconds(found, `${field}.syncEgressTimestamp`, tlv.syncEgressTimestamp);
  if ('reserved' in tlv) checkReserved(found, `${field}.reserved`, tlv.reserved);
  if ('tlvType' in tlv && tlv.tlvType !== undefined) {
    found.add(
      'tlv-type',
      `${field}.tlvType`,
      hexNumber(ORGANIZATION_TLVS[tlv.type].tlvType, 4),
      hexNumber(tlv.tlvType, 4),
    );
  }
}

function checkLength(found: Violations, field: string, { tlvType, value }: UnknownTlv): void {
  const from = new FieldReader(value, 0);
  const meant = value.length >= 6 ? organizationTlvOf(tlvType, from.u24(), from.u24()) : undefined;
  if (meant && value.length !== ORGANIZATION_TLVS[meant].lengthField) {
    found.add('tlv-length', field, `${ORGANIZATION_TLVS[meant].lengthField} for ${meant}`, value.length);
  } else if (tlvType === PATH_TRACE && value.length % 8 !== 0) {
    found.add('tlv-length', field, 'a multiple of 8 for PathTrace', value.length);
  } else if (value.length % 2 !== 0) {
    found.add('tlv-length', field, 'an even number', value.length);
  }
}
