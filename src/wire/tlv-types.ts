import type { Tlv } from './types.ts';
import { refuse } from './wire-error.ts';
import { lengthOfBytes } from './writer.ts';

/** tlvType and lengthField, which the lengthField does not count. */
export const TLV_HEAD_BYTES = 4;

export const ORGANIZATION_EXTENSION = 0x0003;
const ORGANIZATION_EXTENSION_DO_NOT_PROPAGATE = 0x8000;
export const PATH_TRACE = 0x0008;

/** The organizationId of IEEE 802.1. */
export const IEEE_802_1 = 0x0080c2;

export type OrganizationTlv = Exclude<Tlv, { type: 'PathTrace' | 'Unknown' }>;
type OrganizationTlvType = OrganizationTlv['type'];

export const ORGANIZATION_TLVS: Readonly<
  Record<OrganizationTlvType, { readonly tlvType: number; readonly subtype: number; readonly lengthField: number }>
> = {
  FollowUpInformation: { tlvType: ORGANIZATION_EXTENSION, subtype: 1, lengthField: 28 },
  MessageIntervalRequest: { tlvType: ORGANIZATION_EXTENSION, subtype: 2, lengthField: 12 },
  GptpCapable: { tlvType: ORGANIZATION_EXTENSION_DO_NOT_PROPAGATE, subtype: 4, lengthField: 12 },
  GptpCapableIntervalRequest: { tlvType: ORGANIZATION_EXTENSION_DO_NOT_PROPAGATE, subtype: 5, lengthField: 10 },
  DriftTracking: { tlvType: ORGANIZATION_EXTENSION, subtype: 6, lengthField: 32 },
};

const names = Object.keys(ORGANIZATION_TLVS) as OrganizationTlvType[];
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
