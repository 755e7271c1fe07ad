// The layouts of IEEE 1588's Management TLVs and data sets.
import { type FieldLayout, type FieldsOf, lengthOfLayout, writeFields } from './codec/layout.ts';
import { FieldWriter } from './codec/writer.ts';
import { MANAGEMENT_ERRORS, MANAGEMENT_IDS } from './management-ids.ts';
import type { Management, UnknownTlv } from './types.ts';

export const MANAGEMENT = 0x0001;
export const MANAGEMENT_ERROR_STATUS = 0x0002;

/** The values of `actionField`. */
export const ACTIONS = { GET: 0, SET: 1, RESPONSE: 2, COMMAND: 3, ACKNOWLEDGE: 4 } as const;

export const PORT_STATES = {
  INITIALIZING: 1,
  FAULTY: 2,
  DISABLED: 3,
  LISTENING: 4,
  PRE_MASTER: 5,
  MASTER: 6,
  PASSIVE: 7,
  UNCALIBRATED: 8,
  SLAVE: 9,
} as const;

export const DELAY_MECHANISMS = { e2e: 1, p2p: 2, none: 0xfe } as const;

/** The bits of the default data set's `flags`. Those of the time properties are the low byte of FLAGS. */
export const DEFAULT_DATA_SET_FLAGS = { twoStep: 0x01, slaveOnly: 0x02 } as const;

const clockQuality = { clockClass: 'u8', clockAccuracy: 'u8', offsetScaledLogVariance: 'u16' } as const;

export const DATA_SETS = {
  DEFAULT_DATA_SET: {
    flags: 'u8',
    reserved1: 1,
    numberPorts: 'u16',
    priority1: 'u8',
    ...clockQuality,
    priority2: 'u8',
    clockIdentity: 'clockIdentity',
    domainNumber: 'u8',
    reserved2: 1,
  },
  CURRENT_DATA_SET: { stepsRemoved: 'u16', offsetFromMasterNs: 'timeIntervalNs', meanPathDelayNs: 'timeIntervalNs' },
  PARENT_DATA_SET: {
    parentPortIdentity: 'portIdentity',
    parentStats: 'u8',
    reserved: 1,
    observedParentOffsetScaledLogVariance: 'u16',
    observedParentClockPhaseChangeRate: 'i32',
    grandmasterPriority1: 'u8',
    ...clockQuality,
    grandmasterPriority2: 'u8',
    grandmasterIdentity: 'clockIdentity',
  },
  TIME_PROPERTIES_DATA_SET: { currentUtcOffset: 'i16', flags: 'u8', timeSource: 'u8' },
  PORT_DATA_SET: {
    portIdentity: 'portIdentity',
    portState: 'u8',
    logMinDelayReqInterval: 'i8',
    peerMeanPathDelayNs: 'timeIntervalNs',
    logAnnounceInterval: 'i8',
    announceReceiptTimeout: 'u8',
    logSyncInterval: 'i8',
    delayMechanism: 'u8',
    logMinPdelayReqInterval: 'i8',
    versionNumber: 'u8',
  },
} as const;

export type DataSetName = keyof typeof DATA_SETS;
export type DataSet<Name extends DataSetName> = FieldsOf<(typeof DATA_SETS)[Name]>;

export const ERROR_STATUS = { managementErrorId: 'u16', managementId: 'u16', reserved: 4 } as const;

/** The data set that a managementId names, if it is one of the five. */
export const dataSetNameOf = (managementId: number): DataSetName | undefined =>
  (Object.keys(DATA_SETS) as DataSetName[]).find((name) => MANAGEMENT_IDS[name] === managementId);

/** What a Management message is about. Undefined when it does not begin with a management TLV. */
export function managementIdOf({ tlvs: [tlv] }: Management): number | undefined {
  if (tlv?.type !== 'Unknown' || tlv.tlvType !== MANAGEMENT || tlv.value.length < 2) return undefined;
  return ((tlv.value[0] ?? 0) << 8) | (tlv.value[1] ?? 0);
}

export function managementTlv(managementId: number, data: Uint8Array = new Uint8Array()): UnknownTlv {
  return { type: 'Unknown', tlvType: MANAGEMENT, value: Uint8Array.of(managementId >> 8, managementId, ...data) };
}

function bytesOf(layout: FieldLayout, fields: object): Uint8Array {
  const bytes = new Uint8Array(lengthOfLayout(layout));
  writeFields(new FieldWriter(bytes, 0), layout, fields);
  return bytes;
}

export function dataSetTlv<Name extends DataSetName>(name: Name, fields: DataSet<Name>): UnknownTlv {
  return managementTlv(MANAGEMENT_IDS[name], bytesOf(DATA_SETS[name], fields));
}

export function managementErrorTlv(error: keyof typeof MANAGEMENT_ERRORS, managementId: number): UnknownTlv {
  const value = bytesOf(ERROR_STATUS, { managementErrorId: MANAGEMENT_ERRORS[error], managementId });
  return { type: 'Unknown', tlvType: MANAGEMENT_ERROR_STATUS, value };
}
