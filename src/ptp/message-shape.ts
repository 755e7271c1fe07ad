import type { Header, Message, PortIdentity, Timestamp, Tlv } from '../wire/types.ts';

const MAX_CORRECTION_NS = 2 ** 47 - 1;

export const NO_TLVS: readonly Tlv[] = [];
export const ZERO: Timestamp = { seconds: 0, nanoseconds: 0 };

/** Rounds as the correctionField does, so that a message is the same whether or not it goes through bytes. */
export const onWire = (correctionNs: number): number =>
  Math.round(Math.max(-MAX_CORRECTION_NS, Math.min(MAX_CORRECTION_NS, correctionNs)) * 65536) / 65536 + 0;

type TimingType =
  'Sync' | 'Follow_Up' | 'Delay_Req' | 'Delay_Resp' | 'Pdelay_Req' | 'Pdelay_Resp' | 'Pdelay_Resp_Follow_Up';

/**
 * One of the frequent messages, each of which holds one timestamp. All get the same properties, of which
 * those of the other types are undefined, as code that meets objects of only one shape runs much quicker.
 */
export function timingMessage<Type extends TimingType>(
  messageType: Type,
  header: Header,
  sequenceId: number,
  flags: number,
  timestamp: Timestamp,
  correctionNs: number,
  tlvs: readonly Tlv[],
  requestingPortIdentity: PortIdentity | undefined,
): Extract<Message, { messageType: Type }> {
  const message: Header & Record<string, unknown> = {
    messageType,
    majorSdoId: header.majorSdoId,
    minorVersionPTP: header.minorVersionPTP,
    domainNumber: header.domainNumber,
    minorSdoId: header.minorSdoId,
    flags,
    correctionNs: onWire(correctionNs),
    messageTypeSpecific: 0,
    sourcePortIdentity: header.sourcePortIdentity,
    sequenceId,
    controlField: header.controlField,
    logMessageInterval: header.logMessageInterval,
    tlvs,
    originTimestamp:
      messageType === 'Sync' || messageType === 'Pdelay_Req' || messageType === 'Delay_Req' ? timestamp : undefined,
    preciseOriginTimestamp: messageType === 'Follow_Up' ? timestamp : undefined,
    receiveTimestamp: messageType === 'Delay_Resp' ? timestamp : undefined,
    requestReceiptTimestamp: messageType === 'Pdelay_Resp' ? timestamp : undefined,
    responseOriginTimestamp: messageType === 'Pdelay_Resp_Follow_Up' ? timestamp : undefined,
    requestingPortIdentity,
  };
  return message as unknown as Extract<Message, { messageType: Type }>;
}
