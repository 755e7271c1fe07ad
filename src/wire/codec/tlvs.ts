// Reads and writes the TLVs of 802.1AS. Any other is kept as bytes.

import type { Tlv } from '../types.ts';
import { refuse, WireError } from '../wire-error.ts';
import { type FieldLayoutOf, readFields, writeFields } from './layout.ts';
import type { FieldReader } from './reader.ts';
import { type FieldWriter, lengthOfBytes } from './writer.ts';

/** tlvType and lengthField, which the lengthField does not count. */
export const TLV_HEAD_BYTES = 4;

export const ORGANIZATION_EXTENSION = 0x0003;
const ORGANIZATION_EXTENSION_DO_NOT_PROPAGATE = 0x8000;
export const PATH_TRACE = 0x0008;

/** The organizationId of IEEE 802.1. */
const IEEE_802_1 = 0x0080c2;

type OrganizationTlv = Exclude<Tlv, { type: 'PathTrace' | 'Unknown' }>;

const LAYOUTS: { readonly [T in OrganizationTlv as T['type']]: FieldLayoutOf<Omit<T, 'type' | 'tlvType'>> } = {
  FollowUpInformation: {
    cumulativeScaledRateOffset: 'i32',
    gmTimeBaseIndicator: 'u16',
    lastGmPhaseChange: 'i96',
    scaledLastGmFreqChange: 'i32',
  },
  MessageIntervalRequest: {
    linkDelayInterval: 'i8',
    timeSyncInterval: 'i8',
    announceInterval: 'i8',
    flags: 'u8',
    reserved: 2,
  },
  GptpCapable: { logGptpCapableMessageInterval: 'i8', flags: 'u8', reserved: 4 },
  GptpCapableIntervalRequest: { logGptpCapableMessageInterval: 'i8', reserved: 3 },
  DriftTracking: {
    syncEgressTimestamp: 'extendedTimestamp',
    syncGrandmasterIdentity: 'clockIdentity',
    syncStepsRemoved: 'u16',
    rateRatioDrift: 'i32',
  },
};

export const ORGANIZATION_TLVS: Readonly<
  Record<OrganizationTlv['type'], { readonly tlvType: number; readonly subtype: number; readonly lengthField: number }>
> = {
  FollowUpInformation: { tlvType: ORGANIZATION_EXTENSION, subtype: 1, lengthField: 28 },
  MessageIntervalRequest: { tlvType: ORGANIZATION_EXTENSION, subtype: 2, lengthField: 12 },
  GptpCapable: { tlvType: ORGANIZATION_EXTENSION_DO_NOT_PROPAGATE, subtype: 4, lengthField: 12 },
  GptpCapableIntervalRequest: { tlvType: ORGANIZATION_EXTENSION_DO_NOT_PROPAGATE, subtype: 5, lengthField: 10 },
  DriftTracking: { tlvType: ORGANIZATION_EXTENSION, subtype: 6, lengthField: 32 },
};

const names = Object.keys(ORGANIZATION_TLVS) as OrganizationTlv['type'][];
const bySubtype = new Map(names.map((name) => [ORGANIZATION_TLVS[name].subtype, name]));

/** The TLV that these fields name, whatever its length. Some stacks send 0x0003 where 0x8000 is due. */
export function organizationTlvOf(tlvType: number, organizationId: number, subtype: number) {
  const type = organizationId === IEEE_802_1 ? bySubtype.get(subtype) : undefined;
  return type && (tlvType === ORGANIZATION_EXTENSION || tlvType === ORGANIZATION_TLVS[type].tlvType) ? type : undefined;
}

export function lengthFieldOf(tlv: Tlv): number {
  if (typeof tlv !== 'object' || tlv === null) refuse('a TLV', tlv, 'an object');
  if (tlv.type === 'Unknown') return lengthOfBytes(tlv.value, 'value');
  if (tlv.type === 'PathTrace') {
    const path = tlv.pathSequence;
    return Array.isArray(path) ? 8 * path.length : refuse('pathSequence', path, 'a list of clock identities');
  }
  return (
    ORGANIZATION_TLVS[tlv.type]?.lengthField ??
    refuse("a TLV's type", tlv.type, `one of ${names.join(', ')}, PathTrace, Unknown`)
  );
}

/** Reads the TLV at the reader's position, which has at least its head before the message's `end`. */
export function readTlv(from: FieldReader, end: number): Tlv {
  const tlvType = from.u16();
  const length = from.u16();
  const start = from.at;
  if (start + length > end) {
    throw new WireError(
      `the TLV at byte ${start - TLV_HEAD_BYTES} has lengthField ${length}, but messageLength leaves it ${end - start} bytes`,
    );
  }
  if (tlvType === PATH_TRACE && length % 8 === 0) {
    const pathSequence = [];
    while (from.at < start + length) pathSequence.push(from.clockIdentity());
    return { type: 'PathTrace', pathSequence };
  }
  const type = length >= 6 ? organizationTlvOf(tlvType, from.u24(), from.u24()) : undefined;
  if (type && length === ORGANIZATION_TLVS[type].lengthField) {
    const tlv = { type };
    const fields = readFields(from, LAYOUTS[type], tlv);
    if (tlvType !== ORGANIZATION_TLVS[type].tlvType) fields.tlvType = tlvType;
    return tlv as OrganizationTlv;
  }
  from.at = start;
  return { type: 'Unknown', tlvType, value: from.copy(length) };
}

function tlvTypeOf(tlv: Tlv): number {
  if (tlv.type === 'Unknown') return tlv.tlvType;
  if (tlv.type === 'PathTrace') return PATH_TRACE;
  if (!('tlvType' in tlv) || tlv.tlvType === undefined) return ORGANIZATION_TLVS[tlv.type].tlvType;
  return tlv.tlvType === ORGANIZATION_EXTENSION ? tlv.tlvType : refuse('tlvType', tlv.tlvType, '3, or none');
}

export function writeTlv(to: FieldWriter, tlv: Tlv): void {
  to.u16(tlvTypeOf(tlv), 'tlvType');
  to.put16(lengthFieldOf(tlv));
  if (tlv.type === 'Unknown') {
    to.putBytes(tlv.value);
  } else if (tlv.type === 'PathTrace') {
    for (const identity of tlv.pathSequence) to.clockIdentity(identity, 'an entry of pathSequence');
  } else {
    // organizationId and subtype have three bytes each.
    to.put32(IEEE_802_1 << 8);
    to.put16(ORGANIZATION_TLVS[tlv.type].subtype);
    writeFields(to, LAYOUTS[tlv.type], tlv);
  }
}
