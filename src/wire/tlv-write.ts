import {
  IEEE_802_1,
  lengthFieldOf,
  ORGANIZATION_EXTENSION,
  ORGANIZATION_TLVS,
  type OrganizationTlv,
  PATH_TRACE,
} from './tlv-types.ts';
import type { Tlv } from './types.ts';
import { refuse } from './wire-error.ts';
import type { Writer } from './writer.ts';

function tlvTypeOf(tlv: Tlv): number {
  if (tlv.type === 'Unknown') return tlv.tlvType;
  if (tlv.type === 'PathTrace') return PATH_TRACE;
  if (!('tlvType' in tlv) || tlv.tlvType === undefined) return ORGANIZATION_TLVS[tlv.type].tlvType;
  return tlv.tlvType === ORGANIZATION_EXTENSION ? tlv.tlvType : refuse('tlvType', tlv.tlvType, '3, or none');
}

export function writeTlv(to: Writer, tlv: Tlv): void {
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
    writeOrganizationFields(to, tlv);
  }
}

function writeOrganizationFields(to: Writer, tlv: OrganizationTlv): void {
  switch (tlv.type) {
    case 'FollowUpInformation':
      to.i32(tlv.cumulativeScaledRateOffset, 'cumulativeScaledRateOffset');
      to.u16(tlv.gmTimeBaseIndicator, 'gmTimeBaseIndicator');
      to.i96(tlv.lastGmPhaseChange, 'lastGmPhaseChange');
      to.i32(tlv.scaledLastGmFreqChange, 'scaledLastGmFreqChange');
      break;
    case 'DriftTracking':
      to.extendedTimestamp(tlv.syncEgressTimestamp, 'syncEgressTimestamp');
      to.clockIdentity(tlv.syncGrandmasterIdentity, 'syncGrandmasterIdentity');
      to.u16(tlv.syncStepsRemoved, 'syncStepsRemoved');
      to.i32(tlv.rateRatioDrift, 'rateRatioDrift');
      break;
    case 'MessageIntervalRequest':
      to.i8(tlv.linkDelayInterval, 'linkDelayInterval');
      to.i8(tlv.timeSyncInterval, 'timeSyncInterval');
      to.i8(tlv.announceInterval, 'announceInterval');
      to.u8(tlv.flags, "the TLV's flags");
      to.reserved(tlv.reserved, 2);
      break;
    case 'GptpCapable':
      to.i8(tlv.logGptpCapableMessageInterval, 'logGptpCapableMessageInterval');
      to.u8(tlv.flags, "the TLV's flags");
      to.reserved(tlv.reserved, 4);
      break;
    case 'GptpCapableIntervalRequest':
      to.i8(tlv.logGptpCapableMessageInterval, 'logGptpCapableMessageInterval');
      to.reserved(tlv.reserved, 3);
  }
}
