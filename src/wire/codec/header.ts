// Reads and writes the 34-byte header that every PTP message has.
import { MESSAGE_TYPES } from '../message-types.ts';
import type { Header, Message, MessageType, Tlv } from '../types.ts';
import { refuse } from '../wire-error.ts';
import type { FieldReader } from './reader.ts';
import { type FieldWriter, whole } from './writer.ts';

/** A header while the decoder still adds to it. */
type OpenHeader = { -readonly [Field in keyof Header]: Header[Field] } & { messageType: MessageType };

export function readHeader(from: FieldReader, messageType: MessageType, tlvs: readonly Tlv[]): OpenHeader {
  const types = from.u16();
  from.at += 2;
  const domain = from.u16();
  const flags = from.u16();
  const correctionHigh = from.i32();
  const correctionLow = from.u32();
  const header: OpenHeader = {
    messageType,
    majorSdoId: types >> 12,
    minorVersionPTP: (types >> 4) & 0x0f,
    domainNumber: domain >> 8,
    minorSdoId: domain & 0xff,
    flags,
    correctionNs: correctionHigh * 2 ** 16 + correctionLow / 2 ** 16,
    messageTypeSpecific: from.u32(),
    sourcePortIdentity: from.portIdentity(),
    sequenceId: from.u16(),
    controlField: from.u8(),
    logMessageInterval: from.i8(),
    tlvs,
  };
  // Taking the high word off again is exact, so it gives back the low word unless the sum was rounded.
  if ((header.correctionNs - correctionHigh * 2 ** 16) * 2 ** 16 !== correctionLow) {
    header.exactCorrectionField = (BigInt(correctionHigh) << 32n) + BigInt(correctionLow);
  }
  return header;
}

function writeCorrection(to: FieldWriter, { correctionNs, exactCorrectionField: exact }: Header): void {
  if (exact !== undefined) {
    if (typeof exact !== 'bigint' || BigInt.asIntN(64, exact) !== exact) {
      refuse('exactCorrectionField', exact, 'a bigint from -2^63 to 2^63 - 1');
    }
    if (Number(exact) / 2 ** 16 === correctionNs) {
      to.putBigInt(exact, 2);
      return;
    }
  }
  if (!(Number.isFinite(correctionNs) && correctionNs >= -(2 ** 47) && correctionNs < 2 ** 47)) {
    refuse('correctionNs', correctionNs, 'a number from -2^47 to under 2^47');
  }
  const scaled = Math.round(correctionNs * 2 ** 16);
  to.put32(Math.floor(scaled / 2 ** 32));
  to.put32(scaled >>> 0);
}

export function writeHeader(to: FieldWriter, message: Message, messageLength: number): void {
  to.put8((whole(message.majorSdoId, 0, 15, 'majorSdoId') << 4) | MESSAGE_TYPES[message.messageType].code);
  to.put8((whole(message.minorVersionPTP, 0, 15, 'minorVersionPTP') << 4) | 2);
  to.u16(messageLength, 'messageLength');
  to.u8(message.domainNumber, 'domainNumber');
  to.u8(message.minorSdoId, 'minorSdoId');
  to.u16(message.flags, 'flags');
  writeCorrection(to, message);
  to.u32(message.messageTypeSpecific, 'messageTypeSpecific');
  to.portIdentity(message.sourcePortIdentity, 'sourcePortIdentity');
  to.u16(message.sequenceId, 'sequenceId');
  to.u8(message.controlField, 'controlField');
  to.i8(message.logMessageInterval, 'logMessageInterval');
}
