import { type Reader, withReserved } from './reader.ts';
import { ORGANIZATION_TLVS, type OrganizationTlv, organizationTlvOf, PATH_TRACE, TLV_HEAD_BYTES } from './tlv-types.ts';
import type { Tlv } from './types.ts';
import { WireError } from './wire-error.ts';

/** Reads the TLV at the reader's position, which has at least its head before `messageLength`. */
export function readTlv(from: Reader, messageLength: number): Tlv {
  const tlvType = from.u16();
  const length = from.u16();
  const start = from.at;
  if (start + length > messageLength) {
    throw new WireError(
      `the TLV at byte ${start - TLV_HEAD_BYTES} has lengthField ${length}, but messageLength leaves it ${messageLength - start} bytes`,
    );
  }
  if (tlvType === PATH_TRACE && length % 8 === 0) {
    const pathSequence = [];
    while (from.at < start + length) pathSequence.push(from.clockIdentity());
    return { type: 'PathTrace', pathSequence };
  }
  const type = length >= 6 ? organizationTlvOf(tlvType, from.u24(), from.u24()) : undefined;
  if (type && length === ORGANIZATION_TLVS[type].lengthField) {
    const tlv = readOrganizationFields(from, type);
    return tlvType === ORGANIZATION_TLVS[type].tlvType ? tlv : Object.assign(tlv, { tlvType });
  }
  from.at = start;
  return { type: 'Unknown', tlvType, value: from.copy(length) };
}

function readOrganizationFields(from: Reader, type: OrganizationTlv['type']): OrganizationTlv {
  switch (type) {
    case 'FollowUpInformation':
      return {
        type,
        cumulativeScaledRateOffset: from.i32(),
        gmTimeBaseIndicator: from.u16(),
        lastGmPhaseChange: from.i96(),
        scaledLastGmFreqChange: from.i32(),
      };
    case 'DriftTracking':
      return {
        type,
        syncEgressTimestamp: from.extendedTimestamp(),
        syncGrandmasterIdentity: from.clockIdentity(),
        syncStepsRemoved: from.u16(),
        rateRatioDrift: from.i32(),
      };
    case 'MessageIntervalRequest':
      return withReserved(
        {
          type,
          linkDelayInterval: from.i8(),
          timeSyncInterval: from.i8(),
          announceInterval: from.i8(),
          flags: from.u8(),
        },
        from.reserved(2),
      );
    case 'GptpCapable':
      return withReserved({ type, logGptpCapableMessageInterval: from.i8(), flags: from.u8() }, from.reserved(4));
    case 'GptpCapableIntervalRequest':
      return withReserved({ type, logGptpCapableMessageInterval: from.i8() }, from.reserved(3));
  }
}
