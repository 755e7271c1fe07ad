import { type Reader, withReserved } from './reader.ts';
import type { Announce, Header, Management, Message, MessageType } from './types.ts';
import { refuse } from './wire-error.ts';
import { lengthOfBytes, type Writer, whole } from './writer.ts';

type BodyOf<M> = M extends Message ? Omit<M, keyof Header> : never;

export function readBody(from: Reader, messageType: MessageType): BodyOf<Message> {
  switch (messageType) {
    case 'Sync':
    case 'Delay_Req':
      return { messageType, originTimestamp: from.timestamp() };
    case 'Follow_Up':
      return { messageType, preciseOriginTimestamp: from.timestamp() };
    case 'Delay_Resp':
      return { messageType, receiveTimestamp: from.timestamp(), requestingPortIdentity: from.portIdentity() };
    case 'Pdelay_Req':
      return withReserved({ messageType, originTimestamp: from.timestamp() }, from.reserved(10));
    case 'Pdelay_Resp':
      return { messageType, requestReceiptTimestamp: from.timestamp(), requestingPortIdentity: from.portIdentity() };
    case 'Pdelay_Resp_Follow_Up':
      return { messageType, responseOriginTimestamp: from.timestamp(), requestingPortIdentity: from.portIdentity() };
    case 'Announce':
      return readAnnounce(from);
    case 'Signaling':
      return { messageType, targetPortIdentity: from.portIdentity() };
    case 'Management':
      return readManagement(from);
  }
}

export function writeBody(to: Writer, message: Message): void {
  switch (message.messageType) {
    case 'Sync':
    case 'Delay_Req':
      to.timestamp(message.originTimestamp, 'originTimestamp');
      break;
    case 'Follow_Up':
      to.timestamp(message.preciseOriginTimestamp, 'preciseOriginTimestamp');
      break;
    case 'Delay_Resp':
      to.timestamp(message.receiveTimestamp, 'receiveTimestamp');
      to.portIdentity(message.requestingPortIdentity, 'requestingPortIdentity');
      break;
    case 'Pdelay_Req':
      to.timestamp(message.originTimestamp, 'originTimestamp');
      to.reserved(message.reserved, 10);
      break;
    case 'Pdelay_Resp':
      to.timestamp(message.requestReceiptTimestamp, 'requestReceiptTimestamp');
      to.portIdentity(message.requestingPortIdentity, 'requestingPortIdentity');
      break;
    case 'Pdelay_Resp_Follow_Up':
      to.timestamp(message.responseOriginTimestamp, 'responseOriginTimestamp');
      to.portIdentity(message.requestingPortIdentity, 'requestingPortIdentity');
      break;
    case 'Announce':
      writeAnnounce(to, message);
      break;
    case 'Signaling':
      to.portIdentity(message.targetPortIdentity, 'targetPortIdentity');
      break;
    case 'Management':
      writeManagement(to, message);
  }
}

function readAnnounce(from: Reader): BodyOf<Announce> {
  const originTimestamp = from.timestamp();
  const currentUtcOffset = from.i16();
  const reserved = from.reserved(1);
  const body: BodyOf<Announce> = {
    messageType: 'Announce',
    originTimestamp,
    currentUtcOffset,
    grandmasterPriority1: from.u8(),
    clockClass: from.u8(),
    clockAccuracy: from.u8(),
    offsetScaledLogVariance: from.u16(),
    grandmasterPriority2: from.u8(),
    grandmasterIdentity: from.clockIdentity(),
    stepsRemoved: from.u16(),
    timeSource: from.u8(),
  };
  return withReserved(body, reserved);
}

function writeAnnounce(to: Writer, message: Announce): void {
  to.timestamp(message.originTimestamp, 'originTimestamp');
  to.i16(message.currentUtcOffset, 'currentUtcOffset');
  to.reserved(message.reserved, 1);
  to.u8(message.grandmasterPriority1, 'grandmasterPriority1');
  to.u8(message.clockClass, 'clockClass');
  to.u8(message.clockAccuracy, 'clockAccuracy');
  to.u16(message.offsetScaledLogVariance, 'offsetScaledLogVariance');
  to.u8(message.grandmasterPriority2, 'grandmasterPriority2');
  to.clockIdentity(message.grandmasterIdentity, 'grandmasterIdentity');
  to.u16(message.stepsRemoved, 'stepsRemoved');
  to.u8(message.timeSource, 'timeSource');
}

function readManagement(from: Reader): BodyOf<Management> {
  const targetPortIdentity = from.portIdentity();
  const startingBoundaryHops = from.u8();
  const boundaryHops = from.u8();
  const action = from.u8();
  const last = from.u8();
  return withReserved(
    { messageType: 'Management', targetPortIdentity, startingBoundaryHops, boundaryHops, actionField: action & 0x0f },
    action > 0x0f || last !== 0 ? Uint8Array.of(action >> 4, last) : undefined,
  );
}

function writeManagement(to: Writer, message: Management): void {
  const { reserved = Uint8Array.of(0, 0) } = message;
  if (lengthOfBytes(reserved, 'reserved') !== 2) refuse('reserved', reserved, '2');
  const [nibble = 0, last = 0] = reserved;
  to.portIdentity(message.targetPortIdentity, 'targetPortIdentity');
  to.u8(message.startingBoundaryHops, 'startingBoundaryHops');
  to.u8(message.boundaryHops, 'boundaryHops');
  to.put8((whole(nibble, 0, 15, 'reserved[0]') << 4) | whole(message.actionField, 0, 15, 'actionField'));
  to.put8(last);
}
