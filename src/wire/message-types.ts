// The code and length of each type of PTP message, and which are event messages.
import type { MessageType } from './types.ts';

interface MessageTypeFacts {
  /** The low four bits of the first byte. */
  readonly code: number;
  /** Header and body, without TLVs. */
  readonly lengthBytes: number;
  /** The controlField of the editions before 2019. Later ones send 0. */
  readonly legacyControlField: number;
  readonly udpPort: 319 | 320;
}

export const HEADER_BYTES = 34;
export const ETHERNET_PAYLOAD_BYTES = 1500;

export const MESSAGE_TYPES: Readonly<Record<MessageType, MessageTypeFacts>> = {
  Sync: { code: 0x0, lengthBytes: 44, legacyControlField: 0, udpPort: 319 },
  Delay_Req: { code: 0x1, lengthBytes: 44, legacyControlField: 1, udpPort: 319 },
  Pdelay_Req: { code: 0x2, lengthBytes: 54, legacyControlField: 5, udpPort: 319 },
  Pdelay_Resp: { code: 0x3, lengthBytes: 54, legacyControlField: 5, udpPort: 319 },
  Follow_Up: { code: 0x8, lengthBytes: 44, legacyControlField: 2, udpPort: 320 },
  Delay_Resp: { code: 0x9, lengthBytes: 54, legacyControlField: 3, udpPort: 320 },
  Pdelay_Resp_Follow_Up: { code: 0xa, lengthBytes: 54, legacyControlField: 5, udpPort: 320 },
  Announce: { code: 0xb, lengthBytes: 64, legacyControlField: 5, udpPort: 320 },
  Signaling: { code: 0xc, lengthBytes: 44, legacyControlField: 5, udpPort: 320 },
  Management: { code: 0xd, lengthBytes: 48, legacyControlField: 4, udpPort: 320 },
};

const names = Object.keys(MESSAGE_TYPES) as MessageType[];
const byCode = Array.from({ length: 16 }, (_, code) => names.find((name) => MESSAGE_TYPES[name].code === code));

/** The type that a message's first byte names, unless that code is reserved. */
export const messageTypeOf = (firstByte: number): MessageType | undefined => byCode[firstByte & 0x0f];

/** Whether a message belongs to the peer delay mechanism. */
export const isPdelay = (type: MessageType): boolean =>
  type === 'Pdelay_Req' || type === 'Pdelay_Resp' || type === 'Pdelay_Resp_Follow_Up';

/** Whether a message is timestamped as it leaves and arrives. */
export const isEvent = (type: MessageType): boolean =>
  type === 'Sync' || type === 'Delay_Req' || type === 'Pdelay_Req' || type === 'Pdelay_Resp';
