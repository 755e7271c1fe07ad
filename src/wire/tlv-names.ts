// Names and decodes, for display, the TLVs that the codec keeps as bytes.
import { type FieldLayout, lengthOfLayout, readFields } from './codec/layout.ts';
import { FieldReader } from './codec/reader.ts';
import { ORGANIZATION_EXTENSION } from './codec/tlvs.ts';
import { hexNumber } from './hex.ts';
import { DATA_SETS, dataSetNameOf, ERROR_STATUS, MANAGEMENT, MANAGEMENT_ERROR_STATUS } from './management.ts';
import { MANAGEMENT_ERRORS, MANAGEMENT_IDS } from './management-ids.ts';
import { messageTypeOf } from './message-types.ts';
import type { UnknownTlv } from './types.ts';

/** What a TLV that the codec keeps as bytes is called, and its fields if their layout is known and they fit it. */
interface TlvDescription {
  readonly name: string;
  readonly fields?: Readonly<Record<string, unknown>>;
}

const ORGANIZATION_EXTENSION_PROPAGATE = 0x4000;
const SMPTE = 0x6897e8;

const unicastService: FieldLayout = { messageType: 'u8', logInterMessagePeriod: 'i8', durationField: 'u32' };
const unicastCancellation: FieldLayout = { messageType: 'u8', reserved: 1 };

const STANDARD_TLVS: Readonly<Record<number, readonly [name: string, layout?: FieldLayout]>> = {
  4: ['REQUEST_UNICAST_TRANSMISSION', unicastService],
  5: ['GRANT_UNICAST_TRANSMISSION', { ...unicastService, reserved: 1, renewalInvited: 'u8' }],
  6: ['CANCEL_UNICAST_TRANSMISSION', unicastCancellation],
  7: ['ACKNOWLEDGE_CANCEL_UNICAST_TRANSMISSION', unicastCancellation],
  9: [
    'ALTERNATE_TIME_OFFSET_INDICATOR',
    { keyField: 'u8', currentOffset: 'i32', jumpSeconds: 'i32', timeOfNextJump: 'u48' },
  ],
  16385: ['ENHANCED_ACCURACY_METRICS'],
  32769: ['L1_SYNC'],
  32775: ['CUMULATIVE_RATE_RATIO'],
  32776: ['PAD'],
  32777: ['AUTHENTICATION'],
};

/** Of SMPTE ST 2059-2. */
const SYNCHRONIZATION_METADATA: FieldLayout = {
  frameRateNumerator: 'u32',
  frameRateDenominator: 'u32',
  masterLockingStatus: 'u8',
  timeAddressFlags: 'u8',
  currentLocalOffset: 'i32',
  jumpSeconds: 'i32',
  timeOfNextJump: 'u48',
  timeOfNextJam: 'u48',
  timeOfPreviousJam: 'u48',
  previousJamLocalOffset: 'i32',
  daylightSaving: 'u8',
  leapSecondJump: 'u8',
};

const nameIn = (names: Readonly<Record<string, number>>, code: number): string =>
  Object.keys(names).find((name) => names[name] === code) ?? hexNumber(code, 4);

export function describeTlv({ tlvType, value }: UnknownTlv): TlvDescription | undefined {
  const from = new FieldReader(value, 0);
  const described = (name: string, layout: FieldLayout | undefined): TlvDescription => {
    if (!layout || value.length - from.at < lengthOfLayout(layout)) return { name };
    const { reserved, ...fields } = readFields(from, layout, {});
    if ('messageType' in fields) fields.messageType = messageTypeOf(Number(fields.messageType) >> 4) ?? 'reserved';
    return { name, fields };
  };
  if (tlvType === MANAGEMENT && value.length >= 2) {
    const id = from.u16();
    const dataSet = dataSetNameOf(id);
    return described(`MANAGEMENT ${nameIn(MANAGEMENT_IDS, id)}`, dataSet && DATA_SETS[dataSet]);
  }
  if (tlvType === MANAGEMENT_ERROR_STATUS && value.length >= lengthOfLayout(ERROR_STATUS)) {
    const fields = { managementErrorId: nameIn(MANAGEMENT_ERRORS, from.u16()) };
    return { name: 'MANAGEMENT_ERROR_STATUS', fields: { ...fields, managementId: nameIn(MANAGEMENT_IDS, from.u16()) } };
  }
  if ((tlvType === ORGANIZATION_EXTENSION || tlvType === ORGANIZATION_EXTENSION_PROPAGATE) && value.length >= 6) {
    if (from.u24() !== SMPTE || ![1, 2].includes(from.u24())) return undefined;
    return described('SMPTE_SYNCHRONIZATION_METADATA', SYNCHRONIZATION_METADATA);
  }
  const [name, layout] = STANDARD_TLVS[tlvType] ?? [];
  return name === undefined ? undefined : described(name, layout);
}
