// The fields of each type of message that lie between its header and its TLVs.

import type { Header, Message, MessageType } from '../types.ts';
import { refuse } from '../wire-error.ts';
import { type FieldLayoutOf, readFields, writeFields } from './layout.ts';
import type { FieldReader } from './reader.ts';
import { type FieldWriter, lengthOfBytes, whole } from './writer.ts';

/** The actionField of Management shares its byte with reserved bits, so no layout holds either. */
type BodyOf<M extends Message> = Omit<
  M,
  keyof Header | 'messageType' | (M extends { actionField: number } ? 'actionField' | 'reserved' : never)
>;

const BODIES: { readonly [M in Message as M['messageType']]: FieldLayoutOf<BodyOf<M>> } = {
  Sync: { originTimestamp: 'timestamp' },
  Follow_Up: { preciseOriginTimestamp: 'timestamp' },
  Delay_Req: { originTimestamp: 'timestamp' },
  Delay_Resp: { receiveTimestamp: 'timestamp', requestingPortIdentity: 'portIdentity' },
  Pdelay_Req: { originTimestamp: 'timestamp', reserved: 10 },
  Pdelay_Resp: { requestReceiptTimestamp: 'timestamp', requestingPortIdentity: 'portIdentity' },
  Pdelay_Resp_Follow_Up: { responseOriginTimestamp: 'timestamp', requestingPortIdentity: 'portIdentity' },
  Announce: {
    originTimestamp: 'timestamp',
    currentUtcOffset: 'i16',
    reserved: 1,
    grandmasterPriority1: 'u8',
    clockClass: 'u8',
    clockAccuracy: 'u8',
    offsetScaledLogVariance: 'u16',
    grandmasterPriority2: 'u8',
    grandmasterIdentity: 'clockIdentity',
    stepsRemoved: 'u16',
    timeSource: 'u8',
  },
  Signaling: { targetPortIdentity: 'portIdentity' },
  Management: { targetPortIdentity: 'portIdentity', startingBoundaryHops: 'u8', boundaryHops: 'u8' },
};

/** Adds the body to the header, which makes it a message. */
export function readBody(from: FieldReader, header: Header & { messageType: MessageType }): Message {
  const fields = readFields(from, BODIES[header.messageType], header);
  if (header.messageType === 'Management') {
    const [action, last] = [from.u8(), from.u8()];
    fields.actionField = action & 0x0f;
    if (action > 0x0f || last !== 0) fields.reserved = Uint8Array.of(action >> 4, last);
  }
  return header as Message;
}

export function writeBody(to: FieldWriter, message: Message): void {
  writeFields(to, BODIES[message.messageType], message);
  if (message.messageType !== 'Management') return;
  const { reserved = Uint8Array.of(0, 0) } = message;
  if (lengthOfBytes(reserved, 'reserved') !== 2) refuse('reserved', reserved, '2');
  const [nibble = 0, last = 0] = reserved;
  to.put8((whole(nibble, 0, 15, 'reserved[0]') << 4) | whole(message.actionField, 0, 15, 'actionField'));
  to.put8(last);
}
